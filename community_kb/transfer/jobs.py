"""An import in two steps: a preview, and then the real thing."""

import logging
from collections.abc import Sequence
from dataclasses import asdict
from typing import IO
from uuid import UUID

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F

from analysis import InputError, Problem, limits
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
from community_kb.transfer.import_plan import ImportPlan, plan_into, plan_new
from community_kb.transfer.importing import import_as_new, import_into
from community_kb.transfer.models import BUSY, Import, Step, Upload, Wishes
from community_kb.transfer.planned_writes import packed_deeds, was_previewed
from community_kb.transfer.report import Report

_MOST_ATTEMPTS = 3
_STALE = Problem(
    "The knowledge base has changed since the preview, which is now stale. Nothing was imported. "
    "Have the file read again."
)

logger = logging.getLogger(__name__)


def read_upload(file: IO[bytes]) -> bytes:
    """One byte too many is enough for the reader to refuse the file."""
    return file.read(limits.FILE_BYTES + 1)


def import_of(user: User, job_id: UUID) -> Import:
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
            _guarded(job, lease)


def _guarded(job: Import, lease: Lease) -> None:
    wishes = Wishes(**job.wishes or {})
    answers = {name: Answers(**said) for name, said in wishes.sheets.items()}
    interview = Interview(answers, is_lenient=job.wishes is not None)
    try:
        if job.has_orders:
            _take_step_with_orders(job, lease, interview)
        else:
            _take_step(job, lease, wishes, interview)
    except InputError as error:
        _refuse(
            job, *error.problems, sheets=list(interview.findings.values()) if interview.is_lenient else []
        )
    except StaleError:
        logger.info("The knowledge base changed during an import, which will be read again.")
    except RefusalError as error:
        _refuse(job, Problem(str(error)))
    except (LeaseLostError, OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("An import failed.")
        _refuse(job, Problem("Something went wrong on the server, and nothing was imported."))


def _take_step(job: Import, lease: Lease, wishes: Wishes, interview: Interview) -> None:
    plan = _plan(job, lease, wishes, interview)
    sheets = interview.findings.values()
    if job.step == Step.READING:
        with transaction.atomic():
            lease.renew()
            Upload.objects.filter(job=job).update(deeds=packed_deeds(plan))
            lease.row.update(step=Step.PREVIEW, attempts=0, report=Report.of(plan, sheets).as_json())
        return
    # Keeping a value that was offered for retirement can change which rules need approval.
    takes_all_offers = _may_retire(job, wishes) == _offered(job)
    if job.kb and not was_previewed(plan, bytes(job.upload.deeds), minds_approvals=takes_all_offers):
        raise InputError(_STALE)
    lease.report("Saving the rules", 0, 0)
    with transaction.atomic():
        lease.renew()
        if job.kb:
            import_into(importer=job.user, kb=job.kb, plan=plan, filename=job.filename)
        else:
            settings = Settings(**job.settings or {})
            job.kb = import_as_new(owner=job.user, settings=settings, plan=plan, filename=job.filename)
        if wishes.asks_for_help:
            with changing(job.kb, job.user, Need.CONTRIBUTE) as change:
                for rule in (rule for sheet in sheets for rule in sheet.unread):
                    add_request(change, rule.text, rule.note)
        lease.row.update(step=Step.DONE, kb=job.kb, report=Report.of(plan, sheets).as_json())
        Upload.objects.filter(job=job).delete()


def _take_step_with_orders(job: Import, lease: Lease, interview: Interview) -> None:
    kb = KnowledgeBase.objects.get(imports=job)
    read = ReadOrders.unpacked(bytes(job.upload.data), interview)
    if job.step == Step.READING:
        lease.report("Trying the orders on the core", 0, 0)
        orders = preview_orders(kb, read, job.filename)
        sheets = list(interview.findings.values())
        report = Report(warnings=read.file.warnings, orders=asdict(orders), sheets=sheets)
        lease.row.update(step=Step.PREVIEW, attempts=0, report=report.as_json())
        return
    lease.report("Saving the orders", 0, 0)
    with transaction.atomic():
        lease.renew()
        lock(kb)
        twins = read.twins_in(kb)
        was_warned = (job.report or {})["orders"]["repeats"] is not None
        if twins and job.filename not in twins and not was_warned:
            raise InputError(_STALE)
        read.add(job.user, kb, job.filename)
        lease.row.update(step=Step.DONE)
        Upload.objects.filter(job=job).delete()


def _plan(job: Import, lease: Lease, wishes: Wishes, interview: Interview) -> ImportPlan:
    data = bytes(job.upload.data)
    if job.kb is None:
        return plan_new(data, job.filename, lease.report, interview)
    rights = require(job.user, job.kb, Need.CONTRIBUTE)
    return plan_into(
        job.kb,
        data,
        job.filename,
        lease.report,
        contributor=None if rights.can_moderate else job.user,
        interview=interview,
        may_retire=None if job.step == Step.READING else _may_retire(job, wishes),
    )


def _offered(job: Import) -> set[Choice]:
    """The values that the preview offered to retire."""
    options = (job.report or {}).get("options") or {}
    return {Choice(**choice) for choice in options.get("retiring", [])}


def _may_retire(job: Import, wishes: Wishes) -> set[Choice]:
    if wishes.retiring is None:
        return _offered(job)
    return _offered(job) & {Choice(*pair) for pair in wishes.retiring}


@transaction.atomic
def _refuse(job: Import, *problems: Problem, sheets: Sequence[Finding] = ()) -> None:
    """A file with sheets to show is kept, as the person may yet say how to read them."""
    report = Report(errors=list(problems), sheets=list(sheets)).as_json()
    if (
        Import.objects.filter(id=job.id, step__in=BUSY).update(step=Step.REFUSED, report=report)
        and not sheets
    ):
        Upload.objects.filter(job=job).delete()
