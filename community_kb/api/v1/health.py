"""The health of the rules in force."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Count, Serializer, integer_list, text_list
from community_kb.api.views import KbView, Who, operation
from community_kb.moderation import health
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.rule_sets import RuleSet

KINDS = list(health.KINDS)


class Health(Serializer):
    impossible = IntegerField()
    forced = IntegerField()
    unmentioned = IntegerField()
    undecided = IntegerField(help_text="Values that there was no time to judge. The counts may be too low.")
    amounts = IntegerField(help_text="Prices and other amounts that sums do not count as they stand.")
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


class HealthView(KbView):
    tag = "health"

    @operation(Who.MODERATOR, "get_health", {200: Health}, solves=True)
    def get(self) -> Response:
        """How many findings there are of each kind, as of the latest merge."""
        rule_set = RuleSet.of(self.kb)
        with health.checkup(rule_set) as checkup:
            counts = {kind: len(findings) for kind, findings in checkup.findings.items()}
        counts["amounts"] = len(health.doubtful_amounts_in(self.kb))
        return Response(
            counts | {"undecided": checkup.undecided, "configurations": Count(count_of(rule_set)).data}
        )


class FindingsView(KbView):
    tag = "health"

    @operation(
        Who.MODERATOR, "list_health_findings", {200: Finding(many=True)}, query=FindingSearch, solves=True
    )
    def get(self, kind: str = "") -> Response:
        with health.checkup(RuleSet.of(self.kb)) as checkup:
            findings = [found for each in ([kind] if kind else KINDS) for found in checkup.findings[each]]
            return self.paged(findings, lambda page: [_with_reasons(found, checkup) for found in page])


class MiscountedAmountsView(KbView):
    tag = "health"

    @operation(Who.MODERATOR, "list_miscounted_amounts", {200: MiscountedAmount(many=True)})
    def get(self) -> Response:
        """Prices and other amounts that sums do not count as they stand, such as one that is text."""
        return self.listed(health.doubtful_amounts_in(self.kb), MiscountedAmount)


def _with_reasons(finding: health.Finding, checkup: health.Checkup) -> dict[str, Any]:
    obstacle = checkup.reasons(finding)
    return finding._asdict() | {"because": obstacle and obstacle.rules, "tree": obstacle and obstacle.tree}
