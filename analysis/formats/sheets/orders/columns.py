"""Tells what each column of a sheet of orders holds, by its heading and, for lists, by its cells."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from analysis.formats.sheets.cells.known_values import ambiguity_message
from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import ROWS_SEARCHED, Row, Sheet
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing, heading_word
from analysis.formats.sheets.orders.headings import (
    choices_coded,
    is_for_options,
    section_headed,
    without_number,
)
from analysis.names import shown
from analysis.option_names import Item, OptionNames, first_piece
from analysis.vocabulary import Choice, Vocabulary

LABEL_WORDS = ("id", "order")
COUNT_WORDS = ("count", "quantity")
_READ_OR_NOT = [(READ, "Yes, these options were ordered"), (LEAVE_OUT, "No, leave the column out")]
#: Of a column whose heading says nothing, only so much of each cell is searched for options.
_LONGEST_SEARCHED = 500
#: So many different texts tell whether a column lists options.
_TEXTS_SEARCHED = 200


def list_headed(heading: str, column: int, rows: Sequence[Row], vocabulary: Vocabulary) -> str | None:
    """The name of the list that a column is a part of, if it is one. `rows` are those under the heading.

    A pick-any section's name is enough. Under any other heading, most of what is listed must be known, since
    a column `Delivery` may hold addresses, and a column `Features` praise in which "oak" happens to stand.
    """
    section = section_headed(heading, vocabulary)
    if section and vocabulary.is_pick_any(section):
        return section
    if not section and not is_for_options(heading):
        return None
    names = vocabulary.derived(OptionNames)
    texts = dict.fromkeys(row.text(column) for row in rows)
    are_known = []
    for text in islice(texts, _TEXTS_SEARCHED):
        are_known += [bool(names.meanings(item.text)) for item in _items_in(text, vocabulary)]
    return (section or without_number(heading)) if _mostly(are_known) else None


def choices_marked(heading: str, column: int, rows: Sequence[Row], vocabulary: Vocabulary) -> list[Choice]:
    """What has the heading as its code. Nothing if the cells are no marks: `No` or `PO` may head numbers."""
    choices = choices_coded(heading, vocabulary)
    if not choices:
        return []
    are_marks = [is_usual_mark(row.text(column)) for row in rows if row.text(column)]
    return choices if _mostly(are_marks) or not are_marks else []


def _mostly(truths: list[bool]) -> bool:
    """Whether at least one is true, and at least half."""
    return any(truths) and 2 * sum(truths) >= len(truths)


def _items_in(text: str, vocabulary: Vocabulary) -> Iterable[Item]:
    for phrase in vocabulary.derived(OptionNames).phrases_in(text):
        yield from phrase


def _names_an_option(text: str, vocabulary: Vocabulary) -> bool:
    names = vocabulary.derived(OptionNames)
    return any(names.meanings(item.text) for item in _items_in(text, vocabulary))


class OrderColumns:
    """The columns of one sheet, each as its position. `answers` has the person's, by the question's key."""

    def __init__(self, sheet: Sheet, header: Row, vocabulary: Vocabulary, answers: Mapping[str, str]) -> None:
        self._sheet = sheet
        self._header = header
        self._rows = sheet.rows[sheet.index_of(header.line) + 1 :]
        self._vocabulary = vocabulary
        self._answers = answers
        #: Each variable's own column, by its name. A yes/no variable's may be headed by its code.
        self.of_variables: dict[str, int] = {}
        #: The columns that are headed by the code of a value, by variable and value.
        self.of_values: dict[str, dict[str, int]] = {}
        #: The columns of each list of options, by its name.
        self.of_lists: dict[str, list[int]] = {}
        #: The column that names the orders, if there is one.
        self.label: int | None = None
        #: The column that says how many were ordered, if there is one.
        self.count: int | None = None
        #: The columns that list options under a heading that does not say that they were ordered.
        self.in_doubt: list[int] = []
        self._list_columns: set[int] = set()
        self._value_columns: set[int] = set()
        self.roles = [self._assign_role(column) for column in range(len(header.cells))]
        self._join_numbered_columns()
        #: All the columns that say something of the product.
        self.of_product = [column for column, role in enumerate(self.roles) if role == UNDER_OWN_HEADING]
        #: The headings of the columns that are not read.
        self.ignored = [
            cell for cell, role in zip(header.cells, self.roles, strict=True) if cell and not role
        ]

    @property
    def variables(self) -> list[str]:
        """The variables that have a column, or whose values have."""
        return list(self.of_variables | self.of_values)

    def says_something(self, column: int, cell: str) -> bool:
        """Whether a cell is a mark under a value's code, or names a known option in a list."""
        if column in self._value_columns:
            return is_usual_mark(cell)
        return column in self._list_columns and _names_an_option(cell, self._vocabulary)

    def raise_doubts(self, listing: Listing) -> None:
        for column in self.in_doubt:
            heading = shown(self._header.cells[column])
            message = f"{heading} seems to list options. If they were ordered, head it “Options”."
            listing.ask(self._question_about(column), message, listing.header, column)

    def _assign_role(self, column: int) -> str:
        """Notes what a column is, and gives its role. That is empty if the column is not read."""
        heading = self._header.cells[column]
        if not heading:
            return ""
        if fitting := variables_fitting(heading, self._vocabulary):
            self._require_one(fitting, column)
            return self._add_variable(fitting[0], column)
        if heading_word(heading) in COUNT_WORDS:
            if self.count is not None:
                self._sheet.fail("Two columns say how many were ordered. Keep one.", self._header, column)
            self.count = column
            return "count"
        if heading_word(heading) in LABEL_WORDS and self.label is None:
            self.label = column
            return "id"
        if choices := choices_marked(heading, column, self._rows, self._vocabulary):
            self._require_one([f"{variable}: {value}" for variable, value in choices], column)
            return self._add_code(choices[0], column)
        if name := list_headed(heading, column, self._rows, self._vocabulary):
            return self._add_list(name, column)
        if self._has_only_options(column):
            self.in_doubt.append(column)
            if self._answers.get(self._question_about(column).key) == READ:
                return self._add_list(without_number(heading), column)
        return ""

    def _require_one(self, meanings: list[str], column: int) -> None:
        if len(meanings) > 1:
            self._sheet.fail(ambiguity_message(self._header.cells[column], meanings), self._header, column)

    def _add_variable(self, name: str, column: int) -> str:
        if name in self.of_variables:
            self._sheet.fail(f"Two columns are headed {shown(name)}. Keep one.", self._header, column)
        self.of_variables[name] = column
        return UNDER_OWN_HEADING

    def _add_code(self, choice: Choice, column: int) -> str:
        if choice.value == self._vocabulary[choice.variable].yes:
            return self._add_variable(choice.variable, column)
        columns = self.of_values.setdefault(choice.variable, {})
        if choice.value in columns:
            heading = shown(self._header.cells[column])
            self._sheet.fail(f"Two columns are headed {heading}. Keep one.", self._header, column)
        columns[choice.value] = column
        self._value_columns.add(column)
        return UNDER_OWN_HEADING

    def _add_list(self, name: str, column: int) -> str:
        self.of_lists.setdefault(name, []).append(column)
        self._list_columns.add(column)
        return UNDER_OWN_HEADING

    def _join_numbered_columns(self) -> None:
        """Takes `Option 5` into the list of `Option 1`, though it is blank or has only unknown options."""
        for column, heading in enumerate(self._header.cells):
            name = section_headed(heading, self._vocabulary) or without_number(heading)
            if not self.roles[column] and name in self.of_lists:
                self.roles[column] = self._add_list(name, column)

    def _has_only_options(self, column: int) -> bool:
        """Whether most of a column's first texts are lists of known yes/no options, and nothing else."""
        texts = {row.text(column) for row in self._rows[:ROWS_SEARCHED]} - {""}
        return 2 * sum(map(self._is_list_of_options, texts)) > len(texts)

    def _is_list_of_options(self, text: str) -> bool:
        first = first_piece(text[:_LONGEST_SEARCHED])
        if not variables_fitting(first, self._vocabulary) and not choices_coded(first, self._vocabulary):
            return False  # Most columns end here, which spares making an index of all the names.
        choices = [item.choice for item in _items_in(text[:_LONGEST_SEARCHED], self._vocabulary)]
        return bool(choices) and all(choice and self._vocabulary[choice.variable].yes for choice in choices)

    def _question_about(self, column: int) -> Question:
        name = without_number(self._header.cells[column])
        text = f"Does {shown(name)} list the options that were ordered?"
        return Question(f"lists options {name}", text, _READ_OR_NOT, likely=LEAVE_OUT)
