"""The worker's side of an import: it reads the file for a preview, and later applies it.

A worker holds a lease on the import's row while it takes a step. If it dies, or the knowledge base changes
under it, the import stays at that step, and `tasks.resume_imports` has it tried again.
"""

import logging
from collections.abc import Sequence
from dataclasses import asdict
from uuid import UUID

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F

from analysis import InputError, Problem
from analysis.formats.sheets.interview import Answers, Finding, Interview
from analysis.vocabulary import Choice
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.orders.importing import ReadOrders, preview_orders
from community_kb.proposals.help_requests import add_request
from community_kb.runtime.database.leases import Lease, LeaseLostError, claimed
from community_kb.runtime.refusals import MissingError, RefusalError, StaleError
from community_kb.transfer.earlier.offers import Fate
from community_kb.transfer.import_plan import ImportPlan, plan_into, plan_new
from community_kb.transfer.importing import import_as_new, import_into
from community_kb.transfer.models import BUSY, Import, Step, Upload, Wishes
from community_kb.transfer.planned_writes import packed_digests, was_previewed
from community_kb.transfer.report import Report

_MOST_ATTEMPTS = 3
_STALE = Problem(
    "The knowledge base has changed since the preview, which is now stale. Nothing was imported. "
    "Have the file read again."
)

logger = logging.getLogger(__name__)


def import_of(user: User, job_id: UUID) -> Import:
    """One of the person's own imports, as long as they still have access to its knowledge base."""
    job = user.imports.select_related("kb").filter(id=job_id).first()
    if job is None:
        raise MissingError("There is no such import. One that is left for a day is thrown away.")
    if job.kb:
        require(user, job.kb, Need.MODERATE if job.has_orders else Need.READ)
    return job


def advance(job_id: UUID) -> None:
    """Takes the import's next step, if it has one and no other worker is at it."""
    with claimed(Import.objects.filter(id=job_id, step__in=BUSY)) as lease:
        if lease is None:
            return
        job = Import.objects.get(id=job_id)
        lease.row.update(attempts=F("attempts") + 1)
        if job.attempts >= _MOST_ATTEMPTS:
            _refuse(job, Problem("The server could not get through this file. It may be too large for it."))
        else:
            _take_step_or_refuse(job, lease)


def _take_step_or_refuse(job: Import, lease: Lease) -> None:
    interview = _interview_for(job)
    try:
        _take_step(job, lease, interview)
    except InputError as error:
        # `is_lenient` means that there is a person to ask. They are shown the sheets, and may try again.
        sheets = list(interview.findings.values()) if interview.is_lenient else []
        _refuse(job, *error.problems, sheets=sheets)
    except StaleError:
        logger.info("The knowledge base changed during an import, which will be read again.")
    except RefusalError as error:
        _refuse(job, Problem(str(error)))
    except (LeaseLostError, OperationalError, InterfaceError):
        raise  # The file is not at fault, so the step is left to be tried again.
    except Exception:
        logger.exception("An import failed.")
        _refuse(job, Problem("Something went wrong on the server, and nothing was imported."))


def _interview_for(job: Import) -> Interview:
    """Tells the reader what the person has said of each sheet, and collects what the reader finds in them."""
    wishes = _wishes_of(job)
    answers = {sheet: Answers(**fields) for sheet, fields in wishes.sheets.items()}
    position, line = wishes.unread_from
    can_ask = job.wishes is not None
    return Interview(answers, is_lenient=can_ask, unread_from=(position, line))


def _wishes_of(job: Import) -> Wishes:
    return Wishes(**job.wishes) if job.wishes else Wishes()


def _take_step(job: Import, lease: Lease, interview: Interview) -> None:
    is_preview = job.step == Step.READING
    if job.has_orders:
        kb = KnowledgeBase.objects.get(imports=job)
        orders = ReadOrders.unpacked(bytes(job.upload.data), interview)
        if is_preview:
            _preview_orders(job, lease, kb, orders, list(interview.findings.values()))
        else:
            _apply_orders(job, lease, kb, orders)
        return
    plan = _plan(job, lease, interview)
    sheets = list(interview.findings.values())
    if is_preview:
        _preview_plan(job, lease, plan, sheets)
    else:
        _apply_plan(job, lease, plan, sheets)


def _plan(job: Import, lease: Lease, interview: Interview) -> ImportPlan:
    data = bytes(job.upload.data)
    if job.kb is None:
        return plan_new(data, job.filename, lease.report, interview)
    rights = require(job.user, job.kb, Need.CONTRIBUTE)
    try:
        return plan_into(
            job.kb,
            data,
            job.filename,
            lease.report,
            contributor=None if rights.can_moderate else job.user,
            interview=interview,
            may_retire=None if job.step == Step.READING else _accepted_retirements(job),
            fates={int(number): Fate(fate) for number, fate in (job.fates or {}).items()},
        )
    finally:
        _adopt_remembered_answers(job, lease, interview)


def _adopt_remembered_answers(job: Import, lease: Lease, interview: Interview) -> None:
    """Makes the answers from earlier imports the person's own, so that the preview lets them be changed."""
    wishes = _wishes_of(job)
    if job.wishes is not None and interview.answers.keys() - wishes.sheets.keys():
        remembered = {sheet: asdict(answers) for sheet, answers in interview.answers.items()}
        wishes.sheets = remembered | wishes.sheets
        lease.row.update(wishes=asdict(wishes))


