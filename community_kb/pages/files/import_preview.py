"""An import's own page: its progress, its preview and questions, or why it was refused.

The page shows the import's report, which is `transfer.report.Report` as it is stored in JSON. Its form
gives the import's `Wishes`: how to read each sheet, which values to retire, and whether to ask for help with
the rules that could not be read.
"""

import json
from dataclasses import replace
from hashlib import blake2s
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRefresh

from analysis.names import listed, shown
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.pages.access import FORM, person
from community_kb.pages.files.decisions import (
    asks_for_help,
    decisions_in,
    show_decisions,
    ticked_retirements,
    unread_count,
)
from community_kb.pages.files.earlier_imports import (
    earlier_context,
    fates_in,
    forgotten_answers,
    revises_something,
    revisions_made,
)
from community_kb.pages.files.grid_marks import MEANINGS, shared_marks, shared_models
from community_kb.pages.files.product_groups import product_page
from community_kb.pages.files.repeated_warnings import warnings_not_shown
from community_kb.pages.files.sentence_rows import (
    asked_start,
    footnotes_context,
    sentence_page,
    unread_pages,
    unread_rows,
)
from community_kb.pages.files.sheet_kinds import KINDS
from community_kb.pages.files.sheet_questions import add_what_is_shown, answers_in, doubts_of, needs_answers
from community_kb.pages.files.shown_sheets import Sheet, sheets_of
from community_kb.pages.files.uploading import ImportForm, OrdersForm, start_from_form
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import is_partial, respond
from community_kb.transfer.jobs import import_of
from community_kb.transfer.models import Import, Step, Wishes
from community_kb.transfer.tasks import confirm_import, keep_wishes, read_again

#: The parts of a report that say what the file would add to a knowledge base that exists.
_ADDITIONS = ("locked", "approved", "proposed", "new_variables", "options")
#: The buttons of the preview that do not confirm it.
_BUTTONS_THAT_PREVIEW = ("again", "turn", "unpick", "reopen", "dismiss", "unread", "page", "undo", "forget")
#: More unread rows than this, each with its offers, would bury the product. They then come after it.
_FEW_UNREAD_ROWS = 3


@login_required
@require_http_methods(list(FORM))
def import_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = import_of(person(request), job_id)
    report = job.report or {}
    wishes = Wishes(**job.wishes or {})
    form_class = OrdersForm if job.has_orders else ImportForm
    form = form_class(posted(request), request.FILES or None)

    if job.step == Step.REFUSED and "again" not in request.POST:
        # The page of a refused file takes another file in its place.
        target = job.kb or Settings(**job.settings or {})
        if new_job := start_from_form(request, form, target):
            return redirect("import", new_job.id)
    elif request.method == "POST":
        _confirm_or_read_again(request, job, report, wishes)
        # The query says which pages of the lists are in view, and what is unfolded.
        return redirect(request.get_full_path())

    if is_partial(request):
        return _progress(request, job)
    if job.step == Step.DONE and job.kb:
        return _to_result(request, job, job.kb, report, wishes)
    return _preview_page(request, job, form, report, wishes)


def _progress(request: HttpRequest, job: Import) -> HttpResponse:
    if job.is_busy:
        return respond(request, "files/progress.html", job=job)
    return HttpResponseClientRefresh()


def _preview_page(
    request: HttpRequest, job: Import, form: Form, report: dict[str, Any], wishes: Wishes
) -> HttpResponse:
    stamp = _stamp_of(report)
    show_decisions(report, wishes.decisions)
    sheets = sheets_of(report, wishes.sheets)
    opened = request.GET.get("open", "")
    add_what_is_shown(sheets, report, opened)
    adds_something = not job.kb or any(report.get(part) for part in _ADDITIONS) or revises_something(report)
    context = {
        "job": job,
        "report": job.report,
        "form": form,
        "opened": opened,
        "was_put_off": wishes.was_put_off,
        "product": product_page(report, sheets, request.GET.get("product", "")),
        "stamp": stamp,
        "suggests_help": asks_for_help(report, wishes.decisions),
        "adds_something": adds_something,
    }
    context |= _sheets_context(report, sheets) | earlier_context(report)
    context |= _unread_context(report) | _sentences_context(request, report)
    context |= footnotes_context(report, request.GET.get("footnotes"))
    return respond(request, "files/import.html", **context)


