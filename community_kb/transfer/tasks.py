"""Starts an import's steps: at once for a small file, and in Celery for a large one."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from analysis import InputError, limits
from analysis.errors import file_too_large
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require, require_may_create
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.orders.importing import ReadOrders
from community_kb.runtime.broker import app, send_each, send_soon
from community_kb.runtime.database.leases import unclaimed
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.earlier.offers import Fate
from community_kb.transfer.earlier.summary import require_offered
from community_kb.transfer.jobs import advance
from community_kb.transfer.models import BUSY, Import, Step, Upload, Wishes
from community_kb.transfer.report import Report
from community_kb.transfer.uploads import safe_name

# Up to these sizes, a step is taken within the request.
_SMALL_BYTES = 100_000
_FEW_RULES = 5000

_ZIP_SIGNATURE = b"PK"
_KEPT_FOR = timedelta(days=1)


@app.task
def advance_import(job_id: str) -> None:
    advance(UUID(job_id))


@app.task
def resume_imports() -> None:
    """Queues the imports that wait for a worker and have none, and deletes those that are a day old."""
    waiting = Import.objects.filter(unclaimed(), step__in=BUSY).values_list("id", flat=True)
    send_each(advance_import, [((str(job_id),), "default") for job_id in waiting])
    expired = Import.objects.filter(unclaimed(), created_at__lt=timezone.now() - _KEPT_FOR)
    if expired.exists():
        expired.delete()


def start_import(
    *, user: User, target: KnowledgeBase | Settings, filename: str, data: bytes, can_ask: bool = False
) -> Import:
    """Reads the file for a preview. Nothing is imported until `confirm_import`.

    `target` is the knowledge base to import into, or the settings for a new one. With `can_ask`, the preview
    can put questions to the person, so rules that cannot be read do not make it refuse the file.
    """
    spend(user, "import")
    if len(data) > limits.FILE_BYTES:
        raise InvalidError(file_too_large(), "file")
    job = Import(user=user, filename=safe_name(filename), size=len(data), wishes={} if can_ask else None)
    if isinstance(target, Settings):
        require_may_create(user)
        job.settings = asdict(target)
    else:
        job.kb = require(user, target, Need.CONTRIBUTE).kb
    _save_with_upload(job, data)
    return _start(job, is_quick=_is_small(job) and not _is_workbook(data))


def start_order_import(*, moderator: User, kb: KnowledgeBase, filename: str, data: bytes) -> Import:
    """Reads the orders for a preview. Nothing is added until `confirm_import`."""
    job = Import(user=moderator, kb=kb, filename=safe_name(filename), size=len(data), has_orders=True)
    try:
        packed = ReadOrders.of(moderator, kb, data, can_ask=True).packed()
    except InputError as error:
        job.step = Step.REFUSED
        job.report = Report(errors=list(error.problems)).as_json()
        job.save()
        return job
    _save_with_upload(job, packed)
    return _start(job, is_quick=_is_small(job))


def read_again(job: Import, wishes: Wishes) -> Import:
    """Makes a new preview, with what the person has said about the sheets."""
    spend(job.user, "import")
    rereadable = Import.objects.filter(id=job.id, step__in=(Step.PREVIEW, Step.REFUSED), upload__isnull=False)
    was_reset = rereadable.update(step=Step.READING, attempts=0, wishes=asdict(wishes), fates=None)
    if not was_reset:
        raise InvalidError("This file is being read or is imported already.")
    return _start(job, is_quick=_is_small(job) and not _is_workbook(bytes(job.upload.data)))


def keep_wishes(job: Import, wishes: Wishes) -> None:
    """Stores wishes that change nothing in the preview, unless another request has changed them."""
    Import.objects.filter(id=job.id, step=Step.PREVIEW, wishes=job.wishes).update(wishes=asdict(wishes))


def confirm_import(
    job: Import, wishes: Wishes | None = None, fates: Mapping[int, Fate] | None = None
) -> Import:
    """Applies an import that has been previewed. Confirming it again does no harm.

    `fates` are for rules that the preview lists as changed or dropped. The others get the fates that it
    shows.
    """
    if job.step in (Step.READING, Step.REFUSED):
        raise InvalidError("Only a file that was read without errors can be imported.")
    stored_wishes = asdict(wishes) if wishes else job.wishes
    if job.step == Step.PREVIEW:
        require_offered(fates or {}, job.report or {})
    previewed = Import.objects.filter(id=job.id, step=Step.PREVIEW)
    previewed.update(step=Step.APPLYING, wishes=stored_wishes, fates=fates or None)
    rule_count = job.report.get("rules", 0) if job.report else 0
    return _start(job, is_quick=_is_small(job) and rule_count <= _FEW_RULES)


@transaction.atomic
def _save_with_upload(job: Import, data: bytes) -> None:
    job.save()
    Upload.objects.create(job=job, data=data)


def _is_small(job: Import) -> bool:
    return job.size <= _SMALL_BYTES


def _is_workbook(data: bytes) -> bool:
    """Whether the file is zipped, as a workbook is. It can then hold far more than its size shows."""
    return data.startswith(_ZIP_SIGNATURE)


def _start(job: Import, *, is_quick: bool) -> Import:
    """Takes the import's next step at once if it `is_quick`, and otherwise leaves it to a worker."""
    if is_quick:
        advance(job.id)
    else:
        send_soon(advance_import, str(job.id))
    job.refresh_from_db()
    return job