@transaction.atomic
def _preview_plan(job: Import, lease: Lease, plan: ImportPlan, sheets: list[Finding]) -> None:
    lease.renew()
    Upload.objects.filter(job=job).update(deeds=packed_digests(plan))
    report = Report.of(plan, sheets, job.kb)
    lease.row.update(step=Step.PREVIEW, attempts=0, report=report.as_json())


def _apply_plan(job: Import, lease: Lease, plan: ImportPlan, sheets: list[Finding]) -> None:
    # A new knowledge base is checked too, as its preview may have been made before an upgrade.
    _require_previewed(job, plan)
    _require_nothing_more_left_out(job, sheets)
    report = Report.of(plan, sheets, job.kb)
    lease.report("Saving the rules", 0, 0)
    with transaction.atomic():
        lease.renew()
        if job.kb:
            import_into(importer=job.user, kb=job.kb, plan=plan, filename=job.filename)
        else:
            settings = Settings(**job.settings or {})
            job.kb = import_as_new(owner=job.user, settings=settings, plan=plan, filename=job.filename)
        if _wishes_of(job).asks_for_help:
            _ask_for_help_with_unread_rules(job.user, job.kb, sheets)
        lease.row.update(step=Step.DONE, kb=job.kb, report=report.as_json())
        Upload.objects.filter(job=job).delete()


def _require_previewed(job: Import, plan: ImportPlan) -> None:
    # The preview assumed that all the values it offered would be retired. If the person keeps one, other
    # rules may need approval, so the approvals cannot be compared with the preview's.
    accepts_all_offers = _accepted_retirements(job) == _offered_retirements(job)
    if not was_previewed(plan, bytes(job.upload.deeds), check_approvals=accepts_all_offers):
        raise InputError(_STALE)


def _require_nothing_more_left_out(job: Import, sheets: list[Finding]) -> None:
    """A rule or a sheet that the preview showed must not be left out because a name has gone since."""
    unread_rows: set[tuple[str, int]] = set()
    set_aside = set()
    for shown in (job.report or {}).get("sheets", []):
        unread_rows.update((shown["name"], rule["line"]) for rule in shown["unread"])
        if shown.get("faults") or shown.get("needs"):
            set_aside.add(shown["name"])
    for sheet in sheets:
        has_new_unread_row = any((sheet.name, rule.line) not in unread_rows for rule in sheet.unread)
        if has_new_unread_row or (sheet.is_set_aside and sheet.name not in set_aside):
            raise InputError(_STALE)


def _offered_retirements(job: Import) -> set[Choice]:
    """The values that the preview offered to retire."""
    options = job.report.get("options") if job.report else None
    if not options:
        return set()
    return {Choice(**choice) for choice in options.get("retiring", [])}


def _accepted_retirements(job: Import) -> set[Choice]:
    """Those of the offered values that the person has ticked. Through the API, which cannot tick, all."""
    offered = _offered_retirements(job)
    ticked = _wishes_of(job).retiring
    if ticked is None:
        return offered
    return offered & {Choice(variable, value) for variable, value in ticked}


def _ask_for_help_with_unread_rules(user: User, kb: KnowledgeBase, sheets: list[Finding]) -> None:
    with changing(kb, user, Need.CONTRIBUTE) as change:
        for sheet in sheets:
            for rule in sheet.unread:
                subject = f"{rule.footnote.option}: " if rule.footnote else ""
                add_request(change, subject + rule.text, rule.note)


def _preview_orders(
    job: Import, lease: Lease, kb: KnowledgeBase, orders: ReadOrders, sheets: list[Finding]
) -> None:
    lease.report("Trying the orders on the core", 0, 0)
    preview = preview_orders(kb, orders, job.filename)
    report = Report(warnings=orders.file.warnings, orders=asdict(preview), sheets=sheets)
    lease.row.update(step=Step.PREVIEW, attempts=0, report=report.as_json())


def _apply_orders(job: Import, lease: Lease, kb: KnowledgeBase, orders: ReadOrders) -> None:
    """Stores the orders, unless they would count twice and the preview did not warn of that."""
    lease.report("Saving the orders", 0, 0)
    with transaction.atomic():
        lease.renew()
        lock(kb)
        # The same orders under the same name are not added again. Under another name they are.
        earlier_filenames = orders.same_uploads_in(kb)
        would_count_twice = bool(earlier_filenames) and job.filename not in earlier_filenames
        was_warned = job.report is not None and job.report["orders"]["repeats"] is not None
        if would_count_twice and not was_warned:
            raise InputError(_STALE)
        orders.add(job.user, kb, job.filename)
        lease.row.update(step=Step.DONE)
        Upload.objects.filter(job=job).delete()


@transaction.atomic
def _refuse(job: Import, *problems: Problem, sheets: Sequence[Finding] = ()) -> None:
    """Refuses the import. A file with `sheets` is kept, as the person may yet say how to read them."""
    report = Report(errors=list(problems), sheets=list(sheets))
    still_busy = Import.objects.filter(id=job.id, step__in=BUSY)
    was_refused = still_busy.update(step=Step.REFUSED, report=report.as_json())
    if was_refused and not sheets:
        Upload.objects.filter(job=job).delete()
