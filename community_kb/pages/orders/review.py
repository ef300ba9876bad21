"""The orders by status, each with the reasons for it, and setting one aside as a mistake."""

from dataclasses import dataclass

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.models import latest_merge
from community_kb.merging.retired_orders import order_counts_with_retired
from community_kb.orders.models import Order, OrderStatus
from community_kb.orders.review import OrderReview, orders_in, reviews_of, unknown_values
from community_kb.orders.uploads import set_aside
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.forms import FilterForm
from community_kb.pages.parts.citations import Citation, citations
from community_kb.pages.responses import go_back, paged, show
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import LARGEST_NUMBER, Rule

_ORDERS_A_PAGE = 15
_UNKNOWN_VALUES_A_PAGE = 10
_MOST_CITED = 6
#: There is a tab for each status, and these two.
_SET_ASIDE = "set-aside"
_RETIRED = "retired"


class OrderFilter(FilterForm):
    show = forms.ChoiceField(choices=[*OrderStatus.choices, (_SET_ASIDE, "Set aside"), (_RETIRED, "Retired")])
    rule = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@dataclass(frozen=True)
class OrderRow:
    """An order as `orders/order.html` shows it, with the rules that forbid it."""

    review: OrderReview
    cited: Citation


@kb_page(Need.MODERATE, solves=True)
def order_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Lists the orders of one tab or, if the query names a `rule`, those that it rules out."""
    kb = rights.kb
    if not kb.order_uploads.exists():
        return redirect("order-uploads", kb.slug)
    given = OrderFilter(request.GET).given
    counts = order_counts_with_retired(latest_merge(kb))
    rule = rule_numbered(kb, given["rule"]) if "rule" in given else None
    tab = "" if rule else given.get("show", _most_urgent_status(counts))

    page = paged(request, _orders_under(tab, kb, rule, counts), _ORDERS_A_PAGE)
    context = {
        "counts": counts,
        "tab": tab,
        "rule": rule,
        "page": page,
        "rows": order_rows(kb, reviews_of(kb, page, rule)),
        "set_aside": orders_in(kb, is_set_aside=True).count(),
    }
    if tab == OrderStatus.UNKNOWN:
        context["unknown"] = paged(request, unknown_values(kb), _UNKNOWN_VALUES_A_PAGE, "values")
        context["vocabulary"] = vocabulary_of(kb)
    return show(request, rights, "orders/orders.html", **context)


def _orders_under(tab: str, kb: KnowledgeBase, rule: Rule | None, counts: dict[str, int]) -> QuerySet[Order]:
    if tab == _SET_ASIDE:
        return orders_in(kb, is_set_aside=True)
    if tab == _RETIRED:
        return orders_in(kb, is_retired=True)
    if tab == OrderStatus.FORBIDDEN and counts["retired"]:
        return orders_in(kb, status=tab, is_retired=False)
    return orders_in(kb, status=tab, rule=rule)


def _most_urgent_status(counts: dict[str, int]) -> str:
    if counts["otherwise_forbidden"]:
        return "forbidden"
    for status in ("unknown", "undecided"):
        if counts[status]:
            return status
    return "possible"


def order_rows(kb: KnowledgeBase, reviews: list[OrderReview]) -> list[OrderRow]:
    forbidding = [review.obstacle.rules if review.obstacle else [] for review in reviews]
    cited = citations(kb, forbidding, _MOST_CITED)
    return [OrderRow(review, citation) for review, citation in zip(reviews, cited, strict=True)]


@kb_page(Need.MODERATE, POST)
def put_aside(request: HttpRequest, rights: Rights, order_id: int) -> HttpResponse:
    """Sets an order aside or, with `take_back`, lets it count again."""
    is_set_aside = "take_back" not in request.POST
    order = set_aside(moderator=person(request), kb=rights.kb, order_id=order_id, is_set_aside=is_set_aside)
    news = f"Order {order} is set aside." if is_set_aside else f"Order {order} counts again."
    messages.success(request, news)
    return go_back(request, "orders", rights.kb.slug)
