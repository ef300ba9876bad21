"""How a release differs from another, or from the current core."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, ListField
from rest_framework.response import Response

from analysis.language.tables import RuleTable
from analysis.questions.comparison import Change
from community_kb.api.fields import (
    Choice,
    Count,
    Quoted,
    ReleaseField,
    Serializer,
    assignment,
    text_list,
    untrimmed_text,
)
from community_kb.api.views import KbView, Who, operation
from community_kb.releases.comparison import differences
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.publishing import (
    ReleaseName,
)
from community_kb.releases.rule_sets import RuleSet


class Sides(Serializer):
    old = ReleaseField(help_text="A release.")
    new = ReleaseField(required=False, help_text="Another release, or else the current core.")


class Rewording(Serializer):
    old = Quoted()
    new = Quoted()


class Rename(Serializer):
    variable = CharField()
    value = CharField(allow_null=True, help_text="Null if the variable itself was renamed.")
    to = CharField()


class Difference(Serializer):
    configuration = assignment()
    decisive = text_list(help_text="The variables at which the other side objects.")


def table_rows(**options: Any) -> ListField:
    """Rows of a table, each with a cell for each of its variables. Null stands for any value."""
    return ListField(child=ListField(child=untrimmed_text(allow_null=True)), **options)


class RowChanges(Serializer):
    variables = text_list()
    removed = table_rows()
    added = table_rows()

    def to_representation(self, instance: tuple[RuleTable, RuleTable]) -> dict[str, Any]:
        removed, added = instance
        return {"variables": removed.variables, "removed": removed.rows, "added": added.rows}


class Corrected(Rewording):
    rows = RowChanges(allow_null=True, help_text="If it is one table.")


class AttributeChange(Serializer):
    variable = CharField(source="choice.variable")
    value = CharField(source="choice.value")
    attribute = CharField()
    before = CharField(help_text="Empty if it had none.")
    after = CharField()


class ChangedDetail(Serializer):
    variable = CharField()
    subject = CharField(help_text="Such as `default of Width` or `price of Drawer with Comfort package`.")
    before = CharField(help_text="Empty if it had none.")
    after = CharField()


class Comparison(Serializer):
    meaning = ChoiceField([change.value for change in Change])
    lost = Difference(allow_null=True, help_text="Valid in the old one only.")
    gained = Difference(allow_null=True, help_text="Valid in the new one only.")
    added = Quoted(many=True)
    removed = Quoted(many=True)
    reworded = Rewording(many=True)
    renames = Rename(many=True)
    corrected = Corrected(many=True, help_text="These are in `added` and `removed` too.")
    values_added = Choice(many=True)
    values_removed = Choice(many=True)
    retired = Choice(many=True)
    brought_back = Choice(many=True)
    attributes = AttributeChange(many=True)
    details = ChangedDetail(
        many=True, help_text="Sections, defaults, and amounts for each unit or with a condition."
    )
    units = text_list(help_text="A phrase for each attribute that has another unit.")
    old_configurations = Count()
    new_configurations = Count()


class ComparisonView(KbView):
    tag = "releases"

    @operation(Who.ANYONE, "compare_releases", {200: Comparison}, query=Sides, solves=True)
    def get(self, old: ReleaseName, new: ReleaseName | None = None) -> Response:
        old_rules = RuleSet.of(self.kb, old)
        new_rules = RuleSet.of(self.kb, new)
        changes = differences(old_rules, new_rules)
        comparison = {
            "meaning": changes.meaning.change,
            "lost": changes.meaning.lost,
            "gained": changes.meaning.gained,
            "added": changes.added,
            "removed": changes.removed,
            "reworded": [{"old": before, "new": after} for before, after in changes.reworded],
            "renames": changes.renames,
            "corrected": changes.corrected,
            "values_added": changes.values_added,
            "values_removed": changes.values_removed,
            "retired": changes.retired.values(),
            "brought_back": changes.brought_back.values(),
            "attributes": changes.attributes,
            "details": changes.details,
            "units": changes.units,
            "old_configurations": count_of(old_rules),
            "new_configurations": count_of(new_rules),
        }
        return Response(Comparison(comparison).data)
