"""Prices, weights and codes of values. Numbers come as text, so that they stay exact."""

from typing import Any

from rest_framework.fields import CharField, DictField
from rest_framework.response import Response

from analysis.language.quantities import Attributes
from analysis.vocabulary import Choice, Vocabulary
from community_kb.api import fields
from community_kb.api.fields import Serializer, seen_revision
from community_kb.api.v1.details import ConditionalAmounts, lines_in
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.variables import OfRelease, vocabulary_in
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.attributes import cells_of
from community_kb.variables.attributes import TypedAttributes, preview_attributes, set_attributes


class AttributesOfValue(fields.Choice):
    attributes = DictField(
        child=CharField(allow_blank=True, allow_null=True, max_length=500), help_text="Null removes one."
    )


class ValueWithAttributes(AttributesOfValue):
    units = DictField(child=CharField())


class AmountsOfVariable(Serializer):
    variable = fields.untrimmed_text()
    each = DictField(
        child=CharField(allow_blank=True, allow_null=True, max_length=500),
        required=False,
        help_text="Amounts for each unit. Null removes one.",
    )
    conditional_amounts = ConditionalAmounts(
        many=True, required=False, help_text="They replace all that it has."
    )


class AttributeChanges(Serializer):
    changes = AttributesOfValue(many=True, required=False)
    variables = AmountsOfVariable(many=True, required=False)
    units = DictField(
        child=CharField(allow_blank=True, max_length=20), required=False, help_text="By attribute."
    )
    revision = seen_revision()


class AttributesView(KbView):
    tag = "attributes"

    @operation(Who.ANYONE, "list_attributes", {200: ValueWithAttributes(many=True)}, query=OfRelease)
    def get(self, release: int | None = None) -> Response:
        """The values that have any, as they count while no condition holds.

        A yes/no variable's own are those of its “yes”.
        """
        vocabulary = vocabulary_in(self.kb, release)
        page = self.paginate(_values_with_attributes(vocabulary))
        return self.page_response([_value_json(vocabulary, choice) for choice in page])

    @operation(Who.MODERATOR, "set_attributes", {204: None}, body=AttributeChanges)
    def patch(self, revision: int | None = None, **body: Any) -> Response:
        """Every rule keeps its votes, and releases keep their amounts."""
        set_attributes(moderator=self.user, kb=self.kb, wanted=_wanted_in(body), revision=revision)
        return no_content()


class AttributesPreviewView(KbView):
    tag = "attributes"

    @operation(Who.MODERATOR, "preview_attributes", {200: Preview}, body=AttributeChanges, solves=True)
    def post(self, **body: Any) -> Response:
        outcome = preview_attributes(moderator=self.user, kb=self.kb, wanted=_wanted_in(body))
        return Response(Preview(outcome.preview).data)


def _values_with_attributes(vocabulary: Vocabulary) -> list[Choice]:
    choices = []
    for variable in vocabulary:
        choices += [Choice(variable.name, value) for value in variable.values]
    return [choice for choice in choices if cells_of(vocabulary, choice)]


def _value_json(vocabulary: Vocabulary, choice: Choice) -> dict[str, Any]:
    attributes = cells_of(vocabulary, choice)
    units = vocabulary.derived(Attributes).units
    return {
        "variable": choice.variable,
        "value": choice.value,
        "attributes": attributes,
        "units": {name: units[name] for name in attributes if name in units},
    }


def _wanted_in(body: dict[str, Any]) -> TypedAttributes:
    """An `AttributeChanges` as the service takes it, where an empty text removes an attribute."""
    cells: dict[Choice, dict[str, str]] = {}
    for change in body.get("changes", []):
        choice = Choice(change["variable"], change["value"])
        cells.setdefault(choice, {}).update(_without_nulls(change["attributes"]))
    each: dict[str, dict[str, str]] = {}
    conditional = {}
    for change in body.get("variables", []):
        name = change["variable"]
        each.setdefault(name, {}).update(_without_nulls(change.get("each", {})))
        if "conditional_amounts" in change:
            conditional[name] = lines_in(change["conditional_amounts"])
    return TypedAttributes(cells, body.get("units", {}), each, conditional)


def _without_nulls(texts: dict[str, str | None]) -> dict[str, str]:
    return {name: text or "" for name, text in texts.items()}
