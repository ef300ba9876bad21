"""Adding and removing a file of orders, and setting one order aside."""

from collections.abc import Mapping
from hashlib import blake2b
from itertools import chain
from typing import NamedTuple
from uuid import UUID

from django.db.models import F, Sum

from analysis import limits
from analysis.formats.sheets.orders.reader import OrderFile
from analysis.option_lists import OptionList
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.orders.models import Combination, Order, OrderStatus, OrderUpload
from community_kb.runtime.database.queries import insert_rows
from community_kb.runtime.refusals import InvalidError, MissingError


class Added(NamedTuple):
    upload: OrderUpload
    #: False if the same file was there already under the same name.
    is_new: bool


def digest_of(file: OrderFile) -> str:
    """A digest that is the same for files with the same orders. It is stored, so it must not change."""
    digest = blake2b(ascii(file.columns).encode(), digest_size=16)
    for option_list in file.lists:
        digest.update(ascii((option_list.heading, _texts_in(option_list))).encode())
    for row in file.rows:
        digest.update(f"{row.label}\n{row.weight}\n{row.cells}\n".encode())
    return digest.hexdigest()


def _texts_in(option_list: OptionList) -> list[str]:
    """The names as the file has them, which stay the same when an unknown one is added to the product."""
    return [item.text for item in chain.from_iterable(option_list.phrases)]


def require_room(kb: KnowledgeBase, file: OrderFile) -> None:
    """Refuses a file that would take the knowledge base over its limit on rows of orders."""
    stored = kb.order_uploads.aggregate(rows=Sum("row_count", default=0))["rows"]
    if stored + len(file.rows) > limits.ORDERS:
        limit = (
            f"A knowledge base holds at most {limits.ORDERS:,} rows of orders, and this one has {stored:,}."
        )
        raise InvalidError(f"{limit} Remove an upload, or sum up equal orders in a column “count”.", "file")


def add_orders(*, moderator: User, kb: KnowledgeBase, file: OrderFile, filename: str, version: UUID) -> Added:
    """Stores the orders of a file. `version` is that of the vocabulary that the file was read by."""
    digest = digest_of(file)
    weights = file.distinct()
    with changing(kb, moderator, Need.MODERATE) as change:
        if earlier := kb.order_uploads.filter(filename=filename, digest=digest).first():
            return Added(earlier, is_new=False)
        if kb.vocabulary_id != version:
            raise InvalidError(
                "The variables have changed since this file was read. Upload it again.", "file"
            )
        require_room(kb, file)
        upload = OrderUpload(
            kb=kb,
            filename=filename,
            digest=digest,
            ignored=file.ignored,
            row_count=len(file.rows),
            weight=sum(weights.values()),
            uploaded_by=moderator,
        )
        upload.set_columns(file.columns, file.lists)
        upload.save()
        _insert_combinations(upload, weights)
        _insert_orders(upload, file)
        change.record(Act.ORDERS, detail=f"Added {filename}: {upload.weight:,} orders")
    return Added(upload, is_new=True)


def _insert_combinations(upload: OrderUpload, weights: Mapping[str, int]) -> None:
    columns = ["upload_id", "cells", "weight", "status"]
    rows = [(upload.id, cells, weight, OrderStatus.PENDING.value) for cells, weight in weights.items()]
    insert_rows(Combination, columns, rows)


def _insert_orders(upload: OrderUpload, file: OrderFile) -> None:
    combination_of = dict(upload.combinations.values_list("cells", "id"))
    columns = ["upload_id", "combination_id", "sheet", "line", "label", "weight", "is_set_aside"]
    rows = [
        (upload.id, combination_of[row.cells], row.sheet, row.line, row.label, row.weight, False)
        for row in file.rows
    ]
    insert_rows(Order, columns, rows)


def remove_upload(*, moderator: User, kb: KnowledgeBase, upload_id: int) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        upload = kb.order_uploads.filter(id=upload_id).first()
        if upload is None:
            raise MissingError("There is no such upload. It may have been removed already.")
        change.record(Act.ORDERS, detail=f"Removed {upload}: {upload.weight:,} orders")
        upload.delete()


def set_aside(
    *, moderator: User, kb: KnowledgeBase, order_id: int, is_set_aside: bool, reason: str = ""
) -> Order:
    """Sets an order aside as a mistake, so that no merge counts it, or takes it back."""
    with changing(kb, moderator, Need.MODERATE) as change:
        order = Order.objects.filter(upload__kb=kb, id=order_id).select_related("upload").first()
        if order is None:
            raise MissingError("There is no such order. Its upload may have been removed.")
        if order.is_set_aside == is_set_aside:
            return order
        order.is_set_aside = is_set_aside
        order.save(update_fields=["is_set_aside"])
        combination = Combination.objects.filter(id=order.combination_id)
        # Merges pass over a combination without weight, so its status is out of date when it gets some again.
        combination.filter(weight=0).update(status=OrderStatus.PENDING)
        weight_change = -order.weight if is_set_aside else order.weight
        combination.update(weight=F("weight") + weight_change)
        verb = "Set aside" if is_set_aside else "Took back"
        change.record(Act.ORDERS, detail=f"{verb} {order} of {order.upload}", reason=reason)
    return order
