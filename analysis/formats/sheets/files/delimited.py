"""Splits the text of a CSV or TSV file into rows and cells.

The separator is found by trying each: the right one brings out a header. The cells are split here, and not by
the `csv` module, which would drop the quotes of a typed rule such as `"roof rack" -> large`, or refuse it.
Here a cell counts as quoted only if the quotes enclose all of it.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TypeAlias

from analysis import limits
from analysis.errors import over_limit
from analysis.formats.lines import check_line_count
from analysis.formats.sheets.grid import ROWS_SEARCHED, HeaderScore, Row, Sheet, SizeCounter

#: Gives the score of the best header among a sheet's first rows, or `None` if there is no header.
_ScoreHeader: TypeAlias = Callable[[Sheet], HeaderScore | None]

#: A spreadsheet runs a cell that begins so. An apostrophe in front keeps it text, and is dropped on reading.
FORMULA_START = re.compile(r"'*[-=+@\t\r]")

# On a tie the first wins. A comma is the likeliest to stand inside a cell, and a bar inside a rule.
_SEPARATORS = "\t;,|"
#: The first line by which a file can name its separator to Excel: `sep=;`.
_SEPARATOR_LINE = re.compile(r'"?sep=(?P<separator>.)"?[^\w\n]*(?=\n)', re.IGNORECASE)
#: A separator is tried on no more of the file than this.
_CHARACTERS_TRIED = 1_000_000
_ROWS_TRIED = 10_000
_MOST_CELLS_IN_A_ROW = 2 * limits.VARIABLES


def split_cells(text: str, score_header: _ScoreHeader) -> Sheet:
    """The file as a sheet. Unless it names its separator, `score_header` decides which one is right."""
    check_line_count(text)
    if match := _SEPARATOR_LINE.match(text):
        separator = match["separator"]
        text = text[match.end() :]  # The line break stays, so that the rows keep their lines.
    else:
        sample = text[:_CHARACTERS_TRIED]
        separator = max(_SEPARATORS, key=lambda candidate: _separator_score(sample, candidate, score_header))
    rows = SizeCounter().filled(_rows(text, separator))
    return Sheet(rows, separator=separator)


def _separator_score(text: str, separator: str, score_header: _ScoreHeader) -> HeaderScore:
    """How well a separator splits the text.

    A separator that brings out a header beats any that does not. Among those that do not, the one that gives
    the most rows of equal width wins.
    """
    first_rows = islice(_rows(text, separator), _ROWS_TRIED)
    filled_rows = (row for row in first_rows if any(row.cells))
    rows = list(islice(filled_rows, ROWS_SEARCHED))
    if score := score_header(Sheet(rows, separator=separator)):
        return score
    rows_by_width = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return 0, max(rows_by_width.values(), default=0)


def _rows(text: str, separator: str) -> Iterator[Row]:
    """All the rows, blank ones too. A row with line breaks in its cells has the line on which it begins."""
    escaped = re.escape(separator)
    quoted_cell = rf' *+"(?P<quoted>(?:[^"]++|"")*+)" *+(?=[{escaped}\n]|\Z)'
    any_cell = re.compile(rf"(?:{quoted_cell}|(?P<plain>[^{escaped}\n]*+))(?P<separator>{escaped})?")
    # Most lines have no quotes, or only needless ones. `str.split` is much quicker for those.
    simple_cell = rf'(?:"[^"{escaped}]*+"|[^"{escaped}]*+)'
    simple_line = re.compile(rf"{simple_cell}(?:{escaped}{simple_cell})*+")
    start = 0
    line = 1
    while start < len(text):
        end = text.find("\n", start)
        if end < 0:
            end = len(text)
        has_quotes = text.find('"', start, end) >= 0
        if not has_quotes or simple_line.fullmatch(text, start, end):
            cells = text[start:end].replace('"', "").split(separator, _MOST_CELLS_IN_A_ROW)
        else:
            cells, end = _row_with_quotes(any_cell, text, start)
        if len(cells) > _MOST_CELLS_IN_A_ROW:
            raise over_limit(_MOST_CELLS_IN_A_ROW, "cells in this row", line)
        yield Row(line, [_without_apostrophe(cell) if "'" in cell else cell.strip() for cell in cells])
        line += text.count("\n", start, end) + 1
        start = end + 1


def _row_with_quotes(any_cell: re.Pattern[str], text: str, start: int) -> tuple[list[str], int]:
    """The cells of the row that begins at `start`, and the position at which it ends."""
    cells = []
    end = start
    for match in any_cell.finditer(text, start):
        quoted, plain, separator = match.groups()
        cells.append(plain if quoted is None else quoted.replace('""', '"'))
        end = match.end()
        if not separator or len(cells) > _MOST_CELLS_IN_A_ROW:
            break
    return cells, end


def _without_apostrophe(cell: str) -> str:
    """A trimmed cell, without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    cell = cell.strip()
    if cell.startswith("'") and FORMULA_START.match(cell):
        return cell[1:].strip()
    return cell
