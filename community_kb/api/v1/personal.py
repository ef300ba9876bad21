"""Exporting the caller's personal data, and deleting their account."""

from drf_spectacular.types import OpenApiTypes
from rest_framework.fields import CharField
from rest_framework.response import Response

from community_kb.api.fields import Serializer
from community_kb.api.views import View, Who, no_content, operation
from community_kb.people.forgetting import delete_account
from community_kb.people.personal_data import export_account
from community_kb.runtime.refusals import InvalidError


class Deletion(Serializer):
    username = CharField(help_text="Your own, to show that you mean it.")


class MyDataView(View):
    tag = "personal"

    @operation(Who.SIGNED_IN, "export_my_data", {200: OpenApiTypes.OBJECT})
    def get(self) -> Response:
        """Your account, and a list of each kind of thing that you have written or done."""
        return Response(export_account(self.user))


class MyDeletionView(View):
    tag = "personal"

    @operation(Who.SIGNED_IN, "delete_my_account", {204: None}, body=Deletion)
    def post(self, username: str) -> Response:
        """It cannot be undone. Your rules, comments and votes stay, without your name."""
        if username != self.user.username:
            raise InvalidError(f"That is not your user name, which is {self.user}.", "username")
        delete_account(user=self.user)
        return no_content()
