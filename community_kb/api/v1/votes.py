"""Votes on a wording, and opinions of an idea. Nothing here says who else has voted."""

from typing import Any

from rest_framework import serializers as s
from rest_framework.response import Response

from community_kb.api.fields import Shape, seen_revision
from community_kb.api.rules import Rule, RuleView
from community_kb.api.v1.rules import RuleSearch
from community_kb.api.views import Who, done, operation
from community_kb.proposals.browsing import WHY_VOTE, IdeaNumbers, RuleFilter, ideas_of, needing_votes
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.voting import Opinion, cast_vote, give_opinion

_WORDINGS = 5


class Vote(Shape):
    value = s.ChoiceField([1, -1])
    revision = seen_revision()


class NewOpinion(Shape):
    opinion = s.ChoiceField([opinion.value for opinion in Opinion])
    revision = seen_revision()


class Idea(Shape):
    id = s.IntegerField(help_text="The id of its oldest wording.")
    support = s.IntegerField()
    size = s.IntegerField(help_text="How many wordings it has. `rules/?idea=` lists them all.")
    my_opinion = s.IntegerField(help_text="What you add to its support: 1, -1 or 0.")
    wordings = Rule(many=True, help_text=f"The best {_WORDINGS} of those that match the filters.")


class RuleToVoteOn(Rule):
    why_vote = s.CharField()


class MyVote(RuleView):
    @operation(Who.CONTRIBUTOR, "vote", {200: Rule}, body=Vote)
    def put(self, id: int, **vote: Any) -> Response:
        """Repeating a vote changes nothing."""
        cast_vote(voter=self.user, rule=self.rule(id), **vote)
        return Response(self.shown_now(id))

    @operation(Who.CONTRIBUTOR, "take_vote_back", {204: None})
    def delete(self, id: int) -> Response:
        cast_vote(voter=self.user, rule=self.rule(id), value=0)
        return done()


class MyOpinion(RuleView):
    @operation(Who.CONTRIBUTOR, "give_opinion", {200: Rule}, body=NewOpinion)
    def put(self, id: int, opinion: str, revision: int | None = None) -> Response:
        """Sets your votes on all the wordings of this rule's idea. `prefer` backs this wording alone."""
        give_opinion(voter=self.user, rule=self.rule(id), opinion=Opinion(opinion), revision=revision)
        return Response(self.shown_now(id))


class Ideas(RuleView):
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


class NeedsMyVote(RuleView):
    @operation(Who.CONTRIBUTOR, "list_rules_needing_my_vote", {200: RuleToVoteOn(many=True)})
    def get(self) -> Response:
        """The oldest wording of each idea on which you have not voted, where a vote matters most first."""

        def shown(page: list[tuple[int, int]]) -> list[Any]:
            found = self.shown_by_id(rules_numbered(self.kb, [number for number, _ in page]))
            return [found[number] | {"why_vote": WHY_VOTE[urgency]} for number, urgency in page]

        return self.paged(needing_votes(self.kb, self.user), shown)
