"""Knowledge bases and their settings."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework import serializers as s
from rest_framework.response import Response

from community_kb.api.fields import File, Flag, Shape, exact, prose
from community_kb.api.views import KbView, View, Who, done, operation
from community_kb.knowledge.access import Need, Rights, require, visible_to
from community_kb.knowledge.models import Role
from community_kb.knowledge.settings import MOST_DESCRIPTION, MOST_QUORUM, Settings, change_settings
from community_kb.operations.archive import archive_of, delete_for_good, set_archived
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.creating import create_from_file, create_from_variables
from community_kb.transfer.jobs import read_upload


class KbSettings(Shape):
    name = s.CharField(max_length=120)
    description = prose(MOST_DESCRIPTION)
    is_public = Flag(required=False, help_text="Whether those who are not members can see it. At first, yes.")
    is_open = Flag(required=False, help_text="Whether anyone signed in may contribute. At first, yes.")
    quorum = s.IntegerField(min_value=1, max_value=MOST_QUORUM, required=False)


class NewKb(KbSettings):
    slug = s.SlugField(max_length=60, required=False, help_text="Made from the name if you give none.")
    file = File(required=False, help_text="A file in any format that can be imported.")
    variables = exact(required=False, help_text="Instead of a file. One a line, as in `colour: red, green`.")


class Kb(Shape):
    slug = s.CharField()
    name = s.CharField()
    description = s.CharField()
    is_public = s.BooleanField()
    is_open = s.BooleanField()
    quorum = s.IntegerField()
    created_at = s.DateTimeField()
    revision = s.IntegerField(help_text="Counts every change to the knowledge base.")
    up_to_date = s.BooleanField(help_text="Whether the latest merge covers every change.")
    archived_at = s.DateTimeField(allow_null=True, help_text="If set, only its owners can see it.")


class MyRights(Shape):
    role = s.ChoiceField(Role.choices, allow_null=True)
    is_suspended = s.BooleanField()
    can_contribute = s.BooleanField()
    can_moderate = s.BooleanField()


class KbDetail(Kb):
    me = MyRights()


def detail_of(rights: Rights) -> Any:
    return {**Kb(rights.kb).data, "me": MyRights(rights).data}


class Kbs(View):
    tag = "kbs"

    @operation(Who.ANYONE, "list_knowledge_bases", {200: Kb(many=True)})
    def get(self) -> Response:
        """The public ones, and those of which you are a member."""
        return self.listed(visible_to(self.visitor), Kb)

    @operation(Who.SIGNED_IN, "create_knowledge_base", {201: KbDetail}, body=NewKb)
    def post(
        self, slug: str = "", file: UploadedFile | None = None, variables: str = "", **chosen: Any
    ) -> Response:
        """From a `file` or from typed `variables`. You own it, and its first merge starts at once."""
        if bool(file) == bool(variables):
            raise InvalidError("Send either a file or typed variables.", "file")
        owner, settings = self.user, Settings(**chosen)
        if file:
            name, data = file.name or "", read_upload(file)
            kb = create_from_file(owner=owner, settings=settings, filename=name, data=data, slug=slug)
        else:
            kb = create_from_variables(owner=owner, settings=settings, variables=variables, slug=slug)
        return Response(detail_of(require(owner, kb, Need.READ)), 201)


class SettingsChange(KbSettings):
    name = s.CharField(max_length=120, required=False)


class OneKb(KbView):
    tag = "kbs"

    @operation(Who.ANYONE, "get_knowledge_base", {200: KbDetail})
    def get(self) -> Response:
        return Response(detail_of(self.rights))

    @operation(Who.OWNER, "change_settings", {200: KbDetail}, body=SettingsChange)
    def patch(self, **wanted: Any) -> Response:
        change_settings(owner=self.user, kb=self.kb, **wanted)
        return Response(detail_of(self.rights))

    @operation(Who.ARCHIVER, "archive_knowledge_base", {204: None})
    def delete(self) -> Response:
        """It is gone for everyone but its owners, who can restore it for 30 days. Then it is deleted."""
        set_archived(owner=self.user, kb=self.kb, is_archived=True)
        return done()


class Restoration(KbView):
    tag = "kbs"

    @operation(Who.ARCHIVER, "restore_knowledge_base", {200: KbDetail})
    def post(self) -> Response:
        set_archived(owner=self.user, kb=self.kb, is_archived=False)
        return Response(detail_of(self.rights))


class TypedName(Shape):
    name = s.CharField(help_text="The knowledge base's name.")


class Deletion(KbView):
    tag = "kbs"

    @operation(Who.ARCHIVER, "delete_knowledge_base", {204: None}, body=TypedName)
    def post(self, name: str) -> Response:
        """Deletes an archived knowledge base for good, with its releases."""
        delete_for_good(owner=self.user, kb=self.kb, name=name)
        return done()


class MyArchive(View):
    tag = "kbs"

    @operation(Who.SIGNED_IN, "list_my_archive", {200: Kb(many=True)})
    def get(self) -> Response:
        return self.listed(archive_of(self.user), Kb)
