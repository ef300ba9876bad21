"""Prices, weights and codes of values. Numbers come as text, so that they stay exact."""

from typing import Any

from rest_framework.fields import CharField, DictField
from rest_framework.response import Response

from analysis.language.quantities import Attributes as Numeric
from analysis.vocabulary import Choice as Chosen
from community_kb.api.fields import Choice, Serializer, seen_revision
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.variables import OfRelease
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.attributes import cells_of
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.releases.rule_sets import RuleSet
from community_kb.variables.attributes import Wanted, preview_attributes, set_attributes


class AttributesOfValue(Choice):
    attributes = DictField(
        child=CharField(allow_blank=True, allow_null=True, max_length=500), help_text="Null removes one."
    )


class ValueWithAttributes(AttributesOfValue):
    units = DictField(child=CharField())


class AttributeChanges(Serializer):
    changes = AttributesOfValue(many=True, required=False)
    units = DictField(
        child=CharField(allow_blank=True, max_length=20), required=False, help_text="By attribute."
    )
    revision = seen_revision()


def _wanted(changes: Any = (), units: Any = None) -> Wanted:
    cells: dict[Chosen, dict[str, str]] = {}
    for change in changes:
        own = cells.setdefault(Chosen(change["variable"], change["value"]), {})
        own |= {name: text or "" for name, text in change["attributes"].items()}
    return Wanted(cells, units or {})


class AttributesView(KbView):
    tag = "attributes"

    @operation(Who.ANYONE, "list_attributes", {200: ValueWithAttributes(many=True)}, query=OfRelease)
    def get(self, release: int | None = None) -> Response:
        """The values that have any. A yes/no variable's own are those of its “yes”."""
        vocabulary = vocabulary_of(self.kb) if release is None else RuleSet.of(self.kb, release).vocabulary
        units, choices = (
            vocabulary.derived(Numeric).units,
            (Chosen(v.name, value) for v in vocabulary for value in v.values),
        )
        having = [(choice, cells) for choice in choices if (cells := cells_of(vocabulary, choice))]
        return self.paged(
            having,
            lambda page: [
                {
                    **choice._asdict(),
                    "attributes": cells,
                    "units": {name: units[name] for name in cells if name in units},
                }
                for choice, cells in page
            ],
        )

    @operation(Who.MODERATOR, "set_attributes", {204: None}, body=AttributeChanges)
    def patch(self, revision: int | None = None, **wanted: Any) -> Response:
        """Every rule keeps its votes, and releases keep their amounts."""
        set_attributes(moderator=self.user, kb=self.kb, wanted=_wanted(**wanted), revision=revision)
        return no_content()


class AttributesPreviewView(KbView):
    tag = "attributes"

    @operation(Who.MODERATOR, "preview_attributes", {200: Preview}, body=AttributeChanges, solves=True)
    def post(self, revision: int | None = None, **wanted: Any) -> Response:
        outcome = preview_attributes(moderator=self.user, kb=self.kb, wanted=_wanted(**wanted))
        return Response(Preview(outcome.preview).data)
