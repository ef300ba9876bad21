"""The JSON of a variable's defaults, and of its amounts for each unit or with a condition."""

from decimal import Decimal
from typing import Any

from rest_framework.fields import CharField, DictField

from analysis import vocabulary
from community_kb.api.fields import Choice, Serializer, untrimmed_text
from community_kb.variables.typed_amounts import TypedLine


class _AmountField(CharField):
    def to_representation(self, value: Any) -> str:
        return f"{Decimal(value):f}"


def amounts_field(**options: Any) -> DictField:
    """Amounts by their attributes. They come as text, so that they stay exact."""
    return DictField(child=_AmountField(max_length=500), **options)


class Default(Serializer):
    value = untrimmed_text()
    when = Choice(required=False, allow_null=True, help_text="Null for the default that holds otherwise.")


class ConditionalAmounts(Serializer):
    value = untrimmed_text()
    when = Choice()
    amounts = amounts_field()


def defaults_in(body: list[dict[str, Any]]) -> list[vocabulary.Default]:
    defaults = []
    for default in body:
        when = vocabulary.Choice(**default["when"]) if default.get("when") else None
        defaults.append(vocabulary.Default(default["value"], when))
    return defaults


def lines_in(body: list[dict[str, Any]]) -> list[TypedLine]:
    return [TypedLine(line["value"], vocabulary.Choice(**line["when"]), line["amounts"]) for line in body]
