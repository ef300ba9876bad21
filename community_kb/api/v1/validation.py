"""A shop's orders, judged by a release."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError
from rest_framework.fields import BooleanField, ChoiceField, Field, IntegerField, ListField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, assignment, integer_list, text_list
from community_kb.api.views import KbView, Who, operation
from community_kb.orders.models import OrderStatus
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet
from community_kb.releases.shop_orders import ShopOrder
from community_kb.releases.validation import MOST_ORDERS, Judged, validate_orders

_VALUE_SCHEMA = {
    "oneOf": [
        {"type": "string", "nullable": True},
        {"type": "number"},
        {"type": "boolean"},
        {"type": "array", "items": {"type": "string"}},
    ]
}
_NO_ORDER = "An order gives each variable one value, as text or a number, and a section a list of texts."


@extend_schema_field({"type": "object", "additionalProperties": _VALUE_SCHEMA})
class Order(Field[Any, Any, Any, Any]):
    """Reads a whole order as one field. A field for each of its values would take longer than judging it."""

    def to_internal_value(self, data: Any) -> ShopOrder:
        if not isinstance(data, dict):
            raise ValidationError(_NO_ORDER)
        return {name: _entry(value) for name, value in data.items() if value is not None}


def _entry(value: object) -> str | list[str]:
    if isinstance(value, list) and all(isinstance(item, str | int) for item in value):
        return [str(item) for item in value]
    if isinstance(value, dict | list):
        raise ValidationError(_NO_ORDER)
    return str(value)


class OrdersToValidate(Serializer):
    orders = ListField(
        child=Order(),
        max_length=MOST_ORDERS,
        help_text=(
            "A value goes by its name or its code. Null is left open. An option's code takes yes or no. "
            "A section, or `options` for all of them, takes a list of the chosen options."
        ),
    )


class Judgement(Serializer):
    status = ChoiceField(OrderStatus.choices)
    is_complete = BooleanField(help_text="Whether it gives every variable a value.")
    because = integer_list(
        allow_null=True, help_text="The rules that forbid it. Null otherwise, or if time ran out."
    )
    is_retired = BooleanField(help_text="Whether it is forbidden only because a value is retired.")
    conflict = assignment(allow_null=True, help_text="Those of its values that cannot go together.")
    tree = text_list(allow_null=True, help_text="The parts of the feature tree that are involved.")
    unknown = assignment(help_text="What names nothing of the product, or contradicts the rest.")


class Validation(Serializer):
    release = IntegerField()
    results = Judgement(many=True)


class ValidationView(KbView):
    tag = "validation"

    @operation(Who.ANYONE, "validate_orders", {200: Validation}, body=OrdersToValidate, solves=True)
    def post(self, id: ReleaseName, orders: list[ShopOrder]) -> Response:
        """The results are in the order of the orders. Nothing is saved."""
        rule_set = RuleSet.of(self.kb, id)
        results = [_judgement_json(judged) for judged in validate_orders(rule_set, orders)]
        release_number = rule_set.release.number if rule_set.release else None
        return Response({"release": release_number, "results": results})


def _judgement_json(judged: Judged) -> dict[str, Any]:
    obstacle = judged.obstacle
    return {
        "status": judged.status.value,
        "is_complete": judged.is_complete,
        "is_retired": judged.is_retired,
        "because": sorted(obstacle.rules) if obstacle else None,
        "conflict": dict(obstacle.choices) if obstacle else None,
        "tree": obstacle.tree if obstacle else None,
        "unknown": judged.unknown,
    }
