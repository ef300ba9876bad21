"""Reading, proposing, editing and discussing rules."""

from typing import Any

from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from analysis import limits
from analysis.language.english import in_english
from analysis.questions.tallies import tallies
from community_kb.api.fields import (
    Serializer,
    assignment,
    optional_text,
    seen_revision,
    text_list,
    untrimmed_text,
    username,
    whole_number,
)
from community_kb.api.v1.rule_json import BaseRuleView, Rule, RuleFilters
from community_kb.api.views import Who, operation
from community_kb.knowledge.changes import require_background_of
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.merging.reasons import full_reasons
from community_kb.moderation.corrections import correct
from community_kb.proposals import models
from community_kb.proposals.browsing import ORDERS, RuleFilter, rank_of
from community_kb.proposals.comments import MOST_COMMENT, add_comment
from community_kb.proposals.help_requests import answer_request
from community_kb.proposals.history import history_of
from community_kb.proposals.writing import MOST_NOTE, Effect, Written, edit, propose, withdraw
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.card import orders_shown


class RuleSearch(RuleFilters):
    order = ChoiceField(list(ORDERS), default="oldest")


class NewRule(Serializer):
    text = untrimmed_text(
        help_text=f"In the rule language or as a sentence, up to {limits.TYPED_RULE_CHARACTERS:,} characters."
    )
    note = optional_text(MOST_NOTE, help_text="Why it holds.")


class NewProposal(NewRule):
    answers = whole_number(required=False, allow_null=True, help_text="The request for help that it answers.")
    replaces = whole_number(required=False, allow_null=True, help_text="The rule that it corrects.")
    revision = seen_revision()


class RuleChange(NewRule):
    text = untrimmed_text(required=False)
    revision = seen_revision()


class WrittenRule(Rule):
    effect = ChoiceField([effect.value for effect in Effect])


class RuleDetail(Rule):
    reading = CharField(allow_null=True, help_text="In plain English, if it still fits the variables.")
    rank = IntegerField(allow_null=True, help_text="Its place by the votes as they stand, from 1.")
    witness = assignment(allow_null=True, help_text="For a core rule: values that it alone forbids.")
    tallies = text_list(help_text="What its sums come to in the witness, and their limits.")
    tree = text_list(allow_null=True, help_text="The parts of the feature tree that are involved.")
    is_complete = BooleanField(help_text="False if time ran out on the reasons or the witness.")


class Event(Serializer):
    at = DateTimeField()
    actor = username()
    action = CharField(help_text="A moderator's action, or `reworded`, `changed`, `renamed`, `withdraw`.")
    reason = CharField()
    old_text = CharField(allow_null=True)
    new_text = CharField(allow_null=True)


class NewComment(Serializer):
    text = CharField(max_length=MOST_COMMENT)


class Comment(Serializer):
    id = IntegerField()
    author = username()
    text = CharField()
    created_at = DateTimeField()


class BaseWritingView(BaseRuleView):
    def answer(self, written: Written) -> Response:
        status = 201 if written.effect is Effect.PROPOSED else 200
        return Response({**self.shown_now(written.rule.number), "effect": written.effect}, status)

    def correction(self, rule: models.Rule, revision: int | None, **draft: Any) -> Response:
        """A moderator's applies at once, so the background must be the one that its preview had."""
        if revision is not None and self.rights.can_moderate:
            require_background_of(self.kb, revision)
        return self.answer(correct(author=self.user, rule=rule, revision=revision, **draft))


class RulesView(BaseWritingView):
    tag = "rules"

    @operation(Who.ANYONE, "list_rules", {200: Rule(many=True)}, query=RuleSearch)
    def get(self, order: str, **filters: Any) -> Response:
        return self.paged_rules(RuleFilter(**filters).rules(self.kb, self.visitor).order_by(*ORDERS[order]))

    @operation(Who.CONTRIBUTOR, "propose_rule", {201: WrittenRule, 200: WrittenRule}, body=NewProposal)
    def post(
        self,
        replaces: int | None = None,
        answers: int | None = None,
        revision: int | None = None,
        **draft: Any,
    ) -> Response:
        """The very text of an existing rule is a vote for that one, and gives it with 200.

        A moderator's correction is approved at once, so see `corrections/preview/` first.
        """
        if answers is not None and replaces is not None:
            raise InvalidError("A rule is either a correction or an answer.", "answers")
        if answers is not None:
            return self.answer(answer_request(author=self.user, kb=self.kb, request_id=answers, **draft))
        if replaces is not None:
            return self.correction(self.corrected(replaces), revision, **draft)
        return self.answer(propose(author=self.user, kb=self.kb, **draft))


class RuleDetailView(BaseWritingView):
    tag = "rules"

    @operation(Who.ANYONE, "get_rule", {200: RuleDetail}, solves=True)
    def get(self, id: int) -> Response:
        """Unlike a list, this works out any reasons that are not stored yet."""
        rule = self.rule(id)
        why, vocabulary = full_reasons(rule), vocabulary_of(self.kb)
        formula, orders = formula_in(rule.text, vocabulary), orders_shown(rule, why, self.rights)
        more = {
            "reading": formula and in_english(formula, vocabulary),
            "rank": rank_of(rule)[0] if rule.is_live else None,
            "witness": why.witness,
            "tallies": tallies(formula, why.witness, vocabulary) if formula and why.witness else [],
            "tree": why.tree,
            "is_complete": why.complete,
            "orders_forbidden": orders and orders.forbidden,
        }
        return Response(self.shown([rule], {id: why})[0] | more)

    @operation(Who.CONTRIBUTOR, "edit_rule", {200: WrittenRule, 201: WrittenRule}, body=RuleChange)
    def patch(self, id: int, text: str | None = None, **rest: Any) -> Response:
        """For its author or a moderator.

        A new meaning is a new rule, with 201, once others depend on the old one or if another rule has it.
        """
        return self.answer(edit(editor=self.user, rule=self.rule(id), text=text, **rest))


class WithdrawalView(BaseRuleView):
    tag = "rules"

    @operation(Who.CONTRIBUTOR, "withdraw_rule", {200: Rule})
    def post(self, id: int) -> Response:
        """For its author. Once others depend on it, the rule stays and only your vote is taken back."""
        withdraw(author=self.user, rule=self.rule(id))
        return Response(self.shown_now(id))


class HistoryView(BaseRuleView):
    tag = "rules"

    @operation(Who.ANYONE, "list_history", {200: Event(many=True)})
    def get(self, id: int) -> Response:
        """Edits and decisions, oldest first."""
        return self.listed(history_of(self.rule(id)), Event)


class CommentsView(BaseRuleView):
    tag = "rules"

    @operation(Who.ANYONE, "list_comments", {200: Comment(many=True)})
    def get(self, id: int) -> Response:
        return self.listed(self.rule(id).comments.select_related("author"), Comment)

    @operation(Who.CONTRIBUTOR, "add_comment", {201: Comment}, body=NewComment)
    def post(self, id: int, text: str) -> Response:
        return Response(Comment(add_comment(author=self.user, rule=self.rule(id), text=text)).data, 201)
