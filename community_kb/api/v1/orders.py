"""Orders that were really placed. Moderators see the rows, and contributors the counts."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework.fields import BooleanField, CharField, ChoiceField, DateTimeField, IntegerField
from rest_framework.response import Response

from analysis.vocabulary import Choice
from community_kb.api.errors import Problem
from community_kb.api.fields import (
    Flag,
    Serializer,
    assignment,
    integer_list,
    optional_text,
    text_list,
    username,
    whole_number,
)
from community_kb.api.v1.files import Import, UnknownValue, Upload
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.merging.models import latest_merge
from community_kb.merging.retired_orders import order_counts_with_retired
from community_kb.moderation.decisions import MOST_REASON
from community_kb.orders import models
from community_kb.orders.importing import upload_orders
from community_kb.orders.review import OrderReview, orders_in, reviews_of, unknown_values
from community_kb.orders.uploads import remove_upload, set_aside
from community_kb.proposals.lookup import rule_numbered
from community_kb.transfer.tasks import start_order_import
from community_kb.transfer.uploads import read_upload, safe_name


class OrderCounts(Serializer):
    rows = IntegerField(help_text="The next four add up to this. Orders that are set aside do not count.")
    possible = IntegerField()
    forbidden = IntegerField()
    unknown = IntegerField()
    undecided = IntegerField()
    retired = IntegerField(help_text="Those of the forbidden ones that only a retired value forbids.")


class OrderUpload(Serializer):
    id = IntegerField()
    filename = CharField()
    rows = IntegerField(source="weight", help_text="Weighed by their counts.")
    variables = text_list(help_text="Those that have a column.")
    lists = text_list(
        source="list_headings", help_text="The sections or headings under which it lists options."
    )
    ignored = text_list(help_text="The columns that were left out, and are not stored.")
    uploaded_by = username()
    created_at = DateTimeField()


class NewOrderUpload(OrderUpload):
    warnings = Problem(many=True)


class OrderFilters(Serializer):
    status = ChoiceField(models.OrderStatus.choices, required=False)
    is_set_aside = Flag(required=False, help_text="Gives those that are set aside, and not the others.")
    is_retired = Flag(required=False, help_text="Whether only a retired value forbids them.")
    rule = whole_number(required=False, help_text="Only those that this rule forbids, or would.")


class Order(Serializer):
    id = IntegerField()
    label = CharField(help_text="Its `id` in the file.")  # type: ignore[assignment]
    upload = IntegerField()
    sheet = CharField()
    row = IntegerField()
    count = IntegerField()
    status = ChoiceField(models.OrderStatus.choices)
    is_retired = BooleanField(help_text="Whether it is forbidden only because a value is retired.")
    is_set_aside = BooleanField()
    choices = assignment()
    unknown = assignment(
        help_text="Its values that the variables lack. Listed ones stand under their heading."
    )
    because = integer_list(
        allow_null=True, help_text="Rules that forbid it, none to spare. Null if none is known to."
    )
    decisive = assignment(allow_null=True, help_text="Its values that those rules object to.")
    tree = text_list(allow_null=True, help_text="The parts of the feature tree that are involved.")


class OrderChange(Serializer):
    is_set_aside = BooleanField(help_text="An order that is set aside as a mistake takes no part.")
    reason = optional_text(MOST_REASON)


class OrdersView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "list_orders", {200: Order(many=True)}, query=OrderFilters, solves=True)
    def get(self, rule: int | None = None, **filters: Any) -> Response:
        forbidding_rule = None if rule is None else rule_numbered(self.kb, rule)
        page = self.paginate(orders_in(self.kb, rule=forbidding_rule, **filters))
        reviews = reviews_of(self.kb, page, forbidding_rule)
        return self.page_response([_order_json(review) for review in reviews])

    @operation(Who.MODERATOR, "upload_orders", {201: NewOrderUpload, 200: NewOrderUpload}, body=Upload)
    def post(self, file: UploadedFile) -> Response:
        """Answers once the file is read and stored.

        The same orders under the same name count once, with 200.
        """
        upload, is_new, warnings = upload_orders(
            moderator=self.user, kb=self.kb, filename=safe_name(file.name or ""), data=read_upload(file)
        )
        body = {**OrderUpload(upload).data, "warnings": Problem(warnings, many=True).data}
        return Response(body, 201 if is_new else 200)


class OrderView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "set_order_aside", {200: Order}, body=OrderChange)
    def patch(self, id: int, is_set_aside: bool, reason: str = "") -> Response:
        order = set_aside(
            moderator=self.user, kb=self.kb, order_id=id, is_set_aside=is_set_aside, reason=reason
        )
        [review] = reviews_of(self.kb, [order])
        return Response(_order_json(review))


class SummaryView(KbView):
    tag = "orders"

    @operation(Who.CONTRIBUTOR, "get_order_summary", {200: OrderCounts})
    def get(self) -> Response:
        """By the latest merge."""
        return Response(OrderCounts(order_counts_with_retired(latest_merge(self.kb))).data)


class UnknownValuesView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "list_unknown_values", {200: UnknownValue(many=True)})
    def get(self) -> Response:
        """Values in the orders that their variables lack, the most frequent first."""
        page = self.paginate(unknown_values(self.kb))
        return self.page_response([choice._asdict() | {"orders": count} for choice, count in page])


class OrderImportsView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "preview_orders", {201: Import}, body=Upload)
    def post(self, file: UploadedFile) -> Response:
        """Reads the file for a preview. Follow and confirm it like any other import."""
        job = start_order_import(
            moderator=self.user, kb=self.kb, filename=file.name or "", data=read_upload(file)
        )
        return Response(Import(job).data, 201)


class UploadsView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "list_order_uploads", {200: OrderUpload(many=True)})
    def get(self) -> Response:
        return self.list_response(self.kb.order_uploads.select_related("uploaded_by"), OrderUpload)


class UploadView(KbView):
    tag = "orders"

    @operation(Who.MODERATOR, "remove_order_upload", {204: None})
    def delete(self, id: int) -> Response:
        remove_upload(moderator=self.user, kb=self.kb, upload_id=id)
        return no_content()


def _by_variable(choices: list[Choice]) -> dict[str, str]:
    """Only a list's heading can come twice, with several unknown options. Those are joined."""
    texts: dict[str, str] = {}
    for variable, value in choices:
        texts[variable] = f"{texts[variable]}; {value}" if variable in texts else value
    return texts


def _order_json(review: OrderReview) -> dict[str, Any]:
    order = review.order
    obstacle = review.obstacle
    return {
        "id": order.id,
        "label": order.label,
        "upload": order.upload_id,
        "sheet": order.sheet,
        "row": order.line,
        "count": order.weight,
        "status": order.combination.status,
        "is_retired": review.is_retired,
        "is_set_aside": order.is_set_aside,
        "choices": _by_variable(review.choices),
        "unknown": _by_variable(review.unknown),
        "because": obstacle.rules if obstacle else None,
        "decisive": dict(obstacle.choices) if obstacle else None,
        "tree": obstacle.tree if obstacle else None,
    }
