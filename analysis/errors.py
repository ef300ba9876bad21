"""What is wrong with an input, and where."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from analysis import limits
from analysis.caching import MEGABYTE

#: Reading stops once it has found this many problems.
MOST_PROBLEMS = 100


@dataclass(frozen=True, slots=True)
class Offer:
    """A rule that a text may mean, as it is shown to the person who is to pick one."""

    #: The strict rule.
    text: str
    #: The rule in English.
    reading: str
    #: An example, such as "Sunroof with Base". It is empty if no small one was found.
    rules_out: str


@dataclass(frozen=True, slots=True)
class Problem:
    """An error or a warning about a place in the input. Lines and columns count from 1."""

    message: str
    line: int = 1
    column: int = 1
    #: How many characters are at fault, from that place on.
    length: int = 0
    #: A text that can replace those characters.
    suggestion: str | None = None
    #: Strict rules that a sentence may mean, the likeliest first.
    readings: tuple[str, ...] = ()
    #: Whether the `readings` are guesses at a text that the grammar could not read, rather than its own.
    are_guesses: bool = False
    #: The `readings` in words, once `analysis.sentences.describing` has added them.
    offers: tuple[Offer, ...] = ()
    #: The name of the workbook's sheet that has the place.
    sheet: str = ""

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


class InputError(ValueError):
    """A rule or a file that cannot be read."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class LimitError(InputError):
    """The input is too large. Reading stops at once, as whatever follows would only say so again."""


def over_limit(limit: int, things: str, line: int = 1, column: int = 1) -> InputError:
    """The error to raise when an input has more than `limit` of these `things`."""
    return LimitError(Problem(f"There are more than {limit:,} {things}, which is the limit.", line, column))


def file_too_large() -> str:
    """The message for a file that is over `limits.FILE_BYTES`."""
    return f"The file is larger than {limits.FILE_BYTES // MEGABYTE} MB, which is the limit."


def nested_too_deep() -> str:
    """The message for a rule or a bracket that goes deeper than `limits.NESTING`."""
    return f"This is nested more than {limits.NESTING} deep, which is the limit."


class Problems:
    """Collects a file's problems, so that its author can mend them all in one go."""

    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def add(self, *problems: Problem) -> None:
        self._problems += problems
        if len(self._problems) >= MOST_PROBLEMS:
            self.raise_any()

    @contextmanager
    def collected(self) -> Iterator[None]:
        """Notes an `InputError` of the block and goes on after it. A `LimitError` is let through."""
        try:
            yield
        except LimitError:
            raise
        except InputError as error:
            self.add(*error.problems)

    def raise_any(self) -> None:
        """Raises all problems so far as one `InputError`, in the order of their places, if there are any."""
        if self._problems:
            raise InputError(*sorted(self._problems, key=lambda problem: (problem.line, problem.column)))
