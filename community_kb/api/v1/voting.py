"""Votes on a wording, and opinions of an idea. No answer here names a voter, except in an objection."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, assignment, optional_text, seen_revision, username
from community_kb.api.v1.rule_json import BaseRuleView, Rule
from community_kb.api.v1.rules import RuleSearch
from community_kb.api.views import Who, no_content, operation
from community_kb.merging.reasons import known_reasons
from community_kb.proposals import browsing
from community_kb.proposals.browsing import IdeaNumbers, RuleFilter, ideas_of
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import NO_VOTE
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.card import card_of
from community_kb.voting.objections import MOST_REASON, object_to, objections_to
from community_kb.voting.queue import Ask, VoteQueue
from community_kb.voting.votes import Opinion, cast_vote, give_opinion

_WORDINGS_SHOWN = 5
_OBJECTIONS_SHOWN = 10


class Vote(Serializer):
    value = ChoiceField([1, -1])
    revision = seen_revision()


class NewOpinion(Serializer):
    opinion = ChoiceField([opinion.value for opinion in Opinion])
    reason = optional_text(MOST_REASON, help_text="With `disagree`. It is public, and so then is your vote.")
    counter_example = assignment(
        required=False,
        help_text="With `disagree`: values that the rule forbids and that can be built. Public.",
    )
    revision = seen_revision()


class Objection(Serializer):
    author = username()
    reason = CharField()
    counter_example = assignment()
    created_at = DateTimeField()


class Card(Serializer):
    sentence = CharField(help_text="The witness in plain words, or empty.")
    witness = assignment(allow_null=True, help_text="Values that the rule rules out, with none to spare.")
    orders = CharField(allow_null=True, help_text="What the orders say, in plain words.")
    orders_forbidden = IntegerField(allow_null=True)
    objections = Objection(many=True, help_text=f"The newest {_OBJECTIONS_SHOWN}.")


class Idea(Serializer):
    id = IntegerField(help_text="The id of its oldest wording.")
    support = IntegerField()
    size = IntegerField(help_text="How many wordings it has. `rules/?idea=` lists them all.")
    my_opinion = IntegerField(help_text="What you add to its support: 1, -1 or 0.")
    wordings = Rule(many=True, help_text=f"The best {_WORDINGS_SHOWN} of those that match the filters.")


class RuleToVoteOn(Rule):
    why_vote = CharField()


class MyVoteView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "vote", {200: Rule}, body=Vote)
    def put(self, id: int, value: int, revision: int | None = None) -> Response:
        """Repeating a vote changes nothing."""
        cast_vote(voter=self.user, rule=self.rule(id), value=value, revision=revision)
        return Response(self.fresh_rule_json(id))

    @operation(Who.CONTRIBUTOR, "take_vote_back", {204: None})
    def delete(self, id: int) -> Response:
        cast_vote(voter=self.user, rule=self.rule(id), value=NO_VOTE)
        return no_content()


class MyOpinionView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "give_opinion", {200: Rule}, body=NewOpinion)
    def put(
        self,
        id: int,
        opinion: str,
        revision: int | None = None,
        reason: str = "",
        counter_example: dict[str, str] | None = None,
    ) -> Response:
        """Sets your votes on all the wordings of this rule's idea. `prefer` backs this wording alone."""
        rule = self.rule(id)
        choices = list(counter_example.items()) if counter_example else []
        is_objection = bool(reason or choices)
        if not is_objection:
            give_opinion(voter=self.user, rule=rule, opinion=Opinion(opinion), revision=revision)
        elif opinion == Opinion.DISAGREE:
            object_to(voter=self.user, rule=rule, reason=reason, counter_example=choices, revision=revision)
        else:
            raise InvalidError("A reason or a counter-example goes with “disagree” only.", "opinion")
        return Response(self.fresh_rule_json(id))


class ObjectionsView(BaseRuleView):
    tag = "votes"

    @operation(Who.ANYONE, "list_objections", {200: Objection(many=True)})
    def get(self, id: int) -> Response:
        """To this rule's idea, the newest first."""
        return self.list_response(objections_to(self.rule(id)), Objection)


class VoteCardView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "get_vote_card", {200: Card}, solves=True)
    def get(self, id: int) -> Response:
        """What to show someone who is asked whether this rule is true of the product."""
        rule = self.rule(id)
        why = known_reasons(self.kb, [rule])[id]
        card = card_of(rule, why, self.rights)
        fields = {
            "sentence": card.sentence,
            "witness": dict(card.witness.choices) if card.witness else None,
            "orders": card.orders,
            "orders_forbidden": card.orders.forbidden if card.orders else None,
            "objections": objections_to(rule)[:_OBJECTIONS_SHOWN],
        }
        return Response(Card(fields).data)


class IdeasView(BaseRuleView):
    tag = "votes"

    @operation(Who.ANYONE, "list_ideas", {200: Idea(many=True)}, query=RuleSearch)
    def get(self, order: str, **filters: Any) -> Response:
        """The rules, with those that mean the same taken together."""
        rule_filter = RuleFilter(**filters)
        rules = rule_filter.rules(self.kb, self.visitor)
        numbers = self.paginate(IdeaNumbers(rules, order, are_split=rule_filter.splits_ideas))
        ideas = ideas_of(self.kb, numbers, self.visitor, _WORDINGS_SHOWN, rule_filter.wordings(self.kb))
        # The wordings of all the ideas are read together, so that the number of queries stays fixed.
        wordings = self.rules_json_by_number([rule for idea in ideas for rule in idea.wordings])
        return self.page_response([_idea_json(idea, wordings) for idea in ideas])


class NeedsMyVoteView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "list_rules_needing_my_vote", {200: RuleToVoteOn(many=True)})
    def get(self) -> Response:
        """The oldest wording of each idea on which you have not voted, where a vote matters most first."""
        page: list[Ask] = self.paginate(VoteQueue(self.kb, self.user))
        rules = rules_numbered(self.kb, [ask.idea for ask in page])
        by_number = self.rules_json_by_number(rules)
        return self.page_response([by_number[ask.idea] | {"why_vote": ask.matter.value} for ask in page])


def _idea_json(idea: browsing.Idea, wordings: dict[int, dict[str, Any]]) -> dict[str, Any]:
    return {
        "id": idea.number,
        "support": idea.lead.support,
        "size": idea.size,
        "my_opinion": idea.opinion,
        "wordings": [wordings[rule.number] for rule in idea.wordings],
    }
