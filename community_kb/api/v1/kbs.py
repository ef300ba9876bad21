"""Knowledge bases and their settings."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField, SlugField
from rest_framework.response import Response

from community_kb.api.fields import File, Flag, Serializer, optional_text, untrimmed_text
from community_kb.api.views import KbView, View, Who, no_content, operation
from community_kb.knowledge.access import Need, Rights, require, visible_to
from community_kb.knowledge.models import Role
from community_kb.knowledge.settings import MOST_DESCRIPTION, MOST_QUORUM, Settings, change_settings
from community_kb.operations.archive import archive_of, delete_for_good, set_archived
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.creating import create_from_file, create_from_variables
from community_kb.transfer.uploads import read_upload


class KbSettings(Serializer):
    name = CharField(max_length=120)
    description = optional_text(MOST_DESCRIPTION)
    is_public = Flag(required=False, help_text="Whether those who are not members can see it. At first, yes.")
    is_open = Flag(required=False, help_text="Whether anyone signed in may contribute. At first, yes.")
    quorum = IntegerField(min_value=1, max_value=MOST_QUORUM, required=False)


class NewKb(KbSettings):
    slug = SlugField(max_length=60, required=False, help_text="Made from the name if you give none.")
    file = File(required=False, help_text="A file in any format that can be imported.")
    variables = untrimmed_text(
        required=False, help_text="Instead of a file. One a line, as in `colour: red, green`."
    )


class Kb(Serializer):
    slug = CharField()
    name = CharField()
    description = CharField()
    is_public = BooleanField()
    is_open = BooleanField()
    quorum = IntegerField()
    created_at = DateTimeField()
    revision = IntegerField(help_text="Counts every change to the knowledge base.")
    up_to_date = BooleanField(help_text="Whether the latest merge covers every change.")
    archived_at = DateTimeField(allow_null=True, help_text="If set, only its owners can see it.")


class MyRights(Serializer):
    role = ChoiceField(Role.choices, allow_null=True)
    is_suspended = BooleanField()
    can_contribute = BooleanField()
    can_moderate = BooleanField()


class KbDetail(Kb):
    me = MyRights()


class SettingsChange(KbSettings):
    name = CharField(max_length=120, required=False)


class TypedName(Serializer):
    name = CharField(help_text="The knowledge base's name.")


def kb_detail_json(rights: Rights) -> dict[str, Any]:
    """A `KbDetail`: the knowledge base, and what the caller may do in it."""
    return {**Kb(rights.kb).data, "me": MyRights(rights).data}


class KbsView(View):
    tag = "kbs"

    @operation(Who.ANYONE, "list_knowledge_bases", {200: Kb(many=True)})
    def get(self) -> Response:
        """The public ones, and those of which you are a member."""
        return self.list_response(visible_to(self.visitor), Kb)

    @operation(Who.SIGNED_IN, "create_knowledge_base", {201: KbDetail}, body=NewKb)
    def post(
        self, slug: str = "", file: UploadedFile | None = None, variables: str = "", **settings_fields: Any
    ) -> Response:
        """From a `file` or from typed `variables`. You own it, and its first merge starts at once."""
        if bool(file) == bool(variables):
            raise InvalidError("Send either a file or typed variables.", "file")
        owner = self.user
        settings = Settings(**settings_fields)
        if file:
            data = read_upload(file)
            kb = create_from_file(
                owner=owner, settings=settings, filename=file.name or "", data=data, slug=slug
            )
        else:
            kb = create_from_variables(owner=owner, settings=settings, variables=variables, slug=slug)
        rights = require(owner, kb, Need.READ)
        return Response(kb_detail_json(rights), 201)


class KbDetailView(KbView):
    tag = "kbs"

    @operation(Who.ANYONE, "get_knowledge_base", {200: KbDetail})
    def get(self) -> Response:
        return Response(kb_detail_json(self.rights))

    @operation(Who.OWNER, "change_settings", {200: KbDetail}, body=SettingsChange)
    def patch(self, **changes: Any) -> Response:
        change_settings(owner=self.user, kb=self.kb, **changes)
        return Response(kb_detail_json(self.rights))

    @operation(Who.ARCHIVER, "archive_knowledge_base", {204: None})
    def delete(self) -> Response:
        """It is gone for everyone but its owners, who can restore it for 30 days. Then it is deleted."""
        set_archived(owner=self.user, kb=self.kb, is_archived=True)
        return no_content()


class RestorationView(KbView):
    tag = "kbs"

    @operation(Who.ARCHIVER, "restore_knowledge_base", {200: KbDetail})
    def post(self) -> Response:
        set_archived(owner=self.user, kb=self.kb, is_archived=False)
        return Response(kb_detail_json(self.rights))


class DeletionView(KbView):
    tag = "kbs"

    @operation(Who.ARCHIVER, "delete_knowledge_base", {204: None}, body=TypedName)
    def post(self, name: str) -> Response:
        """Deletes an archived knowledge base for good, with its releases."""
        delete_for_good(owner=self.user, kb=self.kb, name=name)
        return no_content()


class MyArchiveView(View):
    tag = "kbs"

    @operation(Who.SIGNED_IN, "list_my_archive", {200: Kb(many=True)})
    def get(self) -> Response:
        return self.list_response(archive_of(self.user), Kb)
