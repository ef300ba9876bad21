"""What a file holds, whatever its format."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.language.formulas import Formula
from analysis.names import shown
from analysis.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Review:
    """What a merge made of a rule. Spreadsheets show it, and nothing reads it back but the status."""

    status: str
    score: int | None = None
    support: int | None = None
    author: str = ""
    reasons: str = ""


@dataclass(frozen=True, slots=True)
class SourceRule:
    """`text` is in the rule language, and parses to a formula with the meaning of `formula`."""

    formula: Formula
    text: str
    line: int = 1
    label: str = ""
    note: str = ""
    locked: bool = False
    approved: bool = True
    votes: int | Decimal | None = None
    review: Review | None = None
    #: What the file had, if that was a sentence.
    sentence: str = ""


@dataclass(frozen=True)
class Document:
    """`warnings` say where the reader assumed something, or left something out."""

    vocabulary: Vocabulary
    rules: tuple[SourceRule, ...] = ()
    name: str = ""
    description: str = ""
    warnings: tuple[Problem, ...] = ()
    #: Whether it has an option list, which says what values there are now, and what they cost.
    lists_options: bool = False
    #: The key of its writer, for the formats that know only yes and no.
    written_as: str = ""

    def rule_ids(self) -> list[str]:
        """Each rule's label, or else its position."""
        return [rule.label or str(position) for position, rule in enumerate(self.rules, 1)]

    def keeping(self, indexes: Iterable[int]) -> "Document":
        """The same document with only these rules, in the order in which they stood."""
        return replace(self, rules=tuple(self.rules[index] for index in sorted(set(indexes))))

    def by_preference(self) -> list[int]:
        """The rules' indexes, from the most votes down, and in the file's order among equals."""
        return sorted(range(len(self.rules)), key=lambda index: -(self.rules[index].votes or 0))


@dataclass(frozen=True, slots=True)
class Written:
    """A file's bytes, and a sentence for each thing that was renamed, added or left out."""

    data: bytes
    notices: tuple[str, ...] = ()


def check_rule_count(count: int, line: int) -> None:
    """Call it before parsing the rules, so that the refusal is quick."""
    if count > limits.RULES:
        raise over_limit(limits.RULES, "rules", line)


def check_ids(document: Document) -> None:
    seen: dict[str, SourceRule] = {}
    for name, rule in zip(document.rule_ids(), document.rules, strict=True):
        if other := seen.get(name):
            if rule.label and other.label:
                fault = f"The label {shown(name)} is already used on line {other.line}."
            else:
                fault = (
                    f"{shown(name)} is both a label and the number of a rule without one. Change the label."
                )
            raise InputError(Problem(fault, rule.line if rule.label else other.line))
        seen[name] = rule
