"""Examples that must stay possible, and the health of the rules in force."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from community_kb.api.fields import Shape, assignment, numbers, sentences
from community_kb.api.views import KbView, Who, done, operation
from community_kb.knowledge import models
from community_kb.moderation import health
from community_kb.moderation.editions import Edition
from community_kb.moderation.examples import add_example, remove_example

KINDS = list(health.KINDS)


class NewExample(Shape):
    name = s.CharField(max_length=120)
    choices = assignment()


class Example(Shape):
    id = s.IntegerField()
    name = s.CharField()
    choices = s.SerializerMethodField()

    @extend_schema_field(assignment())
    def get_choices(self, example: models.Example) -> dict[str, str]:
        return dict(example.choices)


class Health(Shape):
    impossible = s.IntegerField()
    forced = s.IntegerField()
    unmentioned = s.IntegerField()
    undecided = s.IntegerField(help_text="Values that there was no time to judge. The counts may be too low.")


class FindingSearch(Shape):
    kind = s.ChoiceField(KINDS, required=False)


class Finding(Shape):
    kind = s.ChoiceField(KINDS)
    variable = s.CharField()
    value = s.CharField(allow_null=True)
    because = numbers(allow_null=True, help_text="Null for an unmentioned variable, or if time ran out.")
    tree = sentences(allow_null=True)


class Examples(KbView):
    @operation(Who.MODERATOR, "list_examples", {200: Example(many=True)})
    def get(self) -> Response:
        return self.listed(self.kb.examples.all(), Example)

    @operation(Who.MODERATOR, "add_example", {201: Example}, body=NewExample)
    def post(self, name: str, choices: dict[str, str]) -> Response:
        """Refused if the feature tree or the locked rules make it impossible."""
        example = add_example(moderator=self.user, kb=self.kb, name=name, choices=choices.items())
        return Response(Example(example).data, 201)


class OneExample(KbView):
    @operation(Who.MODERATOR, "remove_example", {204: None})
    def delete(self, id: int) -> Response:
        remove_example(moderator=self.user, kb=self.kb, example_id=id)
        return done()


class HealthCounts(KbView):
    @operation(Who.MODERATOR, "get_health", {200: Health})
    def get(self) -> Response:
        """How many findings there are of each kind, as of the latest merge."""
        with health.checkup(Edition.of(self.kb)) as checkup:
            counts = {kind: len(findings) for kind, findings in checkup.findings.items()}
        return Response(counts | {"undecided": checkup.undecided})


class Findings(KbView):
    @operation(Who.MODERATOR, "list_health_findings", {200: Finding(many=True)}, query=FindingSearch)
    def get(self, kind: str = "") -> Response:
        with health.checkup(Edition.of(self.kb)) as checkup:
            findings = [found for each in ([kind] if kind else KINDS) for found in checkup.findings[each]]
            return self.paged(findings, lambda page: [_with_reasons(found, checkup) for found in page])


def _with_reasons(finding: health.Finding, checkup: health.Checkup) -> dict[str, Any]:
    obstacle = checkup.reasons(finding)
    return finding._asdict() | {"because": obstacle and obstacle.rules, "tree": obstacle and obstacle.tree}
