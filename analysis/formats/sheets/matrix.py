"""A sheet with one variable's values down the side, another's across the top, and marks. It is one rule."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import product

from analysis.errors import Problems
from analysis.formats.gathering import unknown
from analysis.formats.sheets.cells import value_in, values_fitting
from analysis.formats.sheets.grid import Row, Sheet, unmerged
from analysis.formats.sheets.interview import grid_of
from analysis.formats.sheets.listing import Listing
from analysis.language.formulas import Constant, Formula, Not, Table
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_CROSSES = frozenset("x×✓✔☑●")
_MARKS = dict.fromkeys([*_CROSSES, "yes", "y", "true", "1"], True) | dict.fromkeys(
    ["", "-", "–", "—", "no", "n", "false", "0"], False
)
_BETWEEN_AXES = re.compile(r" +(?:[x×/\\|]|vs\.?) +"), re.compile(r"[/\\×]")
_ROWS_TRIED = 30
_NAME_THEM = "Name its variables in the corner, as in “Motor / Battery”."


def _mark(cell: str) -> bool | None:
    return _MARKS.get(cell[:10].casefold().removesuffix("\ufe0f").removesuffix(".0").removesuffix(",0"))


def _two_names(text: str) -> list[str]:
    splits = ([part.strip() for part in sign.split(text[:500])] for sign in _BETWEEN_AXES)
    return next((parts for parts in splits if len(parts) == 2 and all(parts)), [])


def _side_of(rows: Sequence[Row]) -> int:
    return min((next(at for at, cell in enumerate(row.cells) if cell) for row in rows), default=0)


def _marked(columns: list[int], rows: Sequence[Row]) -> list[int]:
    """Without any column of remarks."""
    texts = {at: [cell for row in rows for cell in row.cells[at : at + 1] if cell] for at in columns}
    return [at for at, cells in texts.items() if not cells or any(_mark(cell) is not None for cell in cells)]


def _owners(labels: Sequence[str], vocabulary: Vocabulary) -> list[Variable]:
    """The variables that have the most of these values, if that is more than half."""
    index = vocabulary.derived(_by_value)
    near = {name for label in labels for name in index.get(label.casefold(), ())}
    near.update(variable.name for variable in vocabulary if variable.numbers)
    counts = Counter(
        {name: sum(bool(values_fitting(it, vocabulary[name])) for it in labels) for name in sorted(near)}
    )
    best = max(counts.values(), default=0)
    return [vocabulary[name] for name, count in counts.items() if count == best and 2 * count > len(labels)]


def _by_value(vocabulary: Vocabulary) -> dict[str, list[str]]:
    index: dict[str, list[str]] = {}
    for variable in vocabulary:
        for label in (*variable.values, *variable.codes.values()):
            index.setdefault(label.casefold(), []).append(variable.name)
    return index


def is_matrix(sheet: Sheet, start: int, known: Vocabulary | None) -> bool:
    """A variant table of yes/no columns looks much the same, so marks alone are not enough."""
    header = sheet.rows[start].cells
    if len(header) < 2 or not (rows := sheet.rows[start + 1 : start + 1 + _ROWS_TRIED]):
        return False
    side = _side_of(rows)
    corner, tops = "".join(header[: side + 1]), [at for at in range(side + 1, len(header)) if header[at]]
    rows = unmerged(rows, sheet.merged, len(header))
    if _two_names(corner):
        tops = _marked(tops, rows)
    cells = [row.cells[at] if at < len(row.cells) else "" for row, at in product(rows, tops[:_ROWS_TRIED])]
    filled = list(filter(None, cells))
    if len(tops) < 2 - bool(_two_names(corner)) or any(rows[0].cells[len(header) :]):
        return False
    if 5 * sum(_mark(cell) is not None for cell in filled) < 4 * len(filled) or not filled:
        return False
    has_crosses = not _CROSSES.isdisjoint(cell.casefold() for cell in filled)
    if known and _owners([header[at] for at in tops[:_ROWS_TRIED]], known):
        return True
    return (
        not corner
        or (has_crosses and "" in cells)
        or bool(_two_names(corner) and (has_crosses or "" in cells or " " in corner))
    )


class Matrix:
    def __init__(self, listing: Listing) -> None:
        self._listing, self._sheet, header = listing, listing.sheet, listing.header
        self._side, self._rows = _side_of(listing.body), listing.body
        self._tops = _marked(
            [at for at in range(self._side + 1, len(header.cells)) if header.cells[at]], self._rows
        )
        while len(self._rows) > 1 and len(self._rows[-1].filled) == 1 and self._is_apart():
            self._rows = self._rows[:-1]
        if not (self._rows and self._tops):
            self._sheet.fail("A matrix needs values across the top, and rows under them.", header)
        corner = self._sheet.cell(header, self._side)
        self._named = (
            listing.answers.axes if len(set(listing.answers.axes) - {""}) == 2 else _two_names(corner)
        )
        self._hinted = [corner, *_two_names(self._sheet.name)]

    def _is_apart(self) -> bool:
        """Whether a blank line stands between the last mark and the last row, which is then a footnote."""
        last = max((at for at, row in enumerate(self._rows) if len(row.filled) > 1), default=0)
        return self._rows[-1].line - self._rows[last].line > len(self._rows) - 1 - last

    def labels(self) -> dict[str, list[tuple[Row, int]]]:
        """For each of its two variables, the cells that hold its values."""
        names = self._named or self._hinted[1:]
        if len(set(names)) != 2:
            self._sheet.fail(f"This looks like a matrix. {_NAME_THEM}", self._listing.header, self._side)
        return dict(zip(names, self._places(), strict=True))

    def _places(self) -> tuple[list[tuple[Row, int]], list[tuple[Row, int]]]:
        return [(row, self._side) for row in self._rows], [(self._listing.header, at) for at in self._tops]

    def rule(self, vocabulary: Vocabulary, problems: Problems) -> Formula:
        """It lists what is forbidden, so that it says nothing of values that it leaves out."""
        down, across = self._variables(vocabulary)
        sides, tops = (
            self._values(*pair, problems) for pair in zip((down, across), self._places(), strict=True)
        )
        problems.raise_any()
        allowed = {side: self._allowed(row, problems) for side, row in zip(sides, self._rows, strict=True)}
        for row in self._listing.body[len(self._rows) :]:
            self._listing.warn("footnote", "This row stands apart from the matrix, and is not read.", row)
        self._listing.name_unread_columns({self._side, *self._tops})
        self._listing.finding.grid = grid_of(
            [f"{down.name} / {across.name}", *tops],
            [[side, *marks] for side, marks in allowed.items()],
            len(sides),
        )
        forbidden = [
            (side, top) for side in sides for top, ok in zip(tops, allowed[side], strict=True) if not ok
        ]
        return Not(Table((down.name, across.name), tuple(forbidden))) if forbidden else Constant(True)

    def _variables(self, vocabulary: Vocabulary) -> tuple[Variable, Variable]:
        header = self._listing.header
        labels = [[self._sheet.cell(*place) for place in places[:_ROWS_TRIED]] for places in self._places()]
        if self._named:
            for name in self._named:
                if vocabulary.names.find(name) is None:
                    self._sheet.fail(
                        unknown("variable", name, vocabulary.names.nearest(name)), header, self._side
                    )
            first, second = (vocabulary[vocabulary.names.fitting(name)[0]] for name in self._named)
            pairs = [max([(first, second), (second, first)], key=lambda pair: _fit(pair, labels))]
        else:
            hinted = [name for hint in self._hinted for name in vocabulary.names.fitting(hint)]
            owners = [_owners(some, vocabulary) for some in labels]
            downs, acrosses = ([it for it in some if it.name in hinted] or some for some in owners)
            pairs = [
                (down, across) for down, across in product(downs[:3], acrosses[:3]) if down is not across
            ]
        if len(pairs) != 1 or pairs[0][0] is pairs[0][1]:
            fault = f"It is not clear which two variables this matrix is about. {_NAME_THEM}"
            self._sheet.fail(fault, header, self._side)
        return pairs[0]

    def _values(self, variable: Variable, places: list[tuple[Row, int]], problems: Problems) -> list[str]:
        values: dict[str, None] = {}
        for row, column in places:
            with problems.collected():
                value = value_in(self._sheet, row, column, variable, self._sheet.cell(row, column))
                if value in values:
                    self._sheet.fail(f"{shown(value)} stands twice in this matrix. Keep one.", row, column)
                values[value] = None
        return list(values)

    def _allowed(self, row: Row, problems: Problems) -> list[bool]:
        self._listing.check_width(row)
        marks = [_mark(self._sheet.cell(row, at)) for at in self._tops]
        if None in marks:
            at = self._tops[marks.index(None)]
            fault = f"{shown(row.cells[at])} is no mark. Write x where a pair is allowed, and else nothing."
            problems.add(self._sheet.problem(fault, row, at))
        return [bool(mark) != self._listing.answers.marks_forbidden for mark in marks]


def _fit(variables: Sequence[Variable], labels: Sequence[Sequence[str]]) -> int:
    pairs = zip(variables, labels, strict=True)
    return sum(bool(values_fitting(label, variable)) for variable, some in pairs for label in some)
