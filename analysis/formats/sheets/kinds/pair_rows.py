"""Works out the rule in each row of a file's pair lists, and the new options that these name.

Option    Relation    Other option
Winch     requires    Heavy springs       Winch -> "Heavy springs"
          excludes    Snorkel, Sensors    not (Winch and (Snorkel or Sensors))
Snorkel   compatible  Sensors             no rule
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis.errors import Problems
from analysis.formats.sheets.cells.marks import DASHES
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.relations import LABELS, Relation, read_relation, relation_words
from analysis.formats.sheets.cells.similar_names import comparison_key
from analysis.formats.sheets.grid import Row, error_cell_message, is_error
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.pair_cells import Side, Sides, splits
from analysis.formats.sheets.kinds.pair_formulas import as_condition, formula_of
from analysis.formats.sheets.kinds.pair_names import PairNames
from analysis.formats.sheets.kinds.pair_packages import Content, free_contents, with_free_contents
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing
from analysis.language import editing
from analysis.language.formulas import Formula, Implies, all_of, variables_of
from analysis.names import one_line, shown
from analysis.vocabulary import Vocabulary

_NO_CONDITION = re.compile(r"|\*|always|(?:all|any)(?: models?| trims?)?", re.IGNORECASE)
_NO_OPTION = (*DASHES, "", "none", "n/a")


class Pair(NamedTuple):
    """What a row says."""

    words: str
    formula: Formula
    topic: str
    free_contents: list[Content]


#: By the name of the sheet and then by line, the rows that give a rule.
Pairs = dict[str, dict[int, Pair]]


def read_pairs(listings: Sequence[Listing], known: Vocabulary | None) -> tuple[Vocabulary, Pairs]:
    """The known variables with the new options added, and the rules."""
    vocabulary = known or Vocabulary([])
    names = PairNames(vocabulary)
    sheets = [_PairSheet(listing, vocabulary) for listing in listings]
    lone_names: set[str] = set()
    for sheet in sheets:
        lone_names.update(comparison_key(text) for text in sheet.option_texts() if not splits(text))
    sides = Sides(names, lone_names)
    problems = Problems()
    pairs = {
        listing.sheet.name: sheet.pairs(sides, problems)
        for listing, sheet in zip(listings, sheets, strict=True)
    }
    problems.raise_any()
    contents = contents_in(pairs)
    if names.declared.variables or contents:
        variables = [*with_free_contents(vocabulary, contents), *names.declared.variables.values()]
        vocabulary = editing.checked_vocabulary(variables, vocabulary.structure, vocabulary.units)
    if not len(vocabulary):
        listings[0].fail_at_header("There are no options under this header.")
    return vocabulary, pairs


def contents_in(pairs: Pairs) -> list[Content]:
    """The options that cost nothing within a package."""
    contents = []
    for by_line in pairs.values():
        for pair in by_line.values():
            contents += pair.free_contents
    return contents


def columns_under_relations(listing: Listing) -> list[int]:
    """The columns of options that are headed by their relation, such as `Requires`."""
    if listing.column("relation") is not None:
        return []
    columns = listing.columns_with(UNDER_OWN_HEADING)
    return [column for column in columns if read_relation(listing.header.text(column))]


class _PairSheet:
    def __init__(self, listing: Listing, known: Vocabulary) -> None:
        self._listing = listing
        self._known = known
        self._first_column = listing.required_column("first")
        self._second_columns = columns_under_relations(listing) or [listing.required_column("second")]
        self._relation_column = (
            None if columns_under_relations(listing) else listing.required_column("relation")
        )
        #: The latest row with a first option. A blank cell continues that.
        self._first_row: Row | None = None

    def option_texts(self) -> list[str]:
        texts = []
        for column in (self._first_column, *self._second_columns):
            texts += [row.text(column) for row in self._listing.body]
        return texts

    def pairs(self, sides: Sides, problems: Problems) -> dict[int, Pair]:
        pairs = {}
        for row in self._listing.body:
            with problems.collected():
                if pair := self._pair_in(row, sides):
                    pairs[row.line] = pair
        return pairs

    def _pair_in(self, row: Row, sides: Sides) -> Pair | None:
        listing = self._listing
        listing.check_width(row)
        if row.text(self._first_column):
            self._first_row = row
        columns = [column for column in self._second_columns if row.text(column).casefold() not in _NO_OPTION]
        if not columns:
            self._report_missing_option(row)
            return None
        if self._first_row is None:
            listing.sheet.fail("This row has no first option, here or above.", row, self._first_column)
        first = self._side(self._first_row, self._first_column, "first variable", sides)
        formulas = []
        statements = []
        contents = []
        for column in columns:
            relation_cell = self._relation_cell(row, column)
            second = self._side(row, column, "second variable", sides)
            relation = _relation_in(relation_cell)
            if formula := formula_of(first, relation, second):
                contents += free_contents(first, relation, relation_cell, second, self._known)
                formulas.append(formula)
                statements.append(f"{relation_cell.text} {second.cell.text}")
        if not formulas:
            return None
        formula = all_of(formulas)
        words = f"{first.cell.text} {'; '.join(statements)}"
        # Next year the relation may be another, or the row be written the other way round.
        topic = " and ".join(sorted(variables_of(formula)))
        if condition := self._condition_in(row, sides):
            formula = Implies(as_condition(condition), formula)
            words = f"With {condition.cell.text}, {words}"
        if str(row.line) in listing.answers.picks or str(row.line) in listing.answers.fixes:
            contents = []  # The person has said that the row means something else.
        return Pair(words, formula, f"pair of {topic}", [] if condition else contents)

    def _condition_in(self, row: Row, sides: Sides) -> Side | None:
        """The options, such as models, with which alone a row holds."""
        column = self._listing.column("condition")
        text = self._listing.sheet.cell(row, column)
        if column is None or _NO_CONDITION.fullmatch(text) or text in DASHES:
            return None
        return sides.side_in(Mention(text, self._listing, row, column), "")

    def _report_missing_option(self, row: Row) -> None:
        if self._relation_column is None:
            return  # In a row for each option, many have nothing to say.
        if len(set(row.filled)) > 1 or read_relation(row.filled[0]):
            self._listing.sheet.fail("This row has no second option.", row, self._second_columns[0])
        self._listing.warn("no pair", "This row has no pair, so it gives no rule.", row, row.first_column)

    def _side(self, row: Row, column: int, variable_role: str, sides: Sides) -> Side:
        sheet = self._listing.sheet
        cell = Mention(sheet.cell(row, column), self._listing, row, column)
        if is_error(cell.text):
            cell.fail(error_cell_message(cell.text))
        return sides.side_in(cell, one_line(sheet.cell(row, self._listing.column(variable_role))))

    def _relation_cell(self, row: Row, second_column: int) -> Mention:
        listing = self._listing
        if self._relation_column is None:
            return Mention(
                one_line(listing.header.text(second_column)), listing, listing.header, second_column
            )
        return Mention(
            one_line(listing.sheet.cell(row, self._relation_column)), listing, row, self._relation_column
        )


def _relation_in(cell: Mention) -> Relation:
    if relation := read_relation(cell.text):
        return relation
    words = shown(cell.text) if cell.text else "a blank"
    choices = [(str(relation), label) for relation, label in LABELS.items()]
    question = Question(
        f"relation {relation_words(cell.text)}",
        f"What does {words} say about two options?",
        choices,
    )
    message = f"No relation is known by {words}. Write “requires”, “includes”, “excludes” or “compatible”."
    return Relation(cell.ask(question, message))
