"""The orders by status, their uploads, and setting one aside."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.judged_orders import summary_of
from community_kb.merging.models import latest_merge
from community_kb.orders.models import OrderStatus
from community_kb.orders.review import Reviewed, orders_in, reviewed, unknown_values
from community_kb.orders.uploads import set_aside
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.forms import FilterForm
from community_kb.pages.responses import go_back, paged, show
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import LARGEST_NUMBER, Rule

_ORDERS_A_PAGE, _CITED = 15, 6
_SET_ASIDE = "set-aside"


class OrderFilter(FilterForm):
    show = forms.ChoiceField(choices=[*OrderStatus.choices, (_SET_ASIDE, "Set aside")])
    rule = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@kb_page(Need.MODERATE, solves=True)
def orders(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, given = rights.kb, OrderFilter(request.GET).given
    if not kb.order_uploads.exists():
        return redirect("order-uploads", kb.slug)
    counts = summary_of(latest_merge(kb))
    worst = next((status for status in ("forbidden", "unknown", "undecided") if counts[status]), "possible")
    rule = rule_numbered(kb, given["rule"]) if "rule" in given else None
    shown = "" if rule else given.get("show", worst)
    is_set_aside = shown == _SET_ASIDE
    matching = orders_in(kb, status="" if is_set_aside else shown, is_set_aside=is_set_aside, rule=rule)
    page = paged(request, matching, _ORDERS_A_PAGE)
    return show(
        request,
        rights,
        "orders/orders.html",
        counts=counts,
        shown=shown,
        rule=rule,
        page=page,
        rows=with_rules(kb, reviewed(kb, page, rule)),
        set_aside=orders_in(kb, is_set_aside=True).count(),
        unknown=paged(request, unknown_values(kb), 10, "values") if shown == OrderStatus.UNKNOWN else None,
    )


def with_rules(kb: KnowledgeBase, found: list[Reviewed]) -> list[dict[str, Any]]:
    """What `orders/order.html` needs of each."""
    because = [one.obstacle.rules if one.obstacle else [] for one in found]
    numbers = sorted({number for some in because for number in some[:_CITED]})
    cited: dict[int, Rule] = dict(zip(numbers, rules_numbered(kb, numbers), strict=True))
    return [
        vars(one) | {"cited": [cited[number] for number in some[:_CITED]], "more": len(some[_CITED:])}
        for one, some in zip(found, because, strict=True)
    ]


@kb_page(Need.MODERATE, POST)
def put_aside(request: HttpRequest, rights: Rights, order_id: int) -> HttpResponse:
    is_set_aside = "take_back" not in request.POST
    order = set_aside(moderator=person(request), kb=rights.kb, order_id=order_id, is_set_aside=is_set_aside)
    messages.success(request, f"Order {order} {'is set aside' if is_set_aside else 'counts again'}.")
    return go_back(request, "orders", rights.kb.slug)
