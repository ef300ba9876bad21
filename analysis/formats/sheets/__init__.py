"""Reads and writes spreadsheets: CSV, TSV and XLSX.

People lay sheets out freely, so a reader has to find out what each one holds. Where it cannot be sure, it
asks, warns or refuses, and never guesses in silence. A file becomes a `Document` in four steps, of which
`reader.py` drives the last three:

1. `files/` turns the bytes into `Sheet`s (`grid.py`), which are rows of text.
2. `layout/` finds each sheet's header, and tells from it the sheet's `Kind`. The result is a `Listing`: the
   sheet with its header, the role of each column, and the rows that count.
3. The option lists, variable lists and trees give the variables (`declared_variables.py`). If there are none,
   and the caller gives none, they are inferred from the tables (`inference.py`). The availability grids
   then add their models and options, and the pair lists their options.
4. The grids, rule lists, pair lists, variant tables and matrices give the rules.

`kinds/` has the reader of each kind of sheet. They leave the meaning of single cells to `cells/`, and columns
of prices and weights to `amounts/`. Their questions, and a person's answers, travel in an `Interview`
(`interview.py`). `orders/` reads files of orders with the same parts, and `writing/` makes the downloads.
`footnotes/` makes rules of a grid's footnotes. `remembering/` finds a sheet again in next year's file.
For the browser, `faulty_sheets.py` reads a workbook without the sheets that would refuse it.

Words that all these files use:

- The *header* is the row that names the columns. Each of its cells is a *heading*, and the rows above it are
  *titles*. A column's *role* is what the column is read as, such as "value" or "code".
- *Given* variables exist before the file is read, as a knowledge base's do. *Declared* ones are listed in the
  file. *Known* ones are those of either sort that the reader has so far.
- To *ask* never waits for anyone. It takes the answer that came with the file, if there is one. Otherwise it
  takes the *likely* answer and warns, or refuses the file if no answer is likely.
- A text *fits* a variable or a value if it can stand for it, in whatever spelling: `MOTOR:` fits `Motor`.
- A *download* is a file that `writing/` made, and that is now imported again.

To add a kind of sheet:

1. Add it to `Kind` in `interview.py`, and the words that head its columns to `ROLES` in `layout/listing.py`.
   If a struck-out cell in some column cancels its whole row, name that column's role in `_KEY_ROLES` there.
   `Listing` also goes by the kind for unknown columns and for merged cells.
2. Teach `layout/headers.py` to recognize its header.
3. Write its reader in `kinds/`. Take the rows from `listing.body` and their text from `sheet.cell`. Report
   with `listing.warn`, `listing.ask` and `sheet.fail`, which name the cell.
4. Call the reader from `declared_variables.py` (and add the kind to `DECLARING_KINDS`) if it declares
   variables, and from `_read_rules` in `reader.py` if it gives rules. Count those in `_check_rule_count`.
5. Offer it in the browser, in `community_kb/pages/files/sheet_kinds.py`, and add it to `docs/formats.md`.
6. Test it in `tests/formats/`.
"""

from analysis.errors import Problem
from analysis.formats.document import Document, Written
from analysis.formats.sheets.faulty_sheets import read_sound_sheets
from analysis.formats.sheets.files.delimited import split_cells
from analysis.formats.sheets.grid import HeaderScore, Sheet
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.layout.headers import find_header
from analysis.formats.sheets.orders import order_sheet
from analysis.formats.sheets.orders.reader import OrderSource
from analysis.formats.sheets.reader import read_sheets
from analysis.formats.sheets.writing.csv_writer import write_csv
from analysis.vocabulary import Vocabulary

__all__ = ["csv_order_source", "read_csv", "read_xlsx", "write_csv", "write_xlsx", "xlsx_order_source"]


def read_csv(text: str, given: Vocabulary | None, interview: Interview) -> Document:
    """Reads CSV or TSV. `given` has the variables that exist already, such as a knowledge base's."""

    def header_score(first_rows: Sheet) -> HeaderScore | None:
        # Split at its bars, the rule `a | b` would pass for a header of variables.
        known = None if first_rows.separator == "|" else given
        header = find_header(first_rows, known)
        return header.score if header else None

    return read_sheets([split_cells(text, header_score)], given, interview)


def csv_order_source(text: str, warnings: list[Problem], vocabulary: Vocabulary) -> OrderSource:
    """Splits a CSV or TSV file of orders into cells. `warnings` are those from decoding it."""
    sheet = split_cells(text, lambda first_rows: order_sheet.header_score(first_rows, vocabulary))
    return OrderSource([sheet], warnings)


# openpyxl takes longer to load than most files take to analyze, so it waits until a workbook needs it.
def read_xlsx(data: bytes, given: Vocabulary | None, interview: Interview) -> Document:
    from analysis.formats.sheets.files.workbook_reader import sheets_in

    sheets = sheets_in(data)
    if interview.is_lenient:
        return read_sound_sheets(sheets, given, interview)
    return read_sheets(sheets, given, interview)


def xlsx_order_source(data: bytes) -> OrderSource:
    from analysis.formats.sheets.files.workbook_reader import sheets_in

    return OrderSource(sheets_in(data), [])


def write_xlsx(document: Document) -> Written:
    from analysis.formats.sheets.writing.workbook_writer import write_workbook

    return write_workbook(document)
