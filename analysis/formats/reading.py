"""From a file's bytes to a document: which format it is, and whose reader it goes to."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath
from typing import TypeVar

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.amount_checks import with_amounts_checked, with_units_converted
from analysis.formats.decoding import decode
from analysis.formats.dimacs import read_dimacs
from analysis.formats.document import Document
from analysis.formats.featureide import read_featureide
from analysis.formats.kb import read_kb
from analysis.formats.sheets import read_csv, read_xlsx
from analysis.formats.sheets.files.delimited import split_cells
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.orders.order_sheet import header_weight
from analysis.formats.sheets.orders.reader import OrderFile, OrderSource, orders_in
from analysis.formats.sxfm import read_sxfm
from analysis.formats.uvl import read_uvl
from analysis.formats.xcsp import read_xcsp
from analysis.formats.xml_tree import Element, parse_xml
from analysis.gc_pause import collection_paused
from analysis.names import shown
from analysis.vocabulary import Vocabulary

T = TypeVar("T")

_ARCHIVES = (b"PK\x03\x04", b"PK\x05\x06")
_BY_ENDING = {
    ".kb": "kb",
    ".uvl": "uvl",
    ".xml": None,
    ".sxfm": None,
    ".splx": None,
    ".dimacs": "dimacs",
    ".cnf": "dimacs",
    ".csv": "csv",
    ".tsv": "csv",
    ".xlsx": None,
    ".txt": None,
}
#: The usual endings, for a file dialog. A file with another is told by its content.
ENDINGS = tuple(_BY_ENDING)

_BY_ROOT: dict[str, Callable[[Element], Document]] = {
    "featureModel": read_featureide,
    "extendedFeatureModel": read_featureide,
    "feature_model": read_sxfm,
    "instance": read_xcsp,
}
_SURELY_XML = re.compile(rf"\s*+<(?:\?xml|!--|!DOCTYPE|(?:{'|'.join(_BY_ROOT)})[\s>])")
_BY_OPENING = {
    "xml": re.compile(r"\s*+<"),
    "dimacs": re.compile(r"(?:\s++|c[^\n]*+)*+p[ \t]+\w*cnf\s", re.IGNORECASE),
    "uvl": re.compile(
        r"(?:\s++|//[^\n]*+|/\*(?s:.*?)\*/)*+(?:namespace |(?:features|include|imports)[ \t]*+(?:\n|/[/*]))"
    ),
    "kb": re.compile(
        r"(?:\s++|#[^\n]*+)*+(?:@name|@description|(?:variables|structure|locked|rules)[ \t:]*+(?:\n|#))",
        re.IGNORECASE,
    ),
    "csv": re.compile(
        r"(?:[^\n]*+\n){0,50}?(?:[^\n,;\t]*+[,;\t]){0,100}?[ \"]*+"
        r"(?:rule|variable|option)[ \"]*+(?:[,;\t\n]|\Z)"
        r"|(?:[^\n]*+\n){0,50}?(?:[^\n\t]++\t[^\n]++(?:\n|\Z)){2}",
        re.IGNORECASE,
    ),
}
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx.",
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
    b"\xfd7zXZ": "This file is compressed. Unpack it first.",
    b"%PDF-": "This is a PDF. Give the file that it was made from.",
    b"{\\rtf": "This is rich text. Save it as plain text.",
}
_UNKNOWN = (
    "The format of this file is not recognized. These can be read: .kb, UVL, FeatureIDE XML, SXFM, DIMACS, "
    "XCSP, CSV, TSV and XLSX."
)


@collection_paused()
def read_document(
    data: bytes, filename: str, vocabulary: Vocabulary | None = None, *, interview: Interview | None = None
) -> Document:
    """`vocabulary` serves a file that declares no variables. Raises `InputError`, with places and causes."""
    ending = PurePath(filename).suffix.lower()
    document = _within_limits(data, lambda: _read(data, ending, vocabulary, interview or Interview()))
    return document if document.vocabulary is vocabulary else with_amounts_checked(document)


@collection_paused()
def read_orders(data: bytes, vocabulary: Vocabulary, *, interview: Interview | None = None) -> OrderFile:
    """From CSV, TSV or XLSX. Raises `InputError`, with places and causes."""
    return _within_limits(
        data, lambda: orders_in(_order_source(data, vocabulary), vocabulary, interview or Interview())
    )


def _order_source(data: bytes, vocabulary: Vocabulary) -> OrderSource:
    if data.startswith(_ARCHIVES):
        from analysis.formats.sheets.files.workbook_reader import sheets_in

        return OrderSource(sheets_in(data), [])
    text, warnings = _text_of(data)
    return OrderSource([split_cells(text, lambda top: header_weight(top, vocabulary))], warnings)


def _within_limits(data: bytes, read: Callable[[], T]) -> T:
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            Problem(f"The file is larger than {limits.FILE_BYTES >> 20} MB, which is the limit.")
        )
    try:
        return read()
    except MemoryError:
        pass  # Leaving the handler frees what was read so far.
    raise InputError(
        Problem("Reading this file needs more memory than there is. Split it into smaller ones.")
    )


def _text_of(data: bytes) -> tuple[str, list[Problem]]:
    for signature, fault in _NOT_READ.items():
        if data.startswith(signature):
            raise InputError(Problem(fault))
    text, warnings = decode(data)
    if not text or text.isspace():
        raise InputError(Problem("The file is empty."))
    return text, warnings


def _read(data: bytes, ending: str, vocabulary: Vocabulary | None, interview: Interview) -> Document:
    if data.startswith(_ARCHIVES):
        return read_xlsx(data, vocabulary, interview)
    text, warnings = _text_of(data)
    match _format_of(text, ending):
        case "kb":
            # Earlier versions wrote rules that mix units, and their files must open.
            document = with_units_converted(read_kb(text, vocabulary), keeps_doubts=True)
        case "uvl":
            document = with_units_converted(replace(read_uvl(text), written_as="uvl"))
        case "dimacs":
            document = replace(read_dimacs(text), written_as="dimacs")
        case "csv":
            document = read_csv(text, vocabulary, interview)
        case "xml":
            document = _read_xml(text)
        case _:
            raise InputError(Problem(_UNKNOWN))
    return replace(document, warnings=(*warnings, *document.warnings))


def _format_of(text: str, ending: str) -> str | None:
    if _SURELY_XML.match(text):
        return "xml"
    return _BY_ENDING.get(ending) or next(
        (key for key, start in _BY_OPENING.items() if start.match(text)), None
    )


def _read_xml(text: str) -> Document:
    # SXFM's tree is plain text, into which people type “R&D”.
    root = parse_xml(text, _check_root, forgive_ampersands="<feature_model" in text[:10_000])
    return _BY_ROOT[root.tag](root)


def _check_root(root: Element) -> None:
    if root.tag not in _BY_ROOT:
        root.fail(f"XML with the root {shown(root.tag)} is not FeatureIDE XML, SXFM or XCSP.")
