"""`/healthz`, for load balancers and monitors."""

from django.db import Error as DatabaseError
from django.db.models import Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from community_kb.celery import is_broker_up
from community_kb.knowledge.models import KnowledgeBase


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Without the broker people can still read, propose and vote, so only the database makes this a 503."""
    try:
        oldest, database = KnowledgeBase.objects.aggregate(at=Min("unmerged_since"))["at"], True
    except DatabaseError:
        oldest, database = None, False
    broker = is_broker_up()
    report = {
        "status": "down" if not database else "ok" if broker else "degraded",
        "database": database,
        "broker": broker,
        "oldest_unmerged_seconds": oldest and round((timezone.now() - oldest).total_seconds(), 1),
    }
    return JsonResponse(report, status=200 if database else 503)
