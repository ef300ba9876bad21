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
from community_kb.releases.validation import MOST_ORDERS, Judged, validate_orders

_VALUE_SCHEMA = {"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}, {"type": "boolean"}]}


@extend_schema_field({"type": "object", "additionalProperties": _VALUE_SCHEMA})
class Order(Field[Any, Any, Any, Any]):
    """Reads a whole order as one field. A field for each of its values would take longer than judging it."""

    def to_internal_value(self, data: Any) -> dict[str, str]:
        if not isinstance(data, dict) or any(isinstance(value, dict | list) for value in data.values()):
            raise ValidationError("An order gives each variable one value, as text or a number.")
        return {name: "" if value is None else str(value) for name, value in data.items()}


class OrdersToValidate(Serializer):
    orders = ListField(
        child=Order(),
        max_length=MOST_ORDERS,
        help_text="A value goes by its name or its code. Null is left open.",
    )


class Judgement(Serializer):
    status = ChoiceField(OrderStatus.choices)
    is_complete = BooleanField(help_text="Whether it gives every variable a value.")
    because = integer_list(
        allow_null=True, help_text="The rules that forbid it. Null otherwise, or if time ran out."
    )
    conflict = assignment(allow_null=True, help_text="Those of its values that cannot go together.")
    tree = text_list(allow_null=True, help_text="The parts of the feature tree that are involved.")
    unknown = assignment(help_text="What names no variable, or no value of it.")


class Validation(Serializer):
    release = IntegerField()
    results = Judgement(many=True)


class ValidationView(KbView):
    tag = "validation"

    @operation(Who.ANYONE, "validate_orders", {200: Validation}, body=OrdersToValidate, solves=True)
    def post(self, id: ReleaseName, orders: list[dict[str, str]]) -> Response:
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
        "because": sorted(obstacle.rules) if obstacle else None,
        "conflict": dict(obstacle.choices) if obstacle else None,
        "tree": obstacle.tree if obstacle else None,
        "unknown": judged.unknown,
    }
