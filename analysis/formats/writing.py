"""From a document to a file's bytes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from analysis import limits
from analysis.caching import MEGABYTE
from analysis.formats.dimacs import write_dimacs
from analysis.formats.document import Document, Written
from analysis.formats.featureide import write_featureide
from analysis.formats.kb import write_kb
from analysis.formats.notices import about_mixed_units, about_standings
from analysis.formats.rule_collection import with_distinct_ids
from analysis.formats.sheets import write_csv, write_xlsx
from analysis.formats.uvl import write_uvl


@dataclass(frozen=True, slots=True)
class Writer:
    """A format that can be written."""

    label: str
    ending: str
    media_type: str
    write: Callable[[Document], Written]
    #: Whether the format has columns for votes and statuses, as spreadsheets do.
    is_report: bool = False


def _write_kb(document: Document) -> Written:
    notices = about_standings("A .kb file", document, keeps_locks=True)
    return Written(write_kb(document).encode(), tuple(notices))


_TEXT = "text/plain; charset=utf-8"
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
WRITERS: Mapping[str, Writer] = {
    "kb": Writer("Community KB", ".kb", _TEXT, _write_kb),
    "uvl": Writer("UVL", ".uvl", _TEXT, write_uvl),
    "featureide": Writer("FeatureIDE XML", ".xml", "application/xml", write_featureide),
    "dimacs": Writer("DIMACS", ".dimacs", _TEXT, write_dimacs),
    "csv": Writer("CSV", ".csv", "text/csv; charset=utf-8", write_csv, is_report=True),
    "xlsx": Writer("Excel workbook", ".xlsx", _WORKBOOK, write_xlsx, is_report=True),
}


def write_document(document: Document, key: str) -> Written:
    """Writes one of the `WRITERS`. Raises `InputError` if that format cannot hold the document."""
    if key not in WRITERS:
        raise ValueError(f"key must be one of {', '.join(WRITERS)}, not {key!r}.")
    writer = WRITERS[key]
    rules = document.rules
    if not writer.is_report:
        # Where there is no column for votes, the order of the rules is what keeps their preference.
        rules = tuple(document.rules[index] for index in document.by_preference())
    distinct_rules, _warnings = with_distinct_ids(rules)
    written = writer.write(replace(document, rules=distinct_rules))
    notices = [*written.notices, *about_mixed_units(document)]
    if len(written.data) > limits.FILE_BYTES:
        megabytes = limits.FILE_BYTES // MEGABYTE
        notices.append(f"The file is larger than {megabytes} MB, so Community KB cannot read it back.")
    return replace(written, notices=tuple(notices))
