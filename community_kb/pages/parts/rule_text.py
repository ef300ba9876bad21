"""A rule's text made fit for a page: read aloud, highlighted, and with a fault marked."""

from dataclasses import dataclass

from analysis import Problem
from analysis.language.english import in_english
from analysis.language.tables import RuleTable
from analysis.language.tokens import SYMBOLS, TOKENS
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.vocabularies import formula_in

#: A list neither parses nor prints more of a rule than this.
LONG = 700
_CONTEXT = 40


def reading(text: str, vocabulary: Vocabulary) -> str:
    if len(text) <= LONG:
        return _short_reading(text, vocabulary)
    heading, _, rest = text.partition("{")
    is_one_table = len(heading) <= LONG and "{" not in rest and rest.endswith("}")
    table = RuleTable.of(formula_in(heading + "{}", vocabulary)) if is_one_table else None
    return str(table or f"A long rule, of {len(text):,} characters.")


def _short_reading(text: str, vocabulary: Vocabulary) -> str:
    formula = formula_in(text, vocabulary)
    if (table := RuleTable.of(formula)) and len(table.rows) > 1:
        return str(table)
    return (
        in_english(formula, vocabulary) if formula else "It names a variable or value that no longer exists."
    )


def pieces(text: str) -> list[tuple[str, bool]]:
    """The text in order, each piece with whether it is a word or sign of the language."""
    found, end = [], 0
    for match in TOKENS.general.finditer(text):
        token = match[1] or ""
        if token.lower() in SYMBOLS and token not in "(){},":
            found += [(text[end : match.start(1)], False), (token, True)]
            end = match.end(1)
    return [*found, (text[end:], False)]


@dataclass(frozen=True)
class Fault:
    """A problem with the part of its line around it."""

    problem: Problem
    before: str
    marked: str
    after: str
    #: Whether the rule simply stops too early, as it does all the while that it is being typed.
    is_unfinished: bool

    @classmethod
    def of(cls, text: str, problem: Problem) -> "Fault":
        lines = text.replace("\r\n", "\n").split("\n")
        line = lines[min(problem.line, len(lines)) - 1]
        start, end = problem.column - 1, problem.column - 1 + problem.length
        rest = line[start:] + "".join(lines[problem.line :])
        before, after = line[max(start - _CONTEXT, 0) : start], line[end : end + _CONTEXT]
        return cls(problem, before, line[start:end][:LONG], after, not rest.strip())
