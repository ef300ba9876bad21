"""`/healthz`, for load balancers and monitors."""

from dataclasses import dataclass
from datetime import datetime

from django.db import Error as DatabaseError
from django.db.models import Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.cross_check import have_merges_agreed
from community_kb.merging.worker import is_keeping_up
from community_kb.notifications.mail.models import Mail
from community_kb.runtime.broker import is_broker_up
from community_kb.runtime.redis_cache import shared_cache


@dataclass(frozen=True)
class _DatabaseHealth:
    """What the database tells of the site. The defaults are for one that cannot be reached."""

    is_up: bool = False
    is_merging: bool = False
    merges_agree: bool = False
    oldest_unmerged: datetime | None = None
    oldest_unsent_mail: datetime | None = None


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Reports on each part of the site.

    Without the broker people can still read, propose and vote, so only the database makes this a 503.
    """
    database = _ask_database()
    parts = {
        "database": database.is_up,
        "broker": is_broker_up(),
        "cache": shared_cache().is_working(),
        "merging": database.is_merging,
        "merges_agree": database.merges_agree,
    }
    if not database.is_up:
        status = "down"
    elif all(parts.values()):
        status = "ok"
    else:
        status = "degraded"
    report = {
        "status": status,
        **parts,
        "oldest_unmerged_seconds": _seconds_since(database.oldest_unmerged),
        "oldest_unsent_mail_seconds": _seconds_since(database.oldest_unsent_mail),
    }
    return JsonResponse(report, status=200 if database.is_up else 503)


def _ask_database() -> _DatabaseHealth:
    active = KnowledgeBase.objects.filter(archived_at=None)
    try:
        return _DatabaseHealth(
            is_up=True,
            oldest_unmerged=active.aggregate(at=Min("unmerged_since"))["at"],
            oldest_unsent_mail=Mail.objects.aggregate(at=Min("created_at"))["at"],
            is_merging=is_keeping_up(),
            merges_agree=have_merges_agreed(),
        )
    except DatabaseError:
        return _DatabaseHealth()


def _seconds_since(moment: datetime | None) -> float | None:
    if moment is None:
        return None
    age = timezone.now() - moment
    return round(age.total_seconds(), 1)
