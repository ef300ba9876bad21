"""Importing a file, with its preview, and downloading the rules."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRefresh

from analysis import limits
from analysis.formats import ENDINGS, WRITERS
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.services import Settings
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import is_partial, respond, show
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import MissingError
from community_kb.transfer.exporting import export_all, export_rule_set
from community_kb.transfer.jobs import import_of, read_upload
from community_kb.transfer.models import Step
from community_kb.transfer.tasks import confirm_import, start_import, start_order_import

FILE_KINDS = f"A feature model, a spreadsheet or a rule file ({', '.join(ENDINGS)})."
FILE_KINDS += (
    " A sheet has a column “rule”, or the columns “variable” and “values”, or a row for each variant."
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
    response = started(request, form, rights.kb)
    return response or show(request, rights, "files/files.html", form=form, writers=WRITERS)


def started(
    request: HttpRequest, form: ImportForm | OrdersForm, target: KnowledgeBase | Settings
) -> HttpResponse | None:
    if form.is_valid():
        with form.refusals():
            user, file = person(request), form.cleaned_data["file"]
            if isinstance(form, OrdersForm) and isinstance(target, KnowledgeBase):
                job = start_order_import(
                    moderator=user, kb=target, filename=file.name, data=read_upload(file)
                )
            else:
                job = start_import(user=user, target=target, filename=file.name, data=read_upload(file))
            return redirect("import", job.id)
    return None


@login_required
@require_http_methods(list(FORM))
def import_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = import_of(person(request), job_id)
    form = (OrdersForm if job.has_orders else ImportForm)(posted(request), request.FILES or None)
    if job.step == Step.REFUSED:
        if response := started(request, form, job.kb or Settings(**job.settings or {})):
            return response
    elif request.method == "POST":
        confirm_import(job)
        return redirect("import", job.id)
    if is_partial(request):
        return (
            respond(request, "files/progress.html", job=job) if job.is_busy else HttpResponseClientRefresh()
        )
    if job.step == Step.DONE and job.kb and job.has_orders:
        messages.success(request, f"The orders in {job.filename} are added. The next merge judges them.")
        return redirect("orders", job.kb.slug)
    if job.step == Step.DONE and job.kb and job.report:
        added = job.report["rules"] - job.report["skipped"]
        messages.success(request, f"{job.filename} is imported: {added:,} rule{'s' * (added != 1)} added.")
        return redirect("rules", job.kb.slug)
    return respond(request, "files/import.html", job=job, report=job.report, form=form)


@kb_page(Need.READ)
def download(request: HttpRequest, rights: Rights, release: int | None = None) -> HttpResponse:
    """With `tell`, a file that comes with notices shows them first."""
    kb, key = rights.kb, request.GET.get("format", "kb")
    if key not in WRITERS:
        raise MissingError(f"There is no such format. Choose one of: {', '.join(WRITERS)}.")
    wants_all = release is None and request.GET.get("what") == "all"
    file = export_all(kb, key) if wants_all else export_rule_set(kb, RuleSet.of(kb, release), key)
    if file.notices and "tell" in request.GET:
        return show(request, rights, "files/notices.html", file=file)
    disposition = content_disposition_header(as_attachment=True, filename=file.filename)
    return HttpResponse(file.data, content_type=file.media_type, headers={"Content-Disposition": disposition})
