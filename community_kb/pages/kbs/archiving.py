"""Archiving a knowledge base, and then restoring it or deleting it for good."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.operations.archive import KEPT_FOR, delete_for_good, set_archived
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import show


class DeletionForm(Form):
    name = forms.CharField(label="Type its name to confirm", widget=forms.TextInput({"autocomplete": "off"}))


@kb_page(Need.ARCHIVE, FORM)
def archive(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    if request.method == "POST" and "delete" not in request.POST:
        return _archive_or_restore(request, kb)
    form = DeletionForm(posted(request))
    if form.is_valid():
        with form.refusals():
            delete_for_good(owner=person(request), kb=kb, name=form.cleaned_data["name"])
            messages.success(request, f"{kb.name} is deleted.")
            return redirect("home")
    ends_at = kb.archived_at + KEPT_FOR if kb.archived_at else None
    return show(request, rights, "kbs/archive.html", form=form, ends_at=ends_at)


def _archive_or_restore(request: HttpRequest, kb: KnowledgeBase) -> HttpResponse:
    set_archived(owner=person(request), kb=kb, is_archived="restore" not in request.POST)
    if kb.archived_at:
        messages.success(request, f"{kb.name} is archived.")
        return redirect("archive", kb.slug)
    messages.success(request, f"{kb.name} is restored.")
    return redirect("rules", kb.slug)
