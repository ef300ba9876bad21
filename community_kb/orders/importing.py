"""A file of orders on its way in.

It is read at once, so that the columns that are left out are never stored.
"""

import json
import zlib
from dataclasses import asdict, dataclass
from uuid import UUID

from analysis import InputError, OrderStatus, Problem
from analysis.formats.reading import read_orders
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.orders.reader import OrderFile, OrderRow, OrderSource, orders_in
from analysis.orders import Column, Legend
from analysis.questions.orders import judge_cells
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.merging.models import latest_merge
from community_kb.merging.tasks import merge_soon
from community_kb.merging.warm_solvers import advisor_on
from community_kb.orders.models import OrderUpload
from community_kb.orders.stored_sheets import sheet_as_json, sheet_from_json
from community_kb.orders.uploads import add_orders, digest_of, require_room
from community_kb.runtime.refusals import InvalidError

_SECONDS = 20.0
_UNKNOWN_SHOWN = 20


@dataclass(frozen=True)
class ReadOrders:
    """`version` is that of the vocabulary that the file was read by."""

    file: OrderFile
    version: UUID

    @classmethod
    def of(cls, moderator: User, kb: KnowledgeBase, data: bytes, *, can_ask: bool = False) -> "ReadOrders":
        """Raises `InputError`."""
        spend(moderator, "import")
        require(moderator, kb, Need.MODERATE)
        file = read_orders(data, vocabulary_at(kb.vocabulary_id), interview=Interview(is_lenient=can_ask))
        return cls(file, kb.vocabulary_id)

    def packed(self) -> bytes:
        """If there is a doubt about the file, its sheets are packed in place of what was read from them."""
        file = self.file
        parts: list[object]
        if file.source:
            parts = [list(map(sheet_as_json, file.source.sheets)), list(map(asdict, file.source.warnings))]
        else:
            columns = list(map(asdict, file.columns))
            parts = [columns, file.rows, file.ignored, list(map(asdict, file.warnings))]
        return zlib.compress(json.dumps([str(self.version), *parts]).encode(), 1)

    @classmethod
    def unpacked(cls, data: bytes, interview: Interview) -> "ReadOrders":
        """Packed sheets are read with the `interview`'s answers. Raises `InputError`."""
        version, *parts, stored_warnings = json.loads(zlib.decompress(data))
        warnings = [Problem(**warning) for warning in stored_warnings]
        if len(parts) == 1:
            source = OrderSource(list(map(sheet_from_json, parts[0])), warnings)
            file = orders_in(source, vocabulary_at(UUID(version)), interview)
        else:
            stored_columns, rows, ignored = parts
            columns = [Column(**column) for column in stored_columns]
            file = OrderFile(columns, list(map(OrderRow._make, rows)), ignored, warnings)
        return cls(file, UUID(version))

    def twins_in(self, kb: KnowledgeBase) -> list[str]:
        """The names of the uploads that have these very orders."""
        return list(kb.order_uploads.filter(digest=digest_of(self.file)).values_list("filename", flat=True))

    def add(self, moderator: User, kb: KnowledgeBase, filename: str) -> tuple[OrderUpload, bool]:
        added = add_orders(
            moderator=moderator, kb=kb, file=self.file, filename=filename, version=self.version
        )
        merge_soon(kb)
        return added


def upload_orders(
    *, moderator: User, kb: KnowledgeBase, filename: str, data: bytes
) -> tuple[OrderUpload, bool, list[Problem]]:
    """In one step, with no preview. Gives the upload, whether it is new, and the reader's warnings."""
    try:
        read = ReadOrders.of(moderator, kb, data)
    except InputError as error:
        raise InvalidError.in_text("file", error.problems) from None
    return *read.add(moderator, kb, filename), read.file.warnings


@dataclass(frozen=True)
class OrdersReport:
    """`counts` is by the core as it is now, or `None` if that is from other variables."""

    rows: int
    variables: list[str]
    ignored: list[str]
    counts: dict[str, int] | None
    unknown_values: list[dict[str, object]]
    #: The upload that has these very orders, and whether it has this name too. It is then not added again.
    repeats: str | None
    is_there: bool


def preview_orders(kb: KnowledgeBase, read: ReadOrders, filename: str) -> OrdersReport:
    file, merge = read.file, latest_merge(kb)
    same = read.twins_in(kb)
    if filename not in same:
        require_room(kb, file)
    weights, legend, counts = file.distinct(), Legend(file.columns, vocabulary_at(read.version)), None
    if merge and merge.vocabulary_id == read.version:
        counts = dict.fromkeys(map(str, OrderStatus), 0)
        with advisor_on(merge, _SECONDS) as advisor:
            for cells, status in judge_cells(advisor, legend, list(weights)).items():
                counts[status] += weights[cells]
    unknown = legend.unknown_values(weights.items()).most_common(_UNKNOWN_SHOWN)
    return OrdersReport(
        rows=sum(weights.values()),
        variables=[column.variable for column in file.columns],
        ignored=file.ignored,
        counts=counts,
        unknown_values=[{**choice._asdict(), "orders": count} for choice, count in unknown],
        repeats=same[0] if same else None,
        is_there=filename in same,
    )
