"""The review desk's first page: the figures of the last merge, and what awaits review."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.models import latest_merge
from community_kb.merging.retired_orders import order_counts_with_retired
from community_kb.merging.tasks import request_merge
from community_kb.moderation.desk import merges_for_chart
from community_kb.pages.access import POST, kb_page, merge_state, person
from community_kb.pages.desk.chart import chart_points
from community_kb.pages.responses import go_back, show
from community_kb.variables.models import Answer


@kb_page(Need.MODERATE)
def overview(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    merge = latest_merge(kb)
    past_merges = merges_for_chart(kb, merge) if merge else []
    open_suggestions = kb.suggestions.filter(answer=Answer.OPEN)
    context = {
        "merge": merge,
        "state": merge_state(request),
        "points": chart_points(past_merges),
        "suggestions": open_suggestions.count(),
        "release": kb.releases.first(),
        "orders": order_counts_with_retired(merge),
    }
    return show(request, rights, "desk/overview.html", **context)


@kb_page(Need.MODERATE, POST)
def merge_now(request: HttpRequest, rights: Rights) -> HttpResponse:
    request_merge(moderator=person(request), kb=rights.kb)
    messages.success(request, "A merge is on its way. This page updates when it ends.")
    return go_back(request, "desk", rights.kb.slug)
