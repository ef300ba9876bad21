"""Members, suspensions, invitations, and the audit log."""

from typing import Any

from django.urls import reverse
from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, username, whole_number
from community_kb.api.v1.kbs import KbDetail, kb_detail_json
from community_kb.api.views import KbView, View, Who, no_content, operation
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.audit import audit_log
from community_kb.knowledge.models import Act, Role
from community_kb.moderation.decisions import MOST_REASON
from community_kb.people import directory, invitations, roles, suspensions


class PeopleSearch(Serializer):
    q = CharField(required=False, max_length=150, help_text="Part of a user name.")


class Person(Serializer):
    username = CharField()
    role = ChoiceField(Role.choices, allow_null=True, help_text="Null for someone who is no member.")
    is_suspended = BooleanField()
    rule_count = IntegerField()


class NewRole(Serializer):
    role = ChoiceField(Role.choices)


class NewSuspension(Serializer):
    reason = CharField(max_length=MOST_REASON)


class Invitation(Serializer):
    id = IntegerField()
    role = ChoiceField(Role.choices)
    created_by = CharField()
    expires_at = DateTimeField()


class Secret(Serializer):
    secret = CharField()


class IssuedInvitation(Secret, Invitation):
    link = CharField(help_text="The page that accepts it.")


class AuditSearch(Serializer):
    action = ChoiceField(Act.choices, required=False, help_text="Without it, everyday acts are left out.")
    actor = CharField(required=False, max_length=150)
    rule = whole_number(required=False)
    q = CharField(required=False, max_length=500, help_text="Part of the detail or the reason.")


class AuditEntry(Serializer):
    id = IntegerField()
    at = DateTimeField()
    actor = username()
    action = ChoiceField(Act.choices)
    rule = IntegerField(allow_null=True)
    subject = username(help_text="The person acted on.")
    detail = CharField()
    reason = CharField()


class PeopleView(KbView):
    tag = "people"

    @operation(Who.MODERATOR, "list_people", {200: Person(many=True)}, query=PeopleSearch)
    def get(self, q: str = "") -> Response:
        """Members, and all who have proposed, voted or been suspended."""
        page = self.paginate(directory.people_of(self.kb, q))
        participants = directory.participants(self.kb, page)
        return self.page_response(Person(participants, many=True).data)


class _BasePersonView(KbView):
    def person_response(self, username: str) -> Response:
        [participant] = directory.participants(self.kb, [username])
        return Response(Person(participant).data)


class MembershipView(_BasePersonView):
    tag = "people"

    @operation(Who.MODERATOR, "set_role", {200: Person}, body=NewRole)
    def put(self, username: str, role: str) -> Response:
        """Only an owner can make or unmake moderators and owners."""
        person = directory.person_named(username)
        roles.set_role(actor=self.user, kb=self.kb, person=person, role=Role(role))
        return self.person_response(username)

    @operation(Who.SIGNED_IN, "end_membership", {204: None})
    def delete(self, username: str) -> Response:
        """Anyone may leave. Removing someone else takes the right to set their role."""
        if username != self.user.username:
            require(self.user, self.kb, Need.MODERATE)
        person = directory.person_named(username)
        roles.set_role(actor=self.user, kb=self.kb, person=person, role=None)
        return no_content()


class SuspensionView(_BasePersonView):
    tag = "people"

    @operation(Who.MODERATOR, "suspend", {200: Person}, body=NewSuspension)
    def put(self, username: str, reason: str) -> Response:
        """They can no longer contribute, and their votes leave the ranking."""
        person = directory.person_named(username)
        suspensions.suspend(moderator=self.user, kb=self.kb, person=person, reason=reason)
        return self.person_response(username)

    @operation(Who.MODERATOR, "reinstate", {204: None})
    def delete(self, username: str) -> Response:
        person = directory.person_named(username)
        suspensions.reinstate(moderator=self.user, kb=self.kb, person=person)
        return no_content()


class InvitationsView(KbView):
    tag = "people"

    @operation(Who.MODERATOR, "list_invitations", {200: Invitation(many=True)})
    def get(self) -> Response:
        return self.list_response(invitations.open_invitations(self.kb), Invitation)

    @operation(Who.MODERATOR, "invite", {201: IssuedInvitation}, body=NewRole)
    def post(self, role: str) -> Response:
        """Whoever has the secret can join until it expires. It is shown this once."""
        invitation, secret = invitations.invite(moderator=self.user, kb=self.kb, role=Role(role))
        link = self.request.build_absolute_uri(reverse("join", args=[secret]))
        return Response({**Invitation(invitation).data, "secret": secret, "link": link}, 201)


class InvitationView(KbView):
    tag = "people"

    @operation(Who.MODERATOR, "revoke_invitation", {204: None})
    def delete(self, id: int) -> Response:
        invitations.revoke_invitation(moderator=self.user, kb=self.kb, invitation_id=id)
        return no_content()


class AcceptInvitationView(View):
    tag = "people"

    @operation(Who.SIGNED_IN, "accept_invitation", {200: KbDetail}, body=Secret)
    def post(self, secret: str) -> Response:
        kb = invitations.accept_invitation(person=self.user, secret=secret)
        rights = require(self.user, kb, Need.READ)
        return Response(kb_detail_json(rights))


class AuditLogView(KbView):
    tag = "people"

    @operation(Who.MODERATOR, "list_audit_entries", {200: AuditEntry(many=True)}, query=AuditSearch)
    def get(self, **filters: Any) -> Response:
        """Newest first."""
        return self.list_response(audit_log(self.kb, **filters), AuditEntry)
