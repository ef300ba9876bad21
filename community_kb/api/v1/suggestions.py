"""Contributors ask for a variable or a value, and moderators answer."""

from rest_framework.fields import CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Flag, Serializer, optional_text, seen_revision, text_list, username
from community_kb.api.v1.variables import new_name, new_values
from community_kb.api.views import KbView, Who, operation
from community_kb.moderation.confirming import Seen
from community_kb.moderation.decisions import MOST_REASON
from community_kb.variables.models import Answer
from community_kb.variables.suggestions import answer, suggest, suggestion_in


class SuggestionSearch(Serializer):
    answer = ChoiceField(Answer.choices, required=False)


class NewSuggestion(Serializer):
    variable = new_name(help_text="A new one, or one that lacks these values.")
    values = new_values()
    note = optional_text(MOST_REASON)


class NewAnswer(Serializer):
    accept = Flag()
    reason = optional_text(MOST_REASON, help_text="Declining needs one.")
    revision = seen_revision()


class Suggestion(Serializer):
    id = IntegerField()
    variable = CharField()
    values = text_list()
    note = CharField()
    author = username()
    created_at = DateTimeField()
    answer = ChoiceField(Answer.choices)
    reason = CharField()


class SuggestionsView(KbView):
    tag = "suggestions"

    @operation(Who.ANYONE, "list_suggestions", {200: Suggestion(many=True)}, query=SuggestionSearch)
    def get(self, **filters: str) -> Response:
        suggestions = self.kb.suggestions.filter(**filters).select_related("author")
        return self.list_response(suggestions, Suggestion)

    @operation(Who.CONTRIBUTOR, "suggest", {201: Suggestion}, body=NewSuggestion)
    def post(self, variable: str, values: list[str], note: str = "") -> Response:
        """If the same is suggested already and still open, you get that one."""
        suggestion = suggest(author=self.user, kb=self.kb, variable=variable, values=values, note=note)
        return Response(Suggestion(suggestion).data, 201)


class AnswerView(KbView):
    tag = "suggestions"

    @operation(Who.MODERATOR, "answer_suggestion", {200: Suggestion}, body=NewAnswer)
    def post(self, id: int, accept: bool, reason: str = "", revision: int | None = None) -> Response:
        suggestion = suggestion_in(self.kb, id)
        seen = Seen(revision=revision)
        answer(moderator=self.user, suggestion=suggestion, accept=accept, reason=reason, seen=seen)
        return Response(Suggestion(suggestion).data)
