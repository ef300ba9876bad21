"""Spreadsheets: rule lists, variable lists and variant tables, in CSV, TSV and XLSX."""

from analysis.formats.document import Document, Written
from analysis.formats.sheets.delimited import split_cells, write_csv
from analysis.formats.sheets.reader import read_sheets
from analysis.vocabulary import Vocabulary

__all__ = ["read_csv", "read_xlsx", "write_csv", "write_xlsx"]


def read_csv(text: str, given: Vocabulary | None = None) -> Document:
    return read_sheets([split_cells(text, given)], given)


# openpyxl takes longer to load than most files take to analyze, so it waits until a workbook needs it.
def read_xlsx(data: bytes, given: Vocabulary | None = None) -> Document:
    from analysis.formats.sheets.workbook_reader import sheets_in

    return read_sheets(sheets_in(data), given)


def write_xlsx(document: Document) -> Written:
    from analysis.formats.sheets.workbook_writer import workbook_of

    return workbook_of(document)
