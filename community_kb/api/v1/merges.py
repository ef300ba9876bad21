"""Merges, and what a moderator should know before publishing one."""

from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    DictField,
    FloatField,
    IntegerField,
    SerializerMethodField,
)
from rest_framework.response import Response

from community_kb.api.fields import Quoted, Serializer, integer_list
from community_kb.api.v1.rule_json import BaseRuleView, Rule
from community_kb.api.views import KbView, Who, operation
from community_kb.merging import models
from community_kb.merging.tasks import request_merge
from community_kb.merging.worker import state_of
from community_kb.proposals.models import Status
from community_kb.releases.preview import preview_release
from community_kb.releases.publishing import has_changed_since, unbacked
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import MissingError


class Merge(Serializer):
    id = IntegerField(source="number")
    revision = IntegerField(help_text="It covers every change up to this revision.")
    is_current = SerializerMethodField(
        help_text="False once the knowledge base has changed, or a check differs."
    )
    proven = BooleanField(help_text="False if the solver ran out of time on some rule.")
    counts = DictField(child=IntegerField(), help_text="How many rules have each status that occurs.")
    ideas = IntegerField()
    redundancy = FloatField(help_text="Redundant rules / all rules.")
    checks = IntegerField(allow_null=True, help_text="Solver calls to prune. Null if none was needed.")
    is_short = BooleanField(help_text="Whether it looked only at what had changed.")
    is_checked = BooleanField(help_text="Whether it is whole, or a whole merge has given the same result.")
    seconds = FloatField()
    finished_at = DateTimeField()

    def get_is_current(self, merge: models.Merge) -> bool:
        return not has_changed_since(merge.kb, merge) and not merge.is_wrong


class Progress(Serializer):
    is_running = BooleanField()
    stage = CharField()
    done = IntegerField()
    total = IntegerField(help_text="0 if not known.")


class MergeState(Progress):
    failure = CharField(help_text="Why the last try failed, if it did. The merge before it stands.")
    failed_at = DateTimeField(allow_null=True)


class Dropped(Quoted):
    status = ChoiceField(Status.choices)
    holds_anyway = BooleanField(source="holds", allow_null=True)
    is_changed = BooleanField(help_text="Whether the rule with this id has another meaning by now.")


class ReleasePreview(Serializer):
    previous = IntegerField(source="previous.number", allow_null=True, help_text="The last release.")
    orders_refused = IntegerField(
        source="refused_orders.count",
        help_text="That the last release allowed. With none before, all it forbids.",
    )
    orders_retired = IntegerField(
        source="refused_orders.retired", help_text="Those of them that only a retired value forbids."
    )
    is_complete = BooleanField(source="refused_orders.is_complete", help_text="If false, it may refuse more.")
    thinly_backed = integer_list(
        help_text="Core rules that only their author backs, or that one vote would take out."
    )
    voted_down = integer_list(help_text="One rule of each voted-down or rejected idea that would hold.")
    dropped = Dropped(many=True, help_text="Rules of the last release that have dropped out of force.")


class MergesView(KbView):
    tag = "merges"

    @operation(Who.ANYONE, "list_merges", {200: Merge(many=True)})
    def get(self) -> Response:
        """Newest first."""
        return self.list_response(self.kb.merges.all(), Merge)

    @operation(Who.MODERATOR, "ask_for_merge", {202: MergeState})
    def post(self) -> Response:
        """A whole merge. It is done when the knowledge base is `up_to_date`."""
        request_merge(moderator=self.user, kb=self.kb)
        state = state_of(self.kb)
        return Response(MergeState(state).data, 202)


class LatestMergeView(KbView):
    tag = "merges"

    @operation(Who.ANYONE, "get_latest_merge", {200: Merge})
    def get(self) -> Response:
        """404 until the first merge has ended."""
        merge = RuleSet.of(self.kb).merge
        return Response(Merge(merge).data)


class _BaseMergeView(BaseRuleView):
    def merge(self, number: int) -> models.Merge:
        merge = self.kb.merges.filter(number=number).first()
        if merge is None:
            raise MissingError(f"There is no merge {number}.")
        return merge


class MergeView(_BaseMergeView):
    tag = "merges"

    @operation(Who.ANYONE, "get_merge", {200: Merge})
    def get(self, id: int) -> Response:
        return Response(Merge(self.merge(id)).data)


class UnbackedRulesView(_BaseMergeView):
    tag = "merges"

    @operation(Who.MODERATOR, "list_unbacked_rules", {200: Rule(many=True)})
    def get(self, id: int) -> Response:
        """The merge's core rules that nobody but their author has voted for. Look before you publish."""
        rules = unbacked(self.kb, self.merge(id))
        page = self.paginate(rules)
        return self.page_response(self.rules_json(page))


class ReleasePreviewView(_BaseMergeView):
    tag = "merges"

    @operation(Who.MODERATOR, "preview_release", {200: ReleasePreview}, solves=True)
    def get(self, id: int) -> Response:
        """What a release of this merge would do that you may not want."""
        preview = preview_release(self.kb, self.merge(id))
        return Response(ReleasePreview(preview).data)
