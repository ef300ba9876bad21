"""Contributors ask for a variable or a value, and moderators answer."""

from typing import Any

from rest_framework import serializers as s
from rest_framework.response import Response

from community_kb.api.fields import Flag, Shape, prose, seen_revision, sentences, username
from community_kb.api.v1.variables import new_name, new_values
from community_kb.api.views import KbView, Who, operation
from community_kb.moderation.confirming import Seen
from community_kb.moderation.decisions import MOST_REASON
from community_kb.variables.models import Answer
from community_kb.variables.suggestions import answer, suggest, suggestion_in


class SuggestionSearch(Shape):
    answer = s.ChoiceField(Answer.choices, required=False)


class NewSuggestion(Shape):
    variable = new_name(help_text="A new one, or one that lacks these values.")
    values = new_values()
    note = prose(MOST_REASON)


class NewAnswer(Shape):
    accept = Flag()
    reason = prose(MOST_REASON, help_text="Declining needs one.")
    revision = seen_revision()


class Suggestion(Shape):
    id = s.IntegerField()
    variable = s.CharField()
    values = sentences()
    note = s.CharField()
    author = username()
    created_at = s.DateTimeField()
    answer = s.ChoiceField(Answer.choices)
    reason = s.CharField()


class Suggestions(KbView):
    tag = "suggestions"

    @operation(Who.ANYONE, "list_suggestions", {200: Suggestion(many=True)}, query=SuggestionSearch)
    def get(self, **filters: str) -> Response:
        return self.listed(self.kb.suggestions.filter(**filters).select_related("author"), Suggestion)

    @operation(Who.CONTRIBUTOR, "suggest", {201: Suggestion}, body=NewSuggestion)
    def post(self, **wanted: Any) -> Response:
        """If the same is suggested already and still open, you get that one."""
        return Response(Suggestion(suggest(author=self.user, kb=self.kb, **wanted)).data, 201)


class Answering(KbView):
    tag = "suggestions"

    @operation(Who.MODERATOR, "answer_suggestion", {200: Suggestion}, body=NewAnswer)
    def post(self, id: int, revision: int | None = None, **given: Any) -> Response:
        suggestion = suggestion_in(self.kb, id)
        answer(moderator=self.user, suggestion=suggestion, seen=Seen(revision=revision), **given)
        return Response(Suggestion(suggestion).data)
