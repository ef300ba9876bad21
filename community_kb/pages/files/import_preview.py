"""An import's own page: its progress, its preview and questions, or why it was refused."""

import json
from hashlib import blake2s
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRefresh

from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.pages.access import FORM, person
from community_kb.pages.files.sheet_questions import KINDS, ROLES, answers_in, needs_answers, questions
from community_kb.pages.files.uploading import ImportForm, OrdersForm, started
from community_kb.pages.forms import posted
from community_kb.pages.responses import is_partial, respond
from community_kb.transfer.jobs import import_of
from community_kb.transfer.models import Import, Step, Wishes
from community_kb.transfer.tasks import confirm_import, read_again


@login_required
@require_http_methods(list(FORM))
def import_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = import_of(person(request), job_id)
    report, wishes = job.report or {}, Wishes(**job.wishes or {})
    form = (OrdersForm if job.has_orders else ImportForm)(posted(request), request.FILES or None)
    if job.step == Step.REFUSED and "again" not in request.POST:
        if response := started(request, form, job.kb or Settings(**job.settings or {})):
            return response
    elif request.method == "POST":
        _go_on(request, job, report, wishes)
        return redirect("import", job.id)
    if is_partial(request):
        return (
            respond(request, "files/progress.html", job=job) if job.is_busy else HttpResponseClientRefresh()
        )
    if job.step == Step.DONE and job.kb:
        return _done(request, job, job.kb, report, wishes)
    sheets = questions(report.get("sheets", []), wishes.sheets)
    context = {
        "sheets": sheets,
        "kinds": KINDS,
        "roles": ROLES,
        "must_ask": any(map(needs_answers, sheets)),
        "unread": _unread(report),
        "shown": _stamp(report),
        "has_news": not job.kb
        or any(report.get(key) for key in ("locked", "approved", "proposed", "new_variables", "options")),
    }
    return respond(request, "files/import.html", job=job, report=job.report, form=form, **context)


def _unread(report: dict[str, Any]) -> int:
    return sum(len(sheet["unread"]) for sheet in report.get("sheets", []))


def _stamp(report: dict[str, Any]) -> str:
    return blake2s(json.dumps(report, sort_keys=True).encode(), digest_size=8).hexdigest()


def _go_on(request: HttpRequest, job: Import, report: dict[str, Any], wishes: Wishes) -> None:
    """Nothing is imported that the person has not seen, so a changed answer leads to a new preview."""
    if job.step not in (Step.PREVIEW, Step.REFUSED):
        confirm_import(job)
        return
    if request.POST.get("shown", _stamp(report)) != _stamp(report):
        messages.warning(request, "The file was read again meanwhile. Nothing is imported yet.")
        return
    sheets = answers_in(request.POST, report.get("sheets", []), wishes.sheets)
    if "again" in request.POST or sheets != wishes.sheets:
        read_again(job, Wishes(sheets))
        if "again" not in request.POST:
            messages.info(request, "You changed how the file is read, so here is its preview again.")
        return
    ticked, offered = request.POST.getlist("retire"), (report.get("options") or {}).get("retiring", [])
    retiring = [[it["variable"], it["value"]] for at, it in enumerate(offered) if str(at) in ticked]
    confirm_import(job, Wishes(sheets, retiring, "help" in request.POST))


def _done(
    request: HttpRequest, job: Import, kb: KnowledgeBase, report: dict[str, Any], wishes: Wishes
) -> HttpResponse:
    if job.has_orders:
        messages.success(request, f"The orders in {job.filename} are added. The next merge judges them.")
        return redirect("orders", kb.slug)
    added = report["rules"] - report["skipped"]
    news = [f"{added:,} rule{'s' * (added != 1)} added"]
    news += ["the options updated"] * bool(report.get("options"))
    if unread := _unread(report):
        news.append(f"{unread} {'sent for help' if wishes.asks_for_help else 'left out'}")
    messages.success(request, f"{job.filename} is imported: {', '.join(news)}.")
    return redirect("rules", kb.slug)
