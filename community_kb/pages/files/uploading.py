"""The Files page, and starting an import from an uploaded file."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis import limits
from analysis.formats import ENDINGS, WRITERS
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import show
from community_kb.transfer.models import Import
from community_kb.transfer.tasks import start_import, start_order_import
from community_kb.transfer.uploads import read_upload

FILE_KINDS = (
    f"A feature model, a spreadsheet or a rule file ({', '.join(ENDINGS)}). "
    "A workbook can hold an option list with prices, matrices of crosses, and rules as sentences."
)


class ImportForm(Form):
    file = forms.FileField(help_text=FILE_KINDS)


class OrdersForm(Form):
    file = forms.FileField(help_text=f"A CSV, TSV or XLSX sheet. Up to {limits.ORDERS:,} rows in all.")


@kb_page(Need.READ)
def files(request: HttpRequest, rights: Rights) -> HttpResponse:
    return show(request, rights, "files/files.html", form=ImportForm(), writers=WRITERS)


@kb_page(Need.CONTRIBUTE, POST)
def upload(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = ImportForm(posted(request), request.FILES)
    if job := start_from_form(request, form, rights.kb):
        return redirect("import", job.id)
    return show(request, rights, "files/files.html", form=form, writers=WRITERS)


def start_from_form(request: HttpRequest, form: Form, target: KnowledgeBase | Settings) -> Import | None:
    """Starts to import the form's `file` into a knowledge base, or into a new one with these settings.

    Gives `None` if the form was not sent, or has an error to show.
    """
    if not form.is_valid():
        return None
    with form.refusals():
        user = person(request)
        file = form.cleaned_data["file"]
        data = read_upload(file)
        if isinstance(form, OrdersForm) and isinstance(target, KnowledgeBase):
            return start_order_import(moderator=user, kb=target, filename=file.name, data=data)
        return start_import(user=user, target=target, filename=file.name, data=data, can_ask=True)
    return None
