"""Hands the rows of a grid to the reader of footnotes, each with the models whose marks have a number."""

from bisect import bisect_left
from collections.abc import Mapping

from analysis.formats.sheets.footnotes.collecting import OptionRow
from analysis.formats.sheets.footnotes.reader import Footnotes
from analysis.formats.sheets.footnotes.splitting import Footnote, footnotes_under_table
from analysis.formats.sheets.kinds.availability.models import Models
from analysis.formats.sheets.kinds.availability.table import Entry, GridTable
from analysis.vocabulary import Choice


def add_footnotes(
    footnotes: Footnotes, table: GridTable, models: Models, choices: Mapping[Entry, Choice]
) -> None:
    under_table = _footnotes_by_number(table)
    # Each part of a long grid may have its own footnotes under it, numbered from 1 again.
    repeated = {number: found for number, found in under_table.items() if len(found) > 1}
    single = {number: found[0] for number, found in under_table.items() if len(found) == 1}
    rows = []
    for entry in table.entries:
        offered = [
            model for model, is_offered in zip(models.values, entry.is_offered, strict=True) if is_offered
        ]
        marked = _models_by_number(entry, models.values) | dict.fromkeys(entry.numbers_on_name, offered)
        nearest = {number: _next_below(entry, repeated[number]) for number in marked if number in repeated}
        texts = nearest | entry.footnotes
        rows.append(
            OptionRow(entry.row, entry.name.column, choices[entry], offered, texts, marked, entry.codes)
        )
    footnotes.add_grid(table.listing, models.variable.name, rows, single)


def _footnotes_by_number(table: GridTable) -> dict[str, list[Footnote]]:
    by_number: dict[str, list[Footnote]] = {}
    for row in table.rows.footnotes:
        for number, footnote in footnotes_under_table([row]).items():
            by_number.setdefault(number, []).append(footnote)
    return by_number


def _models_by_number(entry: Entry, models: list[str]) -> dict[str, list[str]]:
    """A footnote beside "not available" only gives a reason, and holds on no model."""
    marked: dict[str, list[str]] = {}
    for model, mark, is_offered in zip(models, entry.marks, entry.is_offered, strict=True):
        for number in mark.footnotes if is_offered else ():
            marked.setdefault(number, []).append(model)
    return marked


def _next_below(entry: Entry, footnotes: list[Footnote]) -> str:
    position = bisect_left(footnotes, entry.row.line, key=lambda footnote: footnote.row.line)
    return footnotes[min(position, len(footnotes) - 1)].text
