"""The caller's own account, rules, notifications and tokens."""

from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField, SlugField
from rest_framework.response import Response

from community_kb.accounts.models import Digest
from community_kb.accounts.services import create_token, revoke_token, set_digest
from community_kb.api.fields import Flag, Serializer, whole_number
from community_kb.api.v1.rule_json import RuleFacts
from community_kb.api.views import View, Who, no_content, operation
from community_kb.knowledge.access import Need, open_kb
from community_kb.notifications.models import Kind
from community_kb.notifications.services import mark_read, notifications_of
from community_kb.proposals.browsing import rules_by
from community_kb.proposals.models import Status


class AccountChange(Serializer):
    digest = ChoiceField(Digest.choices, required=False, help_text="How often unread news is mailed.")


class Account(Serializer):
    username = CharField()
    email = CharField()
    digest = ChoiceField(Digest.choices)


class MyRuleSearch(Serializer):
    status = ChoiceField(Status.choices, required=False)


class MyRule(RuleFacts):
    kb = CharField(source="kb.slug")


class NotificationSearch(Serializer):
    is_read = Flag(required=False)


class Notification(Serializer):
    id = IntegerField()
    kb = CharField(source="kb.slug")
    rule = IntegerField(allow_null=True)
    release = IntegerField(allow_null=True)
    kind = ChoiceField(Kind.choices)
    text = CharField(source="__str__")
    is_read = BooleanField()
    created_at = DateTimeField()


class ReadMark(Serializer):
    up_to = whole_number(help_text="The `id` of the newest one that you have seen.")


class NewToken(Serializer):
    name = CharField(max_length=100)
    is_read_only = Flag(default=False)
    kb = SlugField(required=False, allow_null=True, help_text="The only knowledge base that it works for.")


class Token(Serializer):
    id = IntegerField()
    name = CharField()
    is_read_only = BooleanField()
    kb = CharField(source="kb.slug", allow_null=True)
    created_at = DateTimeField()
    last_used_at = DateTimeField(allow_null=True, help_text="To within an hour.")


class IssuedToken(Token):
    secret = CharField()


class AccountView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "get_my_account", {200: Account})
    def get(self) -> Response:
        return Response(Account(self.user).data)

    @operation(Who.SIGNED_IN, "change_my_account", {200: Account}, body=AccountChange)
    def patch(self, digest: str = "") -> Response:
        if digest:
            set_digest(user=self.user, digest=digest)
        return Response(Account(self.user).data)


class MyRulesView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "list_my_rules", {200: MyRule(many=True)}, query=MyRuleSearch)
    def get(self, **filters: str) -> Response:
        """In all knowledge bases, newest first."""
        return self.list_response(rules_by(self.user).filter(**filters), MyRule)


class NotificationsView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "list_notifications", {200: Notification(many=True)}, query=NotificationSearch)
    def get(self, **filters: bool) -> Response:
        """Newest first."""
        return self.list_response(notifications_of(self.user).filter(**filters), Notification)


class MarkReadView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "mark_notifications_read", {204: None}, body=ReadMark)
    def post(self, up_to: int) -> Response:
        mark_read(user=self.user, up_to=up_to)
        return no_content()


class TokensView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "list_tokens", {200: Token(many=True)})
    def get(self) -> Response:
        return self.list_response(self.user.tokens.select_related("kb"), Token)

    @operation(Who.SIGNED_IN, "create_token", {201: IssuedToken}, body=NewToken)
    def post(self, name: str, is_read_only: bool, kb: str | None = None) -> Response:
        """The secret is shown this once."""
        kb_id = open_kb(self.user, kb, Need.READ).kb.id if kb else None
        token, secret = create_token(user=self.user, name=name, is_read_only=is_read_only, kb_id=kb_id)
        return Response({**Token(token).data, "secret": secret}, 201)


class TokenView(View):
    tag = "me"

    @operation(Who.SIGNED_IN, "revoke_token", {204: None})
    def delete(self, id: int) -> Response:
        revoke_token(user=self.user, token_id=id)
        return no_content()
