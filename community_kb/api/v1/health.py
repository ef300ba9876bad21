"""Signs of trouble in the rules in force: impossible or forced values, and amounts that sums miscount."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Choice, Count, Serializer, integer_list, text_list
from community_kb.api.views import KbView, Who, operation
from community_kb.moderation import health
from community_kb.moderation.default_findings import defaults_checkup
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.rule_sets import RuleSet

# `settings.py` names this list, to give its enum a name in the schema.
KINDS = list(health.KINDS)


class Health(Serializer):
    impossible = IntegerField()
    forced = IntegerField()
    unmentioned = IntegerField()
    undecided = IntegerField(help_text="Values that there was no time to judge. The counts may be too low.")
    amounts = IntegerField(help_text="Prices and other amounts that sums do not count as they stand.")
    defaults = IntegerField(help_text="Defaults that can never be taken, and conditions that never hold.")
    configurations = Count()


class FindingSearch(Serializer):
    kind = ChoiceField(KINDS, required=False)


class Finding(Serializer):
    kind = ChoiceField(KINDS)
    variable = CharField()
    value = CharField(allow_null=True)
    because = integer_list(allow_null=True, help_text="Null for an unmentioned variable, or if time ran out.")
    tree = text_list(allow_null=True)


class MiscountedAmount(Serializer):
    variable = CharField()
    value = CharField(allow_null=True, help_text="Null if the variable has it, and none of its values.")
    attribute = CharField()
    sentence = CharField(help_text="What is wrong with it.")


class ImpossibleDefault(Serializer):
    sentence = CharField(help_text="What is wrong.")
    variables = text_list(help_text="Those whose default or amount it is.")
    choices = Choice(many=True, help_text="What no valid configuration has together.")


class HealthView(KbView):
    tag = "health"

    @operation(Who.MODERATOR, "get_health", {200: Health}, solves=True)
    def get(self) -> Response:
        """How many findings there are of each kind, as of the latest merge."""
        rule_set = RuleSet.of(self.kb)
        with health.checkup(rule_set) as checkup:
            counts = {kind: len(findings) for kind, findings in checkup.findings.items()}
        defaults = defaults_checkup(rule_set)
        summary = {
            **counts,
            "amounts": len(health.doubtful_amounts_in(self.kb)),
            "defaults": len(defaults.findings),
            "undecided": checkup.undecided + defaults.undecided,
            "configurations": Count(count_of(rule_set)).data,
        }
        return Response(summary)


class FindingsView(KbView):
    tag = "health"

    @operation(
        Who.MODERATOR, "list_health_findings", {200: Finding(many=True)}, query=FindingSearch, solves=True
    )
    def get(self, kind: str = "") -> Response:
        wanted_kinds = [kind] if kind else KINDS
        with health.checkup(RuleSet.of(self.kb)) as checkup:
            findings = []
            for wanted_kind in wanted_kinds:
                findings += checkup.findings[wanted_kind]
            page = self.paginate(findings)
            return self.page_response([_finding_json(finding, checkup) for finding in page])


class MiscountedAmountsView(KbView):
    tag = "health"

    @operation(Who.MODERATOR, "list_miscounted_amounts", {200: MiscountedAmount(many=True)})
    def get(self) -> Response:
        """Prices and other amounts that sums do not count as they stand, such as one that is text."""
        return self.list_response(health.doubtful_amounts_in(self.kb), MiscountedAmount)


class ImpossibleDefaultsView(KbView):
    tag = "health"

    @operation(Who.MODERATOR, "list_impossible_defaults", {200: ImpossibleDefault(many=True)}, solves=True)
    def get(self) -> Response:
        """Defaults that can never be taken, and conditions that never hold, as of the latest merge."""
        return self.list_response(defaults_checkup(RuleSet.of(self.kb)).findings, ImpossibleDefault)


def _finding_json(finding: health.Finding, checkup: health.Checkup) -> dict[str, Any]:
    obstacle = checkup.reasons(finding)
    return {
        "kind": finding.kind,
        "variable": finding.variable,
        "value": finding.value,
        "because": obstacle.rules if obstacle else None,
        "tree": obstacle.tree if obstacle else None,
    }
