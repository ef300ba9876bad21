"""Webhooks, and the log of what was sent to them."""

from rest_framework.fields import CharField, ChoiceField, DateTimeField, DictField, IntegerField
from rest_framework.response import Response

from community_kb.api.fields import Serializer
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.notifications.webhooks.models import DeliveryState
from community_kb.notifications.webhooks.services import (
    MOST_URL,
    add_webhook,
    remove_webhook,
    resume_webhook,
    send_test,
    webhook_in,
)


class NewWebhook(Serializer):
    url = CharField(max_length=MOST_URL, help_text="Its host must be one that the operator has listed.")


class Webhook(Serializer):
    id = IntegerField()
    url = CharField()
    created_at = DateTimeField()
    stopped_at = DateTimeField(
        allow_null=True, help_text="When its receiver answered 410. Nothing is sent until it is resumed."
    )


class IssuedWebhook(Webhook):
    secret = CharField()


class Attempt(Serializer):
    at = DateTimeField()
    outcome = CharField()


class Delivery(Serializer):
    id = CharField(source="__str__", help_text="Sent as `webhook-id`.")
    event = DictField()
    state = ChoiceField(DeliveryState.choices)
    attempts = Attempt(many=True)
    due_at = DateTimeField(allow_null=True, help_text="Of the next attempt.")


class WebhooksView(KbView):
    tag = "webhooks"

    @operation(Who.OWNER, "list_webhooks", {200: Webhook(many=True)})
    def get(self) -> Response:
        return self.list_response(self.kb.webhooks.all(), Webhook)

    @operation(Who.OWNER, "add_webhook", {201: IssuedWebhook}, body=NewWebhook)
    def post(self, url: str) -> Response:
        """It hears of each release. The secret is shown this once."""
        webhook = add_webhook(owner=self.user, kb=self.kb, url=url)
        return Response(IssuedWebhook(webhook).data, 201)


class WebhookView(KbView):
    tag = "webhooks"

    @operation(Who.OWNER, "remove_webhook", {204: None})
    def delete(self, id: int) -> Response:
        remove_webhook(owner=self.user, kb=self.kb, webhook_id=id)
        return no_content()


class ResumptionView(KbView):
    tag = "webhooks"

    @operation(Who.OWNER, "resume_webhook", {200: Webhook})
    def post(self, id: int) -> Response:
        """Starts a stopped webhook again. If it has missed the newest release, it is told of that one."""
        webhook = resume_webhook(owner=self.user, kb=self.kb, webhook_id=id)
        return Response(Webhook(webhook).data)


class DeliveriesView(KbView):
    tag = "webhooks"

    @operation(Who.OWNER, "list_deliveries", {200: Delivery(many=True)})
    def get(self, id: int) -> Response:
        """Newest first."""
        webhook = webhook_in(self.kb, id)
        return self.list_response(webhook.deliveries.all(), Delivery)

    @operation(Who.OWNER, "test_webhook", {202: Delivery})
    def post(self, id: int) -> Response:
        """Sends an event of the type `webhook.test`."""
        delivery = send_test(owner=self.user, kb=self.kb, webhook_id=id)
        return Response(Delivery(delivery).data, 202)
