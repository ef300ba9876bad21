"""Votes on a wording, and opinions of an idea. Only an objection says who has voted."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, assignment, optional_text, seen_revision, username
from community_kb.api.v1.rule_json import BaseRuleView, Rule
from community_kb.api.v1.rules import RuleSearch
from community_kb.api.views import Who, no_content, operation
from community_kb.merging.reasons import known_reasons
from community_kb.proposals.browsing import IdeaNumbers, RuleFilter, ideas_of
from community_kb.proposals.lookup import rules_numbered
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.card import card_of
from community_kb.voting.objections import MOST_REASON, object_to, objections_to
from community_kb.voting.queue import Ask, VoteQueue
from community_kb.voting.votes import Opinion, cast_vote, give_opinion

_WORDINGS, _OBJECTIONS = 5, 10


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
    objections = Objection(many=True, help_text=f"The newest {_OBJECTIONS}.")


class Idea(Serializer):
    id = IntegerField(help_text="The id of its oldest wording.")
    support = IntegerField()
    size = IntegerField(help_text="How many wordings it has. `rules/?idea=` lists them all.")
    my_opinion = IntegerField(help_text="What you add to its support: 1, -1 or 0.")
    wordings = Rule(many=True, help_text=f"The best {_WORDINGS} of those that match the filters.")


class RuleToVoteOn(Rule):
    why_vote = CharField()


class MyVoteView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "vote", {200: Rule}, body=Vote)
    def put(self, id: int, **vote: Any) -> Response:
        """Repeating a vote changes nothing."""
        cast_vote(voter=self.user, rule=self.rule(id), **vote)
        return Response(self.shown_now(id))

    @operation(Who.CONTRIBUTOR, "take_vote_back", {204: None})
    def delete(self, id: int) -> Response:
        cast_vote(voter=self.user, rule=self.rule(id), value=0)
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
        rule, choices = self.rule(id), (counter_example or {}).items()
        if not (reason or choices):
            give_opinion(voter=self.user, rule=rule, opinion=Opinion(opinion), revision=revision)
        elif opinion == Opinion.DISAGREE:
            object_to(voter=self.user, rule=rule, reason=reason, counter_example=choices, revision=revision)
        else:
            raise InvalidError("A reason or a counter-example goes with “disagree” only.", "opinion")
        return Response(self.shown_now(id))


class ObjectionsView(BaseRuleView):
    tag = "votes"

    @operation(Who.ANYONE, "list_objections", {200: Objection(many=True)})
    def get(self, id: int) -> Response:
        """To this rule's idea, the newest first."""
        return self.listed(objections_to(self.rule(id)), Objection)


class VoteCardView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "get_vote_card", {200: Card}, solves=True)
    def get(self, id: int) -> Response:
        """What to show someone who is asked whether this rule is true of the product."""
        rule = self.rule(id)
        card = card_of(rule, known_reasons(self.kb, [rule])[id], self.rights)
        shown = {
            "sentence": card.sentence,
            "witness": card.witness and dict(card.witness.choices),
            "orders": card.orders,
            "orders_forbidden": card.orders and card.orders.forbidden,
            "objections": objections_to(rule)[:_OBJECTIONS],
        }
        return Response(Card(shown).data)


class IdeasView(BaseRuleView):
    tag = "votes"

    @operation(Who.ANYONE, "list_ideas", {200: Idea(many=True)}, query=RuleSearch)
    def get(self, order: str, **filters: Any) -> Response:
        """The rules, with those that mean the same taken together."""
        wanted = RuleFilter(**filters)

        def shown(numbers: list[int]) -> list[Any]:
            ideas = ideas_of(self.kb, numbers, self.visitor, _WORDINGS, wanted.wordings(self.kb))
            wordings = self.shown_by_id(rule for idea in ideas for rule in idea.wordings)
            return [
                {
                    "id": idea.number,
                    "support": idea.lead.support,
                    "size": idea.size,
                    "my_opinion": idea.opinion,
                    "wordings": [wordings[rule.number] for rule in idea.wordings],
                }
                for idea in ideas
            ]

        return self.paged(
            IdeaNumbers(wanted.rules(self.kb, self.visitor), order, are_split=wanted.splits_ideas), shown
        )


class NeedsMyVoteView(BaseRuleView):
    tag = "votes"

    @operation(Who.CONTRIBUTOR, "list_rules_needing_my_vote", {200: RuleToVoteOn(many=True)})
    def get(self) -> Response:
        """The oldest wording of each idea on which you have not voted, where a vote matters most first."""

        def shown(page: list[Ask]) -> list[Any]:
            found = self.shown_by_id(rules_numbered(self.kb, [number for number, _ in page]))
            return [found[number] | {"why_vote": matter.value} for number, matter in page]

        return self.paged(VoteQueue(self.kb, self.user), shown)
