"""Starts an import's steps: at once for a small file, and in Celery for a large one."""

from dataclasses import asdict
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from analysis import InputError, limits
from analysis.names import normalize
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require, require_may_create
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.orders.importing import ReadOrders
from community_kb.runtime.broker import app, send_each, send_soon
from community_kb.runtime.database.leases import unclaimed
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.jobs import advance
from community_kb.transfer.models import BUSY, Import, Step, Upload, Wishes
from community_kb.transfer.report import Report

SMALL_BYTES = 100_000
_KEPT_FOR = timedelta(days=1)


@app.task
def advance_import(job_id: str) -> None:
    advance(UUID(job_id))


@app.task
def resume_imports() -> None:
    waiting = Import.objects.filter(unclaimed(), step__in=BUSY).values_list("id", flat=True)
    send_each(advance_import, [((str(job_id),), "default") for job_id in waiting])
    old = Import.objects.filter(unclaimed(), created_at__lt=timezone.now() - _KEPT_FOR)
    if old.exists():
        old.delete()


def safe_name(filename: str) -> str:
    return "".join(filter(str.isprintable, normalize(filename)))[-255:] or "file"


def start_import(
    *, user: User, target: KnowledgeBase | Settings, filename: str, data: bytes, can_ask: bool = False
) -> Import:
    """Reads the file for a preview. Nothing is imported until `confirm_import`.

    If it `can_ask` the person, a few rules that cannot be read do not make it refuse the file.
    """
    spend(user, "import")
    if len(data) > limits.FILE_BYTES:
        raise InvalidError(
            f"The file is larger than {limits.FILE_BYTES >> 20} MB, which is the limit.", "file"
        )
    job = Import(user=user, filename=safe_name(filename), size=len(data), wishes={} if can_ask else None)
    if isinstance(target, Settings):
        require_may_create(user)
        job.settings = asdict(target)
    else:
        job.kb = require(user, target, Need.CONTRIBUTE).kb
    with transaction.atomic():
        job.save()
        Upload.objects.create(job=job, data=data)
    return _start(job, is_quick=job.size <= SMALL_BYTES and not data.startswith(b"PK"))


def start_order_import(*, moderator: User, kb: KnowledgeBase, filename: str, data: bytes) -> Import:
    """Reads the orders for a preview. Nothing is added until `confirm_import`."""
    job = Import(user=moderator, kb=kb, filename=safe_name(filename), size=len(data), has_orders=True)
    try:
        packed = ReadOrders.of(moderator, kb, data, can_ask=True).packed()
    except InputError as error:
        job.step, job.report = Step.REFUSED, Report(errors=list(error.problems)).as_json()
        job.save()
        return job
    with transaction.atomic():
        job.save()
        Upload.objects.create(job=job, data=packed)
    return _start(job, is_quick=job.size <= SMALL_BYTES)


def read_again(job: Import, wishes: Wishes) -> Import:
    """With what the person has said about the sheets."""
    spend(job.user, "import")
    open_to_it = Import.objects.filter(id=job.id, step__in=(Step.PREVIEW, Step.REFUSED), upload__isnull=False)
    if not open_to_it.update(step=Step.READING, attempts=0, wishes=asdict(wishes)):
        raise InvalidError("This file is being read or is imported already.")
    return _start(job, is_quick=job.size <= SMALL_BYTES and bytes(job.upload.data[:2]) != b"PK")


def confirm_import(job: Import, wishes: Wishes | None = None) -> Import:
    if job.step in (Step.READING, Step.REFUSED):
        raise InvalidError("Only a file that was read without errors can be imported.")
    Import.objects.filter(id=job.id, step=Step.PREVIEW).update(
        step=Step.APPLYING, wishes=asdict(wishes) if wishes else job.wishes
    )
    return _start(job, is_quick=job.size <= SMALL_BYTES and (job.report or {}).get("rules", 0) <= 5000)


def _start(job: Import, *, is_quick: bool) -> Import:
    """A packed workbook can hold far more than its size shows, so it never counts as quick to read."""
    if is_quick:
        advance(job.id)
    else:
        send_soon(advance_import, str(job.id))
    job.refresh_from_db()
    return job
