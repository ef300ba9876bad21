"""A position in a list of tokens. The recursive-descent parser of every text format is built on it.

For speed, one regular expression splits the whole text at once, and tokens are plain strings. A token's line
and column are worked out only when an error needs them, by splitting the text again.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, NoReturn, TypeVar

import regex

from analysis import limits
from analysis.errors import InputError, Problem, nested_too_deep
from analysis.names import shown

T = TypeVar("T")
#: The token after the last one.
END = ""
#: Of a text with more characters than this, `read_text` first parses only the `FIRST_TOKENS`.
LONG_TEXT = 1_000_000
FIRST_TOKENS = 50_000
#: An error within this many tokens of the end of those may be due to the cut, and is ignored.
_NEAR_THE_CUT = 16
#: So many `END`s follow the tokens, so that a parser can look ahead without checking for the end.
_PADDING = 4
_MOST_DIGITS = 18

#: Signs that people put into a name without thinking of quotes.
_SIGNS_IN_NAMES = frozenset("/-+&%'’°@")
_END_OF_NAME = re.compile(r"""[\s,:{}()"]""")
_LONGEST_NAME_SHOWN = 200


class TokenPattern(NamedTuple):
    """One pattern, compiled twice.

    Only `regex` knows the letters of every script. On plain ASCII, `re` finds the same tokens faster.
    """

    general: regex.Pattern[str]
    ascii: re.Pattern[str]

    def findall(self, text: str) -> list[str]:
        pattern = self.ascii if text.isascii() else self.general
        return pattern.findall(text)


def token_pattern(*, skipped: str, token: str) -> TokenPattern:
    """The pattern that finds each `token`, and passes over what is `skipped` between them.

    Any other character becomes a token of its own, so that the parser can name it in an error.
    """
    source = rf" ?+(?:{skipped})*+({token}|.|\Z)"
    return TokenPattern(regex.compile(source, regex.DOTALL), re.compile(source, re.DOTALL | re.ASCII))


class Cursor:
    """A text's tokens, and the position `at` of the one to read next. The text begins on line `line`."""

    def __init__(self, text: str, pattern: TokenPattern, line: int = 1) -> None:
        self.text = text
        self.line = line
        self.tokens = pattern.findall(text) + [END] * _PADDING
        self.at = 0
        self._pattern = pattern.general
        self._depth = 0

    @property
    def token(self) -> str:
        return self.tokens[self.at]

    @property
    def next_token(self) -> str:
        """The token after `token`."""
        return self.tokens[self.at + 1]

    def take(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, token: str) -> bool:
        """Moves past the token if it is the one at the cursor, and says whether it was."""
        if self.tokens[self.at] != token:
            return False
        self.at += 1
        return True

    def expect(self, token: str, what: str = "") -> None:
        """Moves past the token, or fails. `what` describes all that could have stood here."""
        if self.tokens[self.at] != token:
            self.expected(what or f"“{token}”")
        self.at += 1

    def expect_end(self, what: str = "the end of the line") -> None:
        if self.token != END:
            self.expected(what)

    def items(self, read: Callable[[], T], closer: str) -> Iterator[T]:
        """Reads items with commas between them, up to and including the closing bracket."""
        while not self.accept(closer):
            yield read()
            if self.token != closer:
                self.expect(",", f"“,” or “{closer}”")

    def whole_number(self, what: str = "a whole number") -> int:
        digits = self.token.removeprefix("-")
        if not (digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS):
            self.expected(what)
        return int(self.take())

    def has_room(self) -> bool:
        """Whether one more level of nesting is within the limit."""
        return self._depth < limits.NESTING

    def descend(self) -> None:
        """Enters a level of nesting, and fails if that is one too many. `ascend` leaves it."""
        self._depth += 1
        if self._depth > limits.NESTING:
            self.fail(nested_too_deep())

    def ascend(self) -> None:
        self._depth -= 1

    def rewind(self, at: int) -> None:
        """Goes back to a position outside all nesting, such as the start of a rule."""
        self.at = at
        self._depth = 0

    def spans(self) -> Iterator[tuple[int, int]]:
        """Where in the text each token starts and ends."""
        return (match.span(1) for match in self._pattern.finditer(self.text))

    def span(self, at: int) -> tuple[int, int]:
        """Where in the text one token starts and ends. This splits the text again, so it is slow."""
        if self.tokens[at] != END:
            return next(islice(self.spans(), at, None))
        # Point just after the last token, not after a comment or blank lines.
        token_count = self.tokens.index(END)
        if token_count == 0:
            return 0, 0
        _, end = self.span(token_count - 1)
        return end, end

    def problem(self, message: str, at: int | None = None, suggestion: str | None = None) -> Problem:
        """A problem with the token at position `at`, or else with the one at the cursor."""
        start, end = self.span(self.at if at is None else at)
        line = self.line + self.text.count("\n", 0, start)
        column = start - self.text.rfind("\n", 0, start)
        return Problem(message, line, column, end - start, suggestion)

    def fail(self, message: str, at: int | None = None, suggestion: str | None = None) -> NoReturn:
        raise InputError(self.problem(message, at, suggestion))

    def expected(self, what: str) -> NoReturn:
        """Fails, and says that `what` should have stood at the cursor."""
        if self.token in ('"', "“", "„"):
            self.fail("This quotation mark is never closed.")
        instead = "nothing follows" if self.token == END else f"found {shown(self.token)}"
        self.fail(f"Expected {what}, but {instead}.")


def read_text(read: Callable[[Cursor], T], text: str, pattern: TokenPattern, line: int = 1) -> T:
    """Runs a parser on a text.

    On a huge text it runs twice, first on the beginning alone. A fault there is then refused without the time
    and memory that it takes to split the rest.
    """
    if len(text) > LONG_TEXT:
        _try_beginning(read, text, pattern, line)
    return read(Cursor(text, pattern, line))


def _try_beginning(read: Callable[[Cursor], object], text: str, pattern: TokenPattern, line: int) -> None:
    last_token = next(islice(pattern.general.finditer(text), FIRST_TOKENS, None), None)
    if last_token is None:
        return
    cursor = Cursor(text[: last_token.end()], pattern, line)
    try:
        read(cursor)
    except InputError:
        if cursor.at + _NEAR_THE_CUT < FIRST_TOKENS:
            raise


def refuse_unquoted(cursor: Cursor) -> None:
    """Fails if the name just read goes on with a sign, as `N/A` does, and suggests quotes."""
    if cursor.at == 0 or cursor.token not in _SIGNS_IN_NAMES:
        return
    name_start, name_end = cursor.span(cursor.at - 1)
    sign_start, _ = cursor.span(cursor.at)
    if sign_start != name_end:
        return
    rest = cursor.text[name_start : name_start + _LONGEST_NAME_SHOWN]
    name = _END_OF_NAME.split(rest)[0]
    problem = cursor.problem(f'{shown(name)} needs quotes: "{name}".', cursor.at - 1, f'"{name}"')
    raise InputError(replace(problem, length=len(name)))
