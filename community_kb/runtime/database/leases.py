"""A claim on a row that a worker holds while it lives. When the worker dies, the claim runs out."""

import logging
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection, models
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

LEASE = timedelta(seconds=settings.LEASE_SECONDS)
HEARTBEAT_SECONDS = min(1.0, settings.LEASE_SECONDS / 4)

logger = logging.getLogger(__name__)


class Leased(models.Model):
    lease = models.UUIDField(null=True, db_index=True)
    lease_until = models.DateTimeField(null=True)
    stage = models.CharField(max_length=60, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True

    @property
    def is_running(self) -> bool:
        return self.lease_until is not None and self.lease_until > timezone.now()


def unclaimed() -> Q:
    # The database's clock, so that workers on different machines agree.
    return Q(lease_until=None) | Q(lease_until__lt=Now())


class LeaseLostError(Exception):
    """The claim ran out, and another worker has taken the work over."""


class Lease:
    def __init__(self, row: QuerySet[Any], token: uuid.UUID) -> None:
        #: The row, for as long as this claim on it holds.
        self.row = row.model._default_manager.filter(lease=token)
        self._progress = ("", 0, 0)
        self._is_lost = False

    def report(self, stage: str, done: int, total: int) -> None:
        if self._is_lost:
            raise LeaseLostError
        self._progress = stage, done, total

    def renew(self) -> None:
        """In a transaction, this also keeps the claim from being taken until the commit."""
        stage, done, total = self._progress
        if not self.row.update(lease_until=Now() + LEASE, stage=stage, done=done, total=total):
            self._is_lost = True
            raise LeaseLostError

    def keep_alive(self, until: threading.Event) -> None:
        while not self._is_lost and not until.wait(HEARTBEAT_SECONDS):
            try:
                self.renew()
            except LeaseLostError:
                break
            except (DatabaseError, InterfaceError) as error:
                logger.warning("A lease could not be renewed: %s", error)
                connection.close()
        connection.close()


@contextmanager
def claimed(row: QuerySet[Any]) -> Iterator[Lease | None]:
    """Gives `None` if another worker holds the row. Work that loses its claim ends quietly."""
    token = uuid.uuid4()
    if not row.filter(unclaimed()).update(lease=token, lease_until=Now() + LEASE, stage="", done=0, total=0):
        yield None
        return
    lease, finished = Lease(row, token), threading.Event()
    heartbeat = threading.Thread(target=lease.keep_alive, args=[finished], daemon=True)
    heartbeat.start()
    try:
        yield lease
    except LeaseLostError:
        logger.warning("A worker was too slow to keep its claim, and its result was dropped.")
    finally:
        finished.set()
        heartbeat.join()
        lease.row.update(lease=None, lease_until=None, stage="")


@contextmanager
def alone_in(model: type[Leased]) -> Iterator[Lease | None]:
    """A claim on the model's only row, for work that may tie up one process in all."""
    model._default_manager.get_or_create(pk=1)
    with claimed(model._default_manager.filter(pk=1)) as lease:
        yield lease
