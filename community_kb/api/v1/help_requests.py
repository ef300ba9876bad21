"""Requests for help with a sentence that could not be read. To answer one, post a rule with `answers`."""

from rest_framework.fields import CharField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, optional_text, username
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.proposals.help_requests import (
    MOST_REQUEST_CHARACTERS,
    ask_for_help,
    close_request,
    unanswered,
)
from community_kb.proposals.writing import MOST_NOTE


class NewHelpRequest(Serializer):
    text = CharField(max_length=MOST_REQUEST_CHARACTERS)
    note = optional_text(MOST_NOTE)


class HelpRequest(Serializer):
    id = IntegerField()
    text = CharField()
    note = CharField()
    author = username()
    created_at = DateTimeField()


class HelpRequestsView(KbView):
    tag = "helping"

    @operation(Who.ANYONE, "list_help_requests", {200: HelpRequest(many=True)})
    def get(self) -> Response:
        """Those that nobody has answered, the newest first."""
        return self.list_response(unanswered(self.kb), HelpRequest)

    @operation(Who.CONTRIBUTOR, "ask_for_help", {201: HelpRequest}, body=NewHelpRequest)
    def post(self, text: str, note: str = "") -> Response:
        help_request = ask_for_help(author=self.user, kb=self.kb, text=text, note=note)
        return Response(HelpRequest(help_request).data, 201)


class HelpRequestView(KbView):
    tag = "helping"

    @operation(Who.CONTRIBUTOR, "remove_help_request", {204: None})
    def delete(self, id: int) -> Response:
        """For its author or a moderator."""
        close_request(actor=self.user, kb=self.kb, request_id=id)
        return no_content()
