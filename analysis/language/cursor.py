"""A position in a run of tokens. Every text format's parser is built on it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, NoReturn, TypeVar

import regex

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.names import shown

T = TypeVar("T")
END = ""
#: A text longer than this has its first tokens tried on their own.
LONG_TEXT = 1_000_000
FIRST_TOKENS = 50_000
_LOOK_AHEAD = 16
_IN_NAMES, _UP_TO_A_BREAK = frozenset("/-+&%'’°@"), re.compile(r"""[\s,:{}()"]""")


class TokenPattern(NamedTuple):
    """Only `regex` knows the letters of every script. On plain ASCII, `re` finds the same tokens faster."""

    general: regex.Pattern[str]
    ascii: re.Pattern[str]

    def findall(self, text: str) -> list[str]:
        return (self.ascii if text.isascii() else self.general).findall(text)


def token_pattern(*, skipped: str, token: str) -> TokenPattern:
    """Any other character becomes a token of its own, so that the parser can name it in an error."""
    source = rf" ?+(?:{skipped})*+({token}|.|\Z)"
    return TokenPattern(regex.compile(source, regex.DOTALL), re.compile(source, re.DOTALL | re.ASCII))


class Cursor:
    """Tokens are plain strings. Their places are worked out only when an error needs one."""

    def __init__(self, text: str, pattern: TokenPattern, line: int = 1) -> None:
        self.text = text
        self.line = line
        self.tokens = [*pattern.findall(text), END, END, END, END]
        self.at = 0
        self._pattern = pattern.general
        self._depth = 0

    @property
    def token(self) -> str:
        return self.tokens[self.at]

    def take(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, token: str) -> bool:
        found = self.tokens[self.at] == token
        self.at += found
        return found

    def expect(self, token: str, what: str = "") -> None:
        if self.tokens[self.at] != token:
            self.expected(what or f"“{token}”")
        self.at += 1

    def expect_end(self, what: str = "the end of the line") -> None:
        if self.token != END:
            self.expected(what)

    def items(self, read: Callable[[], T], closer: str) -> Iterator[T]:
        """Items between commas, up to and including the closing bracket."""
        while not self.accept(closer):
            yield read()
            if self.token != closer:
                self.expect(",", f"“,” or “{closer}”")

    def whole_number(self, what: str = "a whole number") -> int:
        digits = self.token.removeprefix("-")
        if not (digits.isascii() and digits.isdigit() and len(digits) <= 18):
            self.expected(what)
        return int(self.take())

    def has_room(self) -> bool:
        """Whether one more level of nesting is within the limit."""
        return self._depth < limits.NESTING

    def descend(self) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            self.fail(f"This is nested more than {limits.NESTING} deep, which is the limit.")

    def ascend(self) -> None:
        self._depth -= 1

    def rewind(self, at: int) -> None:
        """To the start of a rule."""
        self.at, self._depth = at, 0

    def spans(self) -> Iterator[tuple[int, int]]:
        return (found.span(1) for found in self._pattern.finditer(self.text))

    def span(self, at: int) -> tuple[int, int]:
        if self.tokens[at] == END:
            # Point just after the last token, not after a comment or blank lines.
            end = self.span(self.tokens.index(END) - 1)[1] if self.tokens[0] != END else 0
            return end, end
        return next(islice(self.spans(), at, None))

    def problem(self, message: str, at: int | None = None, suggestion: str | None = None) -> Problem:
        start, end = self.span(self.at if at is None else at)
        line = self.line + self.text.count("\n", 0, start)
        return Problem(message, line, start - self.text.rfind("\n", 0, start), end - start, suggestion)

    def fail(self, message: str, at: int | None = None, suggestion: str | None = None) -> NoReturn:
        raise InputError(self.problem(message, at, suggestion))

    def expected(self, what: str) -> NoReturn:
        if self.token in ('"', "“", "„"):
            self.fail("This quotation mark is never closed.")
        found = "nothing follows" if self.token == END else f"found {shown(self.token)}"
        self.fail(f"Expected {what}, but {found}.")


def read_text(read: Callable[[Cursor], T], text: str, pattern: TokenPattern, line: int = 1) -> T:
    """A fault near the start of a huge text is refused without splitting the rest. `read` may run twice."""
    if len(text) > LONG_TEXT and (
        last := next(islice(pattern.general.finditer(text), FIRST_TOKENS, None), None)
    ):
        start = Cursor(text[: last.end()], pattern, line)
        try:
            read(start)
        except InputError:
            if start.at + _LOOK_AHEAD < FIRST_TOKENS:  # Nearer the cut, the cut may be the cause.
                raise
    return read(Cursor(text, pattern, line))


def refuse_unquoted(cursor: Cursor) -> None:
    """If the name just read goes on with a sign, as `N/A` does, it needs quotes."""
    if cursor.at and cursor.token in _IN_NAMES and cursor.span(cursor.at - 1)[1] == cursor.span(cursor.at)[0]:
        start = cursor.span(cursor.at - 1)[0]
        name = _UP_TO_A_BREAK.split(cursor.text[start : start + 200])[0]
        problem = cursor.problem(f'{shown(name)} needs quotes: "{name}".', cursor.at - 1, f'"{name}"')
        raise InputError(replace(problem, length=len(name)))
