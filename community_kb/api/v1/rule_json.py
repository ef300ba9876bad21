"""A rule as JSON, for the many routes that give one."""

from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import (
    Choice,
    Flag,
    Serializer,
    integer_list,
    untrimmed_text,
    username,
    whole_number,
)
from community_kb.api.views import KbView
from community_kb.merging.reasons import Why, known_reasons, with_enforcers
from community_kb.merging.voter_evidence import stored_count
from community_kb.proposals import models
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Standing, Status
from community_kb.runtime.refusals import InvalidError, MissingError
from community_kb.voting.own_votes import stances_of

_AS_STORED = (
    *("text", "label", "note", "sentence", "status", "standing", "is_refuted", "is_confirmed"),
    *("score", "support", "idea", "replaces", "is_retirement"),
)
_Showing = Callable[[list[models.Rule]], list[Any]]


class RuleFacts(Serializer):
    id = IntegerField(source="number", help_text="Its number in the knowledge base.")
    text = CharField()
    status = ChoiceField(Status.choices)
    standing = ChoiceField(Standing.choices, help_text="What its author and the moderators have decided.")
    is_refuted = BooleanField(help_text="Whether it was rejected as false, and not only as unwanted.")
    is_confirmed = BooleanField(help_text="Whether a moderator has reviewed the present status.")
    score = IntegerField(help_text="Up-votes minus down-votes, on this wording.")
    support = IntegerField(help_text="The pooled votes of all wordings with this meaning.")
    idea = IntegerField(help_text="The id of the oldest rule with this meaning.")
    label = CharField(help_text="Its label in the file that it came from.")  # type: ignore[assignment]
    note = CharField()
    sentence = CharField(help_text="What was typed, if that was a sentence. `text` is the strict rule.")
    asked_by = username(help_text="Whoever asked for help with writing it.")
    author = username()
    created_at = DateTimeField()
    replaces = IntegerField(allow_null=True, help_text="The rule that it corrects.")
    is_retirement = BooleanField(help_text="Whether it retires a value.")


class Rule(RuleFacts):
    explanation = CharField(help_text="The status in plain words.")
    because = integer_list(
        allow_null=True,
        help_text="The rules that imply it or clash with it. Empty if the variables and the tree suffice. "
        "Null for other statuses, and while not known.",
    )
    example = CharField(allow_null=True, help_text="The example at stake.")
    value = Choice(allow_null=True, help_text="The value at stake.")
    twin = IntegerField(allow_null=True, help_text="The rejected rule it repeats.")
    revives = IntegerField(allow_null=True, help_text="The refuted rule that it would bring back.")
    replaced_by = IntegerField(allow_null=True, help_text="The correction that has taken its place.")
    orders_forbidden = IntegerField(
        allow_null=True,
        help_text="How many orders it forbids, or would. Null if there are no orders, you may not count "
        "them, or it is not known. A list knows it for held rules and for those that the orders have let in.",
    )
    holds_anyway = BooleanField(
        allow_null=True,
        help_text="Whether the core implies it although it was not admitted. Null if not known.",
    )
    enforced_by = integer_list(
        allow_null=True,
        help_text="If it holds anyway: rules in force that imply it, with none to spare. Otherwise null.",
    )
    is_undecided = BooleanField(help_text="Whether the merge ran out of time on it.")
    my_vote = IntegerField(help_text="1, -1, or 0 for none.")
    revision = IntegerField(help_text="The knowledge base's revision when this was read.")


class RuleFilters(Serializer):
    q = CharField(required=False, max_length=500, help_text="Words in the text or note, a label or an id.")
    status = ChoiceField(Status.choices, required=False)
    variable = untrimmed_text(required=False)
    author = CharField(required=False, max_length=150)
    idea = whole_number(required=False)
    unvoted = Flag(required=False, help_text="Only ideas on which you have not voted.")


class BaseRuleView(KbView):
    def rule(self, number: int) -> models.Rule:
        return rule_numbered(self.kb, number)

    def corrected(self, number: int) -> models.Rule:
        """The rule that a body's `replaces` names."""
        try:
            return self.rule(number)
        except MissingError as error:
            raise InvalidError(str(error), "replaces") from None

    def shown(self, rules: Iterable[models.Rule], reasons: dict[int, Why] | None = None) -> list[Any]:
        """The number of queries does not grow with the rules."""
        rules = list(rules)
        whys = reasons or known_reasons(self.kb, rules)
        stances = stances_of(self.visitor, rules)
        has_orders = self.rights.can_count_orders
        return [
            _as_json(rule, with_enforcers(rule, whys[rule.number]), stances[rule.number], self.kb.revision)
            | {"orders_forbidden": _known_count(rule, whys[rule.number]) if has_orders else None}
            for rule in rules
        ]

    def paged_rules(self, rules: QuerySet[models.Rule], shown: _Showing | None = None) -> Response:
        numbers = rules.values_list("number", flat=True)
        return self.paged(numbers, lambda page: (shown or self.shown)(rules_numbered(self.kb, page)))

    def shown_by_id(self, rules: Iterable[models.Rule]) -> dict[int, Any]:
        return {rule["id"]: rule for rule in self.shown(rules)}

    def shown_now(self, number: int) -> Any:
        """As it stands after a write, which has brought `self.kb` up to date."""
        return self.shown([self.rule(number)])[0]


def _known_count(rule: models.Rule, why: Why) -> int | None:
    return stored_count(rule, why.verdict.orders_forbidden) if why.verdict else None


def _as_json(rule: models.Rule, why: Why, stance: int, revision: int) -> dict[str, Any]:
    """A `Rule`. The serializer would take most of a list's time."""
    verdict = why.verdict
    return {
        "id": rule.number,
        **{name: getattr(rule, name) for name in _AS_STORED},
        "author": rule.author and rule.author.username,
        "asked_by": rule.asked_by and rule.asked_by.username,
        "created_at": rule.created_at,
        "explanation": why.sentence,
        "because": why.because,
        "example": verdict and verdict.example and verdict.example.name,
        "value": verdict and verdict.value and verdict.value._asdict(),
        "twin": verdict and verdict.twin,
        "is_undecided": why.is_undecided,
        "revives": verdict and verdict.revives,
        "replaced_by": verdict.replaced_by if verdict and rule.status == Status.REPLACED else None,
        "holds_anyway": why.holds,
        "enforced_by": why.enforced_by,
        "my_vote": (stance > 0) - (stance < 0),
        "revision": revision,
    }
