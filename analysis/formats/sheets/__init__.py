"""Spreadsheets: lists of options, variables and rules, variant tables and matrices, in CSV, TSV and XLSX."""

from analysis.formats.document import Document, Written
from analysis.formats.sheets.files.delimited import split_cells, write_csv
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.interview import Interview
from analysis.formats.sheets.layout.headers import find_header
from analysis.formats.sheets.reader import read_sheets
from analysis.vocabulary import Vocabulary

__all__ = ["read_csv", "read_xlsx", "write_csv", "write_xlsx"]


def read_csv(text: str, given: Vocabulary | None, interview: Interview) -> Document:
    def header_weight(top: Sheet) -> tuple[int, int] | None:
        # Split at its bars, the rule `a | b` would pass for a header of variables.
        header = find_header(top, None if top.separator == "|" else given)
        return header.weight if header else None

    return read_sheets([split_cells(text, header_weight)], given, interview)


# openpyxl takes longer to load than most files take to analyze, so it waits until a workbook needs it.
def read_xlsx(data: bytes, given: Vocabulary | None, interview: Interview) -> Document:
    from analysis.formats.sheets.files.workbook_reader import sheets_in

    return read_sheets(sheets_in(data), given, interview)


def write_xlsx(document: Document) -> Written:
    from analysis.formats.sheets.writing.workbook_writer import write_workbook

    return write_workbook(document)
