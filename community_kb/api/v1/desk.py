"""The moderators' queues, and their decisions."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import CharField, ChoiceField, IntegerField, ListField
from rest_framework.response import Response

from analysis.names import shown
from community_kb.api.fields import (
    Quoted,
    Serializer,
    integer_list,
    optional_text,
    seen_revision,
    text_list,
    whole_number,
)
from community_kb.api.paging import ShortPagination
from community_kb.api.v1.merges import MergeState
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.rule_json import BaseRuleView, Rule, RuleFilters
from community_kb.api.views import Who, operation
from community_kb.merging.worker import state_of
from community_kb.moderation import desk
from community_kb.moderation.actions import Action, actions_for
from community_kb.moderation.decisions import MOST_REASON, decide
from community_kb.moderation.flags import flags_of
from community_kb.moderation.groups import group_sizes, pruned_groups
from community_kb.moderation.previews import preview_action
from community_kb.proposals import models
from community_kb.proposals.browsing import ORDERS
from community_kb.runtime.refusals import InvalidError

_PRUNED_SHOWN = 5
_MOST_LISTED = 1000


class Queue(Serializer):
    queue = ChoiceField(list(desk.QUEUES), source="key")
    total = IntegerField()
    awaiting = IntegerField(help_text="How many of them await review.")


class Desk(Serializer):
    revision = IntegerField()
    queues = Queue(many=True)
    merging = MergeState()


class DeskFilters(RuleFilters):
    queue = ChoiceField(list(desk.QUEUES), required=False)
    review = ChoiceField(["open", "confirmed"], required=False)
    covered_by = CharField(required=False, allow_blank=True, help_text="The `key` of a pruned group.")
    imported_with = whole_number(required=False, help_text="The rules of the same import as this one.")


class DeskSearch(DeskFilters):
    order = ChoiceField(
        list(ORDERS),
        required=False,
        help_text="By default by rank, but held rules by the orders they forbid.",
    )


class DeskRule(Rule):
    flags = text_list(help_text="What a moderator should know of it.")
    actions = ListField(child=ChoiceField(Action.choices), help_text="Those that apply to it now.")


class PrunedGroup(Serializer):
    key = CharField(allow_null=True, help_text="Null while the reasons are being worked out.")
    size = IntegerField()
    covering = Quoted(many=True, allow_null=True)
    pruned = Quoted(many=True, help_text=f"The first {_PRUNED_SHOWN}, by rank.")


class Decision(Serializer):
    action = ChoiceField(Action.choices)
    reason = optional_text(MOST_REASON, help_text="`reject`, `refute` and `discard` need one.")
    revision = seen_revision()


class Selection(DeskFilters):
    def to_internal_value(self, data: Any) -> Any:
        """A misspelt filter would be no filter, and the decision would fall on every rule."""
        for key in sorted(set(data) - set(self.fields)) if isinstance(data, dict) else ():
            raise InvalidError(f"There is no filter {shown(key)}.", "filter")
        return super().to_internal_value(data)


class BulkDecision(Decision):
    rules = ListField(child=whole_number(), required=False, allow_empty=False, max_length=_MOST_LISTED)
    filter = Selection(required=False, help_text="Instead of `rules`. `{}` matches every rule.")


class Decided(Serializer):
    rules = integer_list(help_text="Those acted on, with the other wordings that they carry along.")
    stale = integer_list(help_text="Those left alone, as they have changed since `revision`.")
    refused = text_list(help_text="Why others were left alone.")
    done_already = IntegerField()
    revision = IntegerField()


class DeskView(BaseRuleView):
    tag = "desk"

    @operation(Who.MODERATOR, "get_desk", {200: Desk})
    def get(self) -> Response:
        """What awaits review, and how merging is going. `merges/` has the figures over time."""
        kb = self.kb
        found = {"revision": kb.revision, "queues": desk.queue_sizes(kb), "merging": state_of(kb)}
        return Response(Desk(found).data)


class DeskRulesView(BaseRuleView):
    tag = "desk"

    @operation(Who.MODERATOR, "list_desk_rules", {200: DeskRule(many=True)}, query=DeskSearch)
    def get(self, order: str = "", **filters: Any) -> Response:
        wanted = desk.DeskFilter(**filters)
        rules = wanted.rules(self.kb, self.user)
        ordered = rules.order_by(*ORDERS[order]) if order else wanted.in_order(self.kb, rules)
        return self.paged_rules(ordered, self._flagged)

    def _flagged(self, rules: list[models.Rule]) -> list[Any]:
        found, flags = self.shown_by_id(rules), flags_of(rules)
        return [
            found[rule.number] | {"flags": flags[rule.number].sentences, "actions": actions_for(rule)}
            for rule in rules
        ]


class PrunedGroupsView(BaseRuleView):
    tag = "desk"
    pagination_class = ShortPagination

    @operation(Who.MODERATOR, "list_pruned_groups", {200: PrunedGroup(many=True)}, query=DeskFilters)
    def get(self, **filters: Any) -> Response:
        """Pruned rules, grouped by the rules that cover them. The largest group comes first."""
        pruned = desk.DeskFilter(**filters).rules(self.kb, self.user).filter(status=models.Status.REDUNDANT)
        return self.paged(
            group_sizes(pruned),
            lambda page: PrunedGroup(pruned_groups(self.kb, pruned, page, _PRUNED_SHOWN), many=True).data,
        )


class _BaseDecisionView(BaseRuleView):
    def chosen(self, rules: list[int] | None, filter: dict[str, Any] | None) -> QuerySet[models.Rule]:
        if (rules is None) == (filter is None):
            raise InvalidError("Give either rules or a filter.", "rules")
        if rules is None:
            return desk.DeskFilter(**filter or {}).rules(self.kb, self.user)
        found = self.kb.rules.filter(number__in=rules)
        if missing := set(rules) - set(found.values_list("number", flat=True)):
            raise InvalidError(f"There is no rule {min(missing)}.", "rules")
        return found


class DecisionView(_BaseDecisionView):
    tag = "desk"

    @operation(Who.MODERATOR, "decide_on_rule", {200: Rule}, body=Decision)
    def post(self, id: int, action: str, **rest: Any) -> Response:
        """Repeating a decision changes nothing."""
        rules = self.kb.rules.filter(id=self.rule(id).id)
        decide(moderator=self.user, kb=self.kb, rules=rules, action=Action(action), **rest)
        return Response(self.shown_now(id))


class BulkDecisionView(_BaseDecisionView):
    tag = "desk"

    @operation(Who.MODERATOR, "decide_in_bulk", {200: Decided}, body=BulkDecision)
    def post(self, action: str, rules: Any = None, filter: Any = None, **rest: Any) -> Response:
        """Acts on every rule that it can, and is refused only if each was stale or unsuited."""
        chosen = self.chosen(rules, filter)
        plan = decide(moderator=self.user, kb=self.kb, rules=chosen, action=Action(action), **rest)
        stale = sorted({rule.number for rule in plan.stale})
        return Response(
            Decided(vars(plan) | {"rules": plan.numbers, "stale": stale, "revision": self.kb.revision}).data
        )


class DecisionPreviewView(_BaseDecisionView):
    tag = "desk"

    @operation(Who.MODERATOR, "preview_decision", {200: Preview}, body=BulkDecision, solves=True)
    def post(
        self,
        action: str,
        rules: Any = None,
        filter: Any = None,
        revision: int | None = None,
        reason: str = "",
    ) -> Response:
        """What the same request to `decisions/` would do to the core. Nothing is saved."""
        chosen = self.chosen(rules, filter)
        preview = preview_action(
            moderator=self.user, kb=self.kb, rules=chosen, action=Action(action), revision=revision
        )
        return Response(Preview(preview).data)
