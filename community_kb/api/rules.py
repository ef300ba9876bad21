"""A rule as JSON, for the many routes that give one."""

from collections.abc import Iterable
from typing import Any

from rest_framework import serializers as s

from community_kb.api.fields import Choice, Flag, Shape, exact, number, numbers, username
from community_kb.api.views import KbView
from community_kb.merging.reasons import Why, known_reasons
from community_kb.proposals import models
from community_kb.proposals.browsing import rule_numbered, votes_of
from community_kb.proposals.models import Standing, Status


class RuleFacts(Shape):
    id = s.IntegerField(source="number", help_text="Its number in the knowledge base.")
    text = s.CharField()
    status = s.ChoiceField(Status.choices)
    standing = s.ChoiceField(Standing.choices, help_text="What its author and the moderators have decided.")
    is_confirmed = s.BooleanField(help_text="Whether a moderator has reviewed the present status.")
    score = s.IntegerField(help_text="Up-votes minus down-votes, on this wording.")
    support = s.IntegerField(help_text="The pooled votes of all wordings with this meaning.")
    idea = s.IntegerField(help_text="The id of the oldest rule with this meaning.")
    label = s.CharField(help_text="Its label in the file that it came from.")  # type: ignore[assignment]
    note = s.CharField()
    author = username()
    created_at = s.DateTimeField()


class Reasons(Shape):
    explanation = s.CharField(source="sentence", help_text="The status in plain words.")
    because = numbers(
        allow_null=True,
        help_text="The rules that imply it or clash with it. Empty if the variables and the tree suffice. "
        "Null for other statuses, and while not known.",
    )
    example = s.CharField(source="verdict.example.name", allow_null=True, help_text="The example at stake.")
    value = Choice(source="verdict.value", allow_null=True, help_text="The value at stake.")
    twin = s.IntegerField(source="verdict.twin", allow_null=True, help_text="The rejected rule it repeats.")
    is_undecided = s.BooleanField(help_text="Whether the merge ran out of time on it.")


class Rule(Reasons, RuleFacts):
    my_vote = s.IntegerField(help_text="1, -1, or 0 for none.")
    revision = s.IntegerField(help_text="The knowledge base's revision when this was read.")


class RuleFilters(Shape):
    q = s.CharField(required=False, max_length=500, help_text="Words in the text or note, a label or an id.")
    status = s.ChoiceField(Status.choices, required=False)
    variable = exact(required=False)
    author = s.CharField(required=False, max_length=150)
    idea = number(required=False)
    unvoted = Flag(required=False, help_text="Only ideas on which you have not voted.")


class RuleView(KbView):
    def rule(self, number: int) -> models.Rule:
        return rule_numbered(self.kb, number)

    def shown(self, rules: Iterable[models.Rule], reasons: dict[int, Why] | None = None) -> list[Any]:
        """The number of queries does not grow with the rules."""
        rules = list(rules)
        whys, votes = reasons or known_reasons(self.kb, rules), votes_of(self.visitor, rules)
        facts, said = RuleFacts(), Reasons()
        return [
            facts.to_representation(rule)
            | said.to_representation(whys[rule.number])
            | {"my_vote": votes.get(rule.id, 0), "revision": self.kb.revision}
            for rule in rules
        ]

    def shown_by_id(self, rules: Iterable[models.Rule]) -> dict[int, Any]:
        return {rule["id"]: rule for rule in self.shown(rules)}

    def shown_now(self, number: int) -> Any:
        """As it stands after a write."""
        self.kb.refresh_from_db()
        return self.shown([self.rule(number)])[0]
