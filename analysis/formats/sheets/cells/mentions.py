"""A text together with the cell that it came from, so that whoever reads it can report at that cell."""

from typing import NamedTuple, NoReturn

from analysis.declarations import Declarations
from analysis.errors import InputError
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.vocabulary import Variable


class Mention(NamedTuple):
    """A name, and the cell in which it stands, alone or as an item of a list."""

    text: str
    listing: Listing
    row: Row
    column: int

    def warn(self, topic: str, message: str) -> None:
        self.listing.warn(topic, message, self.row, self.column)

    def fail(self, message: str) -> NoReturn:
        self.listing.sheet.fail(message, self.row, self.column)

    def ask(self, question: Question, message: str) -> str:
        return self.listing.ask(question, message, self.row, self.column)

    def declare(self, variable: Variable, declared: Declarations) -> None:
        """Adds the variable that is named here to `declared`. If that is refused, it is at this cell."""
        try:
            declared.add(variable, self.row.line)
        except InputError as error:
            problem = self.listing.sheet.problem(error.problems[0].message, self.row, self.column)
            raise type(error)(problem) from None  # A `LimitError` must stay one, since it stops the reading.
