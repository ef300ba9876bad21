"""From a file's bytes to a document: which format it is, and whose reader it goes to.

A ZIP archive is a workbook. Anything else is decoded as text, and the first of these tests decides:

1. The text begins with an XML declaration, comment, DOCTYPE or known root. Then it is XML, whatever its name.
2. The file name's ending names a format.
3. The beginning of the text matches a pattern in `_BY_OPENING`.

The root element then tells the XML formats apart.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath
from typing import TypeVar

from analysis import limits
from analysis.errors import InputError, Problem, file_too_large
from analysis.formats.amount_checks import with_amounts_checked, with_units_converted
from analysis.formats.decoding import decode
from analysis.formats.dimacs import read_dimacs
from analysis.formats.document import Document
from analysis.formats.featureide import read_featureide
from analysis.formats.kb import read_kb
from analysis.formats.sheets import csv_order_source, read_csv, read_xlsx, xlsx_order_source
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.orders.reader import OrderFile, OrderSource, orders_in
from analysis.formats.sxfm import read_sxfm
from analysis.formats.uvl import read_uvl
from analysis.formats.xcsp import read_xcsp
from analysis.formats.xml_tree import Element, parse_xml
from analysis.gc_pause import collection_paused
from analysis.names import shown
from analysis.vocabulary import Vocabulary

T = TypeVar("T")

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
#: The format of each ending. With `None`, the file's content decides.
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
#: The usual endings, for a file dialog. A file with any other ending is recognized by its content.
ENDINGS = tuple(_BY_ENDING)

#: The reader of each XML format, by its root element.
_BY_ROOT: dict[str, Callable[[Element], Document]] = {
    "featureModel": read_featureide,
    "extendedFeatureModel": read_featureide,
    "feature_model": read_sxfm,
    "instance": read_xcsp,
}
_SURELY_XML = re.compile(rf"\s*+<(?:\?xml|!--|!DOCTYPE|(?:{'|'.join(_BY_ROOT)})[\s>])")
#: How a file of each format begins, after any blank lines and comments.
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
    # Within 50 lines: a cell that only a header would have, or else two lines with tabs.
    "csv": re.compile(
        r"(?:[^\n]*+\n){0,50}?(?:[^\n,;\t]*+[,;\t]){0,100}?[ \"]*+"
        r"(?:rule|variable|option)[ \"]*+(?:[,;\t\n]|\Z)"
        r"|(?:[^\n]*+\n){0,50}?(?:[^\n\t]++\t[^\n]++(?:\n|\Z)){2}",
        re.IGNORECASE,
    ),
}
#: The first bytes of files that people try and that cannot be read, with what to do instead.
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx.",
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
    b"\xfd7zXZ": "This file is compressed. Unpack it first.",
    b"%PDF-": "This is a PDF. Give the file that it was made from.",
    b"{\\rtf": "This is rich text. Save it as plain text.",
}
_LOOK_FOR_SXFM_WITHIN = 10_000
_UNKNOWN = (
    "The format of this file is not recognized. These can be read: .kb, UVL, FeatureIDE XML, SXFM, DIMACS, "
    "XCSP, CSV, TSV and XLSX."
)


@collection_paused()
def read_document(
    data: bytes, filename: str, vocabulary: Vocabulary | None = None, *, interview: Interview | None = None
) -> Document:
    """Reads a file in any of the formats. Raises `InputError`, with places and causes.

    `vocabulary` serves a file that declares no variables. `interview` holds a person's answers to the
    questions about a spreadsheet, and takes the new ones.
    """
    ending = PurePath(filename).suffix.lower()
    document = _within_limits(data, lambda: _read(data, ending, vocabulary, interview or Interview()))
    if document.vocabulary is vocabulary:  # The file declares no variables, so it has no amounts to check.
        return document
    return with_amounts_checked(document)


@collection_paused()
def read_orders(data: bytes, vocabulary: Vocabulary, *, interview: Interview | None = None) -> OrderFile:
    """Reads a CSV, TSV or XLSX file of orders. Raises `InputError`, with places and causes."""
    return _within_limits(
        data, lambda: orders_in(_order_source(data, vocabulary), vocabulary, interview or Interview())
    )


def _order_source(data: bytes, vocabulary: Vocabulary) -> OrderSource:
    if data.startswith(_ZIP_SIGNATURES):
        return xlsx_order_source(data)
    text, warnings = _text_of(data)
    return csv_order_source(text, warnings, vocabulary)


def _within_limits(data: bytes, read: Callable[[], T]) -> T:
    """Calls `read`, unless the file is too large. Running out of memory becomes an `InputError` too."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(Problem(file_too_large()))
    try:
        return read()
    except MemoryError:
        pass  # Leaving the handler frees what was read so far.
    fault = "Reading this file needs more memory than there is. Split it into smaller ones."
    raise InputError(Problem(fault))


def _text_of(data: bytes) -> tuple[str, list[Problem]]:
    for signature, fault in _NOT_READ.items():
        if data.startswith(signature):
            raise InputError(Problem(fault))
    text, warnings = decode(data)
    if not text or text.isspace():
        raise InputError(Problem("The file is empty."))
    return text, warnings


def _read(data: bytes, ending: str, vocabulary: Vocabulary | None, interview: Interview) -> Document:
    if data.startswith(_ZIP_SIGNATURES):
        return read_xlsx(data, vocabulary, interview)
    text, warnings = _text_of(data)
    match _format_of(text, ending):
        case "kb":
            # Earlier versions wrote rules that mix units, and their files must open.
            document = with_units_converted(read_kb(text, vocabulary), keeps_unconvertible=True)
        case "uvl":
            document = with_units_converted(replace(read_uvl(text), yes_no_format="uvl"))
        case "dimacs":
            document = replace(read_dimacs(text), yes_no_format="dimacs")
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
    if key := _BY_ENDING.get(ending):
        return key
    for key, opening in _BY_OPENING.items():
        if opening.match(text):
            return key
    return None


def _read_xml(text: str) -> Document:
    # SXFM's tree is plain text, into which people type “R&D”.
    is_sxfm = "<feature_model" in text[:_LOOK_FOR_SXFM_WITHIN]
    root = parse_xml(text, _check_root, forgive_ampersands=is_sxfm)
    return _BY_ROOT[root.tag](root)


def _check_root(root: Element) -> None:
    if root.tag not in _BY_ROOT:
        root.fail(f"XML with the root {shown(root.tag)} is not FeatureIDE XML, SXFM or XCSP.")
