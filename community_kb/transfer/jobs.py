"""An import in two steps: a preview, and then the real thing."""

import logging
from collections.abc import Callable
from typing import IO
from uuid import UUID

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F

from analysis import InputError, Problem, limits
from community_kb.accounts.models import User
from community_kb.database.leases import Lease, LeaseLostError, claimed
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.services import Settings
from community_kb.runtime.refusals import MissingError, RefusalError, StaleError
from community_kb.transfer.import_plan import ImportPlan, plan_into, plan_new
from community_kb.transfer.importing import Report, import_as_new, import_into
from community_kb.transfer.models import BUSY, Import, Step, Upload
from community_kb.transfer.order_import import ReadOrders, preview_orders

_MOST_ATTEMPTS = 3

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
            _guarded(job, lambda: (_take_step_with_orders if job.has_orders else _take_step)(job, lease))


def _guarded(job: Import, step: Callable[[], None]) -> None:
    try:
        step()
    except InputError as error:
        _refuse(job, *error.problems)
    except StaleError:
        logger.info("The knowledge base changed during an import, which will be read again.")
    except RefusalError as error:
        _refuse(job, Problem(str(error)))
    except (LeaseLostError, OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("An import failed.")
        _refuse(job, Problem("Something went wrong on the server, and nothing was imported."))


def _take_step(job: Import, lease: Lease) -> None:
    plan = _plan(job, lease)
    if job.step == Step.READING:
        lease.row.update(step=Step.PREVIEW, attempts=0, report=Report.of(plan).as_json())
        return
    lease.report("Saving the rules", 0, 0)
    with transaction.atomic():
        lease.renew()
        if job.kb:
            import_into(importer=job.user, kb=job.kb, plan=plan, filename=job.filename)
        else:
            settings = Settings(**job.settings or {})
            job.kb = import_as_new(owner=job.user, settings=settings, plan=plan, filename=job.filename)
        lease.row.update(step=Step.DONE, kb=job.kb, report=Report.of(plan).as_json())
        Upload.objects.filter(job=job).delete()


def _take_step_with_orders(job: Import, lease: Lease) -> None:
    kb, read = KnowledgeBase.objects.get(imports=job), ReadOrders.unpacked(bytes(job.upload.data))
    if job.step == Step.READING:
        lease.report("Trying the orders on the core", 0, 0)
        lease.row.update(
            step=Step.PREVIEW, attempts=0, report=preview_orders(kb, read, job.filename).as_json()
        )
        return
    lease.report("Saving the orders", 0, 0)
    with transaction.atomic():
        lease.renew()
        read.add(job.user, kb, job.filename)
        lease.row.update(step=Step.DONE)
        Upload.objects.filter(job=job).delete()


def _plan(job: Import, lease: Lease) -> ImportPlan:
    data = bytes(job.upload.data)
    if job.kb is None:
        return plan_new(data, job.filename, lease.report)
    rights = require(job.user, job.kb, Need.CONTRIBUTE)
    return plan_into(
        job.kb, data, job.filename, lease.report, contributor=None if rights.can_moderate else job.user
    )


@transaction.atomic
def _refuse(job: Import, *problems: Problem) -> None:
    report = Report(errors=list(problems)).as_json()
    if Import.objects.filter(id=job.id, step__in=BUSY).update(step=Step.REFUSED, report=report):
        Upload.objects.filter(job=job).delete()
