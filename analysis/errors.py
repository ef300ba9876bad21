"""What is wrong with an input, and where."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

MOST_PROBLEMS = 100


@dataclass(frozen=True, slots=True)
class Problem:
    """Lines and columns count from 1. `suggestion` can replace the `length` characters there.

    `readings` has a rule for each way in which a sentence can be read, if there are several.
    """

    message: str
    line: int = 1
    column: int = 1
    length: int = 0
    suggestion: str | None = None
    readings: tuple[str, ...] = ()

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
    return LimitError(Problem(f"There are more than {limit:,} {things}, which is the limit.", line, column))


class Problems:
    """Collects a file's problems, so that its author can mend them all in one go."""

    def __init__(self) -> None:
        self._found: list[Problem] = []

    def add(self, *problems: Problem) -> None:
        self._found += problems
        if len(self._found) >= MOST_PROBLEMS:
            self.raise_any()

    @contextmanager
    def collected(self) -> Iterator[None]:
        try:
            yield
        except LimitError:
            raise
        except InputError as error:
            self.add(*error.problems)

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*sorted(self._found, key=lambda problem: (problem.line, problem.column)))
