"""Reads a file of orders, keeps it while a moderator looks at a preview, and then adds it.

The file is read as soon as it arrives, so that the columns that are left out are never stored.
"""

import json
import zlib
from dataclasses import asdict, dataclass
from typing import NamedTuple
from uuid import UUID

from analysis import InputError, OrderStatus, Problem
from analysis.formats.reading import read_orders
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.orders.reader import OrderFile, OrderRow, OrderSource, orders_in
from analysis.orders import Legend
from analysis.questions.orders import judge_cells
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.retired_orders import advisor_without_retirements, has_retirements
from community_kb.merging.tasks import merge_soon
from community_kb.merging.warm_solvers import advisor_on
from community_kb.orders.models import OrderUpload
from community_kb.orders.stored_columns import columns_among, lists_among
from community_kb.orders.stored_sheets import sheet_as_json, sheet_from_json
from community_kb.orders.uploads import Added, add_orders, digest_of, require_room
from community_kb.runtime.refusals import InvalidError

_SECONDS = 20.0
_MOST_UNKNOWN_VALUES_SHOWN = 20


@dataclass(frozen=True)
class ReadOrders:
    """A file of orders that has been read, with the version of the vocabulary that it was read by."""

    file: OrderFile
    version: UUID

    @classmethod
    def of(cls, moderator: User, kb: KnowledgeBase, data: bytes, *, can_ask: bool = False) -> "ReadOrders":
        """Reads a file, or raises `InputError`. With `can_ask`, a doubt is kept as a question for later."""
        spend(moderator, "import")
        require(moderator, kb, Need.MODERATE)
        file = read_orders(data, vocabulary_at(kb.vocabulary_id), interview=Interview(is_lenient=can_ask))
        return cls(file, kb.vocabulary_id)

    def packed(self) -> bytes:
        """Packs the file as a compressed JSON list, for storing until the moderator confirms it.

        The list is `[version, columns, rows, ignored, warnings]`. If there is a doubt about the file, it must
        be read again with the answers, so the list is `[version, sheets, warnings]`.
        """
        file = self.file
        stored: list[object]
        if file.source:
            sheets = [sheet_as_json(sheet) for sheet in file.source.sheets]
            warnings = [asdict(warning) for warning in file.source.warnings]
            stored = [str(self.version), sheets, warnings]
        else:
            columns = [*map(asdict, file.columns), *map(asdict, file.lists)]
            warnings = [asdict(warning) for warning in file.warnings]
            stored = [str(self.version), columns, file.rows, file.ignored, warnings]
        return zlib.compress(json.dumps(stored).encode(), zlib.Z_BEST_SPEED)

    @classmethod
    def unpacked(cls, data: bytes, interview: Interview) -> "ReadOrders":
        """Undoes `packed`. Sheets are read with the interview's answers, which may raise `InputError`."""
        stored_version, *content, stored_warnings = json.loads(zlib.decompress(data))
        version = UUID(stored_version)
        warnings = [Problem(**warning) for warning in stored_warnings]
        if len(content) == 1:
            [stored_sheets] = content
            sheets = [sheet_from_json(sheet) for sheet in stored_sheets]
            file = orders_in(OrderSource(sheets, warnings), vocabulary_at(version), interview)
        else:
            stored_columns, stored_rows, ignored = content
            rows = [OrderRow._make(row) for row in stored_rows]
            file = OrderFile(
                columns_among(stored_columns), rows, ignored, warnings, lists=lists_among(stored_columns)
            )
        return cls(file, version)

    def same_uploads_in(self, kb: KnowledgeBase) -> list[str]:
        """The filenames of the uploads that have these very orders."""
        uploads = kb.order_uploads.filter(digest=digest_of(self.file))
        return list(uploads.values_list("filename", flat=True))

    def add(self, moderator: User, kb: KnowledgeBase, filename: str) -> Added:
        """Stores the orders, and asks for a merge to judge them."""
        added = add_orders(
            moderator=moderator, kb=kb, file=self.file, filename=filename, version=self.version
        )
        merge_soon(kb)
        return added


class Uploaded(NamedTuple):
    upload: OrderUpload
    is_new: bool
    warnings: list[Problem]


def upload_orders(*, moderator: User, kb: KnowledgeBase, filename: str, data: bytes) -> Uploaded:
    """Reads a file and adds its orders in one step, with no preview."""
    try:
        orders = ReadOrders.of(moderator, kb, data)
    except InputError as error:
        raise InvalidError.in_text("file", error.problems) from None
    upload, is_new = orders.add(moderator, kb, filename)
    return Uploaded(upload, is_new, orders.file.warnings)


@dataclass(frozen=True)
class OrdersReport:
    """The preview of a file of orders. It is stored as JSON, and the API gives it under these names."""

    #: The number of orders. A row with a count stands for that many.
    rows: int
    variables: list[str]
    #: The headings of the columns that are left out.
    ignored: list[str]
    #: How many orders would have each status. It is `None` unless the latest merge has these variables.
    counts: dict[str, int] | None
    unknown_values: list[dict[str, object]]
    #: The name of an upload that has these very orders.
    repeats: str | None
    #: Whether such an upload has this file's name too. The file is then not added again.
    is_there: bool
    #: The lists of options, each by its section or its heading.
    lists: list[str]
    #: How many of the forbidden orders would be possible if no value were retired.
    retired: int


def preview_orders(kb: KnowledgeBase, read: ReadOrders, filename: str) -> OrdersReport:
    file = read.file
    merge = latest_merge(kb)
    earlier_filenames = read.same_uploads_in(kb)
    is_there = filename in earlier_filenames
    if not is_there:
        require_room(kb, file)
    weights = file.distinct()
    legend = Legend(file.columns, vocabulary_at(read.version), file.lists)
    counts = None
    retired = 0
    if merge and merge.vocabulary_id == read.version:
        with advisor_on(merge, _SECONDS) as advisor:
            statuses = judge_cells(advisor, legend, list(weights))
        counts = _counts_by_status(statuses, weights)
        retired = sum(weights[cells] for cells in _only_retired(merge, legend, statuses))
    unknown = legend.unknown_values(weights.items()).most_common(_MOST_UNKNOWN_VALUES_SHOWN)
    return OrdersReport(
        rows=sum(weights.values()),
        variables=[column.variable for column in file.columns],
        ignored=file.ignored,
        counts=counts,
        unknown_values=[{**choice._asdict(), "orders": count} for choice, count in unknown],
        repeats=earlier_filenames[0] if earlier_filenames else None,
        is_there=is_there,
        retired=retired,
        lists=[option_list.heading for option_list in file.lists],
    )


def _counts_by_status(statuses: dict[str, OrderStatus], weights: dict[str, int]) -> dict[str, int]:
    """`statuses` has the status of each combination, and `weights` its number of orders."""
    counts = {str(status): 0 for status in OrderStatus}
    for cells, status in statuses.items():
        counts[status] += weights[cells]
    return counts


def _only_retired(merge: Merge, legend: Legend, statuses: dict[str, OrderStatus]) -> list[str]:
    """The forbidden combinations that would be possible if no value were retired."""
    forbidden = [cells for cells, status in statuses.items() if status is OrderStatus.FORBIDDEN]
    if not forbidden or not has_retirements(merge):
        return []
    with advisor_without_retirements(merge, _SECONDS, for_stored_orders=False) as advisor:
        again = judge_cells(advisor, legend, forbidden)
    return [cells for cells in forbidden if again[cells] is OrderStatus.POSSIBLE]
