"""`/healthz`, for load balancers and monitors."""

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


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Without the broker people can still read, propose and vote, so only the database makes this a 503."""
    try:
        unmerged = KnowledgeBase.objects.filter(archived_at=None).aggregate(at=Min("unmerged_since"))["at"]
        unsent = Mail.objects.aggregate(at=Min("created_at"))["at"]
        database, merging = True, is_keeping_up()
        merges_agree = have_merges_agreed()
    except DatabaseError:
        unmerged, unsent, database, merging = None, None, False, False
        merges_agree = False
    parts = {
        "database": database,
        "broker": is_broker_up(),
        "cache": shared_cache().is_working(),
        "merging": merging,
        "merges_agree": merges_agree,
    }
    report = {
        "status": "down" if not database else "ok" if all(parts.values()) else "degraded",
        **parts,
        "oldest_unmerged_seconds": _age(unmerged),
        "oldest_unsent_mail_seconds": _age(unsent),
    }
    return JsonResponse(report, status=200 if database else 503)


def _age(moment: datetime | None) -> float | None:
    return None if moment is None else round((timezone.now() - moment).total_seconds(), 1)
