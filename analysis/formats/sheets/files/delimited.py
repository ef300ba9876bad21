"""CSV and TSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from analysis import limits
from analysis.errors import over_limit
from analysis.formats.document import Document, Written
from analysis.formats.lines import check_line_count
from analysis.formats.sheets.grid import Row, Sheet, SizeCounter
from analysis.formats.sheets.layout.headers import ROWS_SEARCHED
from analysis.formats.sheets.writing.report import Cell, rule_rows

# On a tie the first wins. A comma is the likeliest to stand inside a cell, a bar in a rule.
_SEPARATORS = "\t;,|"
_HINT = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_ROWS_TRIED = 10_000
_WIDEST = 2 * limits.VARIABLES
# A spreadsheet runs a cell that begins so. An apostrophe in front keeps it text, and is dropped on reading.
_FORMULA = re.compile(r"'*[-=+@\t\r]")


def split_cells(text: str, header_weight: Callable[[Sheet], tuple[int, int] | None]) -> Sheet:
    """`header_weight` says how sure it is of a header among a sheet's first rows, if it finds one."""
    check_line_count(text)
    if hint := _HINT.match(text):
        separator, text = hint[1], text[hint.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:1_000_000], candidate, header_weight))
    return Sheet(SizeCounter().filled(_rows(text, separator)), separator=separator)


def _fit(
    text: str, separator: str, header_weight: Callable[[Sheet], tuple[int, int] | None]
) -> tuple[int, int]:
    """The separator that brings out the surest header, or else the one that gives rows of one width."""
    top = islice(_rows(text, separator), _ROWS_TRIED)
    rows = list(islice((row for row in top if any(row.cells)), ROWS_SEARCHED))
    if weight := header_weight(Sheet(rows, separator=separator)):
        return weight
    return 0, max(Counter(len(row.cells) for row in rows if len(row.cells) > 1).values(), default=0)


def _rows(text: str, separator: str) -> Iterator[Row]:
    """The csv module would drop the quotes of a typed `"roof rack" -> large`, or refuse it.

    Here a cell counts as quoted only if the quotes enclose all of it.
    """
    sign = re.escape(separator)
    next_cell = re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+(?=[{sign}\n]|\Z)|([^{sign}\n]*+))({sign})?')
    simple = rf'(?:"[^"{sign}]*+"|[^"{sign}]*+)'
    needs_no_quotes = re.compile(rf"{simple}(?:{sign}{simple})*+").fullmatch
    at, line = 0, 1
    while at < len(text):
        end = found if (found := text.find("\n", at)) >= 0 else len(text)
        if text.find('"', at, end) < 0 or needs_no_quotes(text, at, end):
            cells = text[at:end].replace('"', "").split(separator, _WIDEST)
        else:
            cells, end = _quoted_row(next_cell, text, at)
        if len(cells) > _WIDEST:
            raise over_limit(_WIDEST, "cells in this row", line)
        yield Row(line, [_as_text(cell) if "'" in cell else cell.strip() for cell in cells])
        line, at = line + text.count("\n", at, end) + 1, end + 1


def _quoted_row(next_cell: re.Pattern[str], text: str, at: int) -> tuple[list[str], int]:
    cells: list[str] = []
    for found in islice(next_cell.finditer(text, at), _WIDEST + 1):
        quoted, plain, more = found.groups()
        cells.append(plain if quoted is None else quoted.replace('""', '"'))
        at = found.end()
        if not more:
            break
    return cells, at


def _as_text(cell: str) -> str:
    cell = cell.strip()
    return cell[1:].strip() if cell.startswith("'") and _FORMULA.match(cell) else cell


def write_csv(document: Document) -> Written:
    file = io.StringIO()
    csv.writer(file).writerows(map(_guarded, row) for row in rule_rows(document))
    text = file.getvalue()
    notices = ["A CSV file holds only the rules. The variables are left out."]
    if document.vocabulary.structure:
        notices.append("A CSV file holds no feature tree, so it is left out. The rules alone allow more.")
    # Without the mark, Excel reads the file in a legacy code page.
    return Written(text.encode("ascii" if text.isascii() else "utf-8-sig"), tuple(notices))


def _guarded(cell: Cell) -> Cell:
    return f"'{cell.lstrip(' ')}" if isinstance(cell, str) and _FORMULA.match(cell.lstrip(" ")) else cell
