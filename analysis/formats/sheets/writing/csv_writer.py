"""Writes a document's rules as a CSV file."""

import csv
import io

from analysis.formats.document import Document, Written
from analysis.formats.sheets.files.delimited import FORMULA_START
from analysis.formats.sheets.writing.condition_rows import has_details
from analysis.formats.sheets.writing.report import Cell, rule_rows


def write_csv(document: Document) -> Written:
    file = io.StringIO()
    writer = csv.writer(file)
    for row in rule_rows(document):
        writer.writerow([_kept_as_text(cell) for cell in row])
    text = file.getvalue()
    # Without a byte-order mark, Excel reads the file in a legacy code page.
    encoding = "ascii" if text.isascii() else "utf-8-sig"
    notices = ["A CSV file holds only the rules. The variables are left out."]
    if has_details(document.vocabulary):
        notices.append(
            "A CSV file holds no sections, no defaults, and no amounts for each unit or with a condition. "
            "An XLSX or .kb file holds them all."
        )
    if document.vocabulary.structure:
        notices.append("A CSV file holds no feature tree, so it is left out. The rules alone allow more.")
    return Written(text.encode(encoding), tuple(notices))


def _kept_as_text(cell: Cell) -> Cell:
    """Puts an apostrophe before a text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str):
        return cell
    text = cell.lstrip(" ")
    return f"'{text}" if FORMULA_START.match(text) else cell
