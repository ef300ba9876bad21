"""Finds the sheets of earlier files among those of a new one.

A sheet is an earlier one if it has that one's name, the year aside, or else most of its headings and rows.
Each is matched at most once, the closest pairs first.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.formats.sheets.grid import ROWS_SEARCHED, Sheet
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.remembering.outlines import Outline, cells_in, clues_in, name_of, timeless

#: The share of the headings, and of the rows, that a sheet must have kept.
_ENOUGH = 0.5
#: Rules are reworded more often than options are, and two lists seldom share any.
_ENOUGH_RULES = 0.25
#: What a person says about these kinds is about their cells, and not just about their columns.
_READ_BY_CELL = (Kind.MATRIX, Kind.VARIANT_TABLE, Kind.LEFT_OUT)


@dataclass(frozen=True)
class Match:
    sheet: Sheet
    #: The position of the earlier sheet among the outlines.
    position: int
    #: The position of the earlier header in `sheet.rows`. It is `None` if the sheet has changed so much that
    #: the earlier answers cannot be taken to be about it.
    header_index: int | None
    #: Whether it has something of the earlier sheet's rows. If not, it has only that one's name.
    is_alike: bool
    #: Of two matches for one sheet, the one with the greater closeness wins.
    closeness: tuple[float, ...]


def recognized(sheets: Sequence[Sheet], filename: str, outlines: Sequence[Outline]) -> list[Match]:
    """The matches, in no particular order. Of equally close outlines, the first wins."""
    candidates = [_Candidate(sheet, name_of(sheet, filename)) for sheet in sheets]
    earlier_names = [outline.name for outline in outlines]
    names_then = _names_a_year_ago([candidate.name for candidate in candidates], earlier_names)
    possible = []
    for candidate in candidates:
        for position, outline in enumerate(outlines):
            if match := candidate.match_with(outline, position, names_then.get(candidate.name)):
                possible.append(match)

    matches = []
    taken_sheets = set()
    taken_positions = set()
    for match in sorted(possible, key=lambda match: match.closeness, reverse=True):
        if match.sheet.name not in taken_sheets and match.position not in taken_positions:
            matches.append(match)
            taken_sheets.add(match.sheet.name)
            taken_positions.add(match.position)
    return matches


def _names_a_year_ago(names: list[str], earlier_names: list[str]) -> dict[str, str]:
    """The earlier name of each sheet that has one.

    A workbook may keep its old prices beside the new. `Prices 2026` and `Prices 2027` are then what
    `Prices 2025` and `Prices 2026` were, so names that differ only in the year are paired from the newest
    down.
    """
    earlier_by_key = _newest_first(earlier_names)
    names_then: dict[str, str] = {}
    for key, alike in _newest_first(names).items():
        earlier = earlier_by_key.get(key, [])
        if set(alike) <= set(earlier):
            earlier = alike
        names_then.update(zip(alike, earlier, strict=False))
    return names_then


def _newest_first(names: list[str]) -> dict[str, list[str]]:
    by_key: dict[str, list[str]] = {}
    for name in sorted(set(names), reverse=True):
        by_key.setdefault(timeless(name), []).append(name)
    return by_key


class _Candidate:
    """A sheet of the new file."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self.name = name
        self._sheet = sheet
        self._clues: dict[tuple[int, str], set[str]] = {}

    def match_with(self, outline: Outline, position: int, name_then: str | None) -> Match | None:
        has_name = outline.name == name_then
        header_index = self._header_like(outline)
        rows_kept = 0 if header_index is None else self._share_of_rows_kept(outline, header_index)
        enough_rows = _ENOUGH_RULES if outline.kind == Kind.RULE_LIST else _ENOUGH
        if not has_name and rows_kept < enough_rows:
            return None
        if outline.kind in _READ_BY_CELL and outline.clues and not rows_kept:
            header_index = None
        is_alike = rows_kept > 0 or self._has_most_cells_of(outline)
        closeness = (is_alike, header_index is not None, has_name and rows_kept > 0, rows_kept)
        return Match(self._sheet, position, header_index, is_alike, closeness)

    def _has_most_cells_of(self, outline: Outline) -> bool:
        """A new column changes every row, but leaves the cells as they were."""
        cells = {cell for clue in outline.clues for cell in clue.split("|")}
        return len(cells & self._cells) > _ENOUGH * len(cells)

    @cached_property
    def _cells(self) -> set[str]:
        return cells_in(self._sheet)

    @cached_property
    def _first_rows(self) -> list[Counter[str]]:
        return [Counter(map(timeless, row.filled)) for row in self._sheet.rows[:ROWS_SEARCHED]]

    def _header_like(self, outline: Outline) -> int | None:
        """The first of the rows that have the most of the outline's headings, if that is enough."""
        headings = Counter(timeless(cell) for cell in outline.header if cell)
        kept = [(headings & cells).total() for cells in self._first_rows]
        most = max(kept, default=0)
        if not most or most < _ENOUGH * headings.total():
            return None
        return kept.index(most)

    def _share_of_rows_kept(self, outline: Outline, header_index: int) -> float:
        if not outline.clues:
            return 0
        key = (header_index, outline.kind)
        if key not in self._clues:
            self._clues[key] = set(clues_in(self._sheet, header_index, outline.kind))
        return sum(clue in self._clues[key] for clue in outline.clues) / len(outline.clues)
