"""Pairs of values that nobody has ordered together: each can become a rule, or be dismissed."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.models import latest_merge
from community_kb.merging.retired_orders import order_counts_with_retired
from community_kb.orders.dismissals import bring_back, dismiss
from community_kb.orders.gaps import open_gaps, with_drafts
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.responses import go_back, paged, show

_GAPS_A_PAGE = 15
_DISMISSALS_A_PAGE = 10


@kb_page(Need.CONTRIBUTE, solves=True)
def gap_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    gaps = open_gaps(kb)
    page = paged(request, gaps.best, _GAPS_A_PAGE)
    dismissals = kb.dismissals.select_related("author")
    context = {
        "page": page,
        "gaps": with_drafts(kb, page),
        "is_complete": gaps.is_complete,
        "counts": order_counts_with_retired(latest_merge(kb)),
        "dismissed": paged(request, dismissals, _DISMISSALS_A_PAGE, "dismissed"),
    }
    return show(request, rights, "orders/gaps.html", **context)


@kb_page(Need.CONTRIBUTE, POST)
def dismiss_gap(request: HttpRequest, rights: Rights) -> HttpResponse:
    choices = zip(request.POST.getlist("variable"), request.POST.getlist("value"), strict=False)
    dismissal = dismiss(author=person(request), kb=rights.kb, choices=choices)
    messages.success(request, f"Dismissed as possible: {dismissal}.")
    return go_back(request, "gaps", rights.kb.slug)


@kb_page(Need.CONTRIBUTE, POST)
def bring_gap_back(request: HttpRequest, rights: Rights, dismissal_id: int) -> HttpResponse:
    bring_back(actor=person(request), kb=rights.kb, dismissal_id=dismissal_id)
    messages.success(request, "The gap is back on the list.")
    return go_back(request, "gaps", rights.kb.slug)