def _sheets_context(report: dict[str, Any], sheets: list[Sheet]) -> dict[str, Any]:
    doubts = doubts_of(sheets)
    return {
        "sheets": sheets,
        "kinds": KINDS,
        "must_ask": any(needs_answers(sheet) for sheet in sheets),
        "set_aside": [sheet for sheet in sheets if sheet["is_set_aside"]],
        "doubts": doubts,
        "warnings": warnings_not_shown(report.get("warnings", []), sheets, doubts),
        "marks": shared_marks(sheets),
        "meanings": MEANINGS,
        "models": shared_models(sheets),
        "has_tables": any(sheet["grid"] for sheet in sheets),
    }


def _unread_context(report: dict[str, Any]) -> dict[str, Any]:
    """The context of `files/unread.html`."""
    rows = unread_rows(report.get("sheets", []))
    if not rows:
        return {}
    return {
        "unread": len(rows),
        "has_many_unread": len(rows) > _FEW_UNREAD_ROWS,
        "unread_in_view": [row for row in rows if row["fault"]],
        "unread_pages": unread_pages(rows),
    }


def _sentences_context(request: HttpRequest, report: dict[str, Any]) -> dict[str, Any]:
    """The context of `files/sentences.html`."""
    page = sentence_page(report, request.GET.get("page"))
    return {"sentences": page, "sentence_page_numbers": page.paginator.get_elided_page_range(page.number)}


def _confirm_or_read_again(request: HttpRequest, job: Import, report: dict[str, Any], wishes: Wishes) -> None:
    """Acts on the preview's form.

    Nothing is imported that the person has not seen, so a changed answer leads to a new preview.
    """
    if job.step not in (Step.PREVIEW, Step.REFUSED):
        # The form comes from an old page, or from a double click. `confirm_import` refuses a file that is
        # still being read, and never imports one twice.
        confirm_import(job)
        return
    stamp = _stamp_of(report)
    if request.POST.get("shown", stamp) != stamp:
        messages.warning(request, "The file was read again meanwhile. Nothing is imported yet.")
        return

    sheets = report.get("sheets", [])
    answers = answers_in(request.POST, report, wishes.sheets) | forgotten_answers(request.POST, report)
    unread_from = asked_start(request.POST, unread_rows(sheets)) or wishes.unread_from
    decisions = decisions_in(request.POST, report, wishes.decisions)
    new_wishes = Wishes(answers, unread_from=unread_from, decisions=decisions)
    is_changed = answers != wishes.sheets or unread_from != wishes.unread_from
    if any(button in request.POST for button in _BUTTONS_THAT_PREVIEW):
        if is_changed or "again" in request.POST:
            read_again(job, new_wishes)
        else:
            keep_wishes(job, new_wishes)
    elif is_changed:
        # A flashed message would be spent on the page that waits for the worker.
        read_again(job, replace(new_wishes, was_put_off=True))
    else:
        retiring = ticked_retirements(request.POST, report)
        confirmed = Wishes(answers, retiring, asks_for_help="help" in request.POST)
        confirm_import(job, confirmed, fates_in(request.POST, report))


def _to_result(
    request: HttpRequest, job: Import, kb: KnowledgeBase, report: dict[str, Any], wishes: Wishes
) -> HttpResponse:
    """Redirects to the imported rules or orders, with a message that sums them up."""
    if job.has_orders:
        messages.success(request, f"The orders in {job.filename} are added. The next merge judges them.")
        return redirect("orders", kb.slug)
    added = report["rules"] - report["skipped"]
    news = ["1 rule added" if added == 1 else f"{added:,} rules added"]
    news += revisions_made(report)
    if report.get("options"):
        news.append("the options updated")
    if unread := unread_count(report):
        fate = "sent for help" if wishes.asks_for_help else "left out"
        news.append(f"{unread} {fate}")
    messages.success(request, f"{job.filename} is imported: {', '.join(news)}.")
    if names := [shown(sheet["name"]) for sheet in sheets_of(report, {}) if sheet["is_set_aside"]]:
        messages.warning(request, f"Nothing was imported from {listed(names)}.")
    return redirect("rules", kb.slug)


def _stamp_of(report: dict[str, Any]) -> str:
    """A hash of the report. The form sends it back as `shown`, which tells if the preview was outdated."""
    text = json.dumps(report, sort_keys=True)
    return blake2s(text.encode(), digest_size=8).hexdigest()
