"""Archiving a knowledge base."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.operations.archive import KEPT_FOR, delete_for_good, set_archived
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import show


class DeletionForm(Form):
    name = forms.CharField(label="Type its name to confirm", widget=forms.TextInput({"autocomplete": "off"}))


@kb_page(Need.ARCHIVE, FORM)
def archive(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, owner, form = rights.kb, person(request), DeletionForm(posted(request, "delete"))
    if form.is_valid():
        with form.refusals():
            delete_for_good(owner=owner, kb=kb, name=form.cleaned_data["name"])
            messages.success(request, f"{kb.name} is deleted.")
            return redirect("home")
    elif request.method == "POST" and not form.is_bound:
        set_archived(owner=owner, kb=kb, is_archived="restore" not in request.POST)
        messages.success(request, f"{kb.name} is {'archived' if kb.archived_at else 'restored'}.")
        return redirect("archive" if kb.archived_at else "rules", kb.slug)
    return show(
        request, rights, "kbs/archive.html", form=form, ends_at=kb.archived_at and kb.archived_at + KEPT_FOR
    )
