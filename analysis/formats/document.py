"""What a file holds, whatever its format."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.language.formulas import Formula
from analysis.names import shown
from analysis.vocabulary import Choice, Vocabulary


@dataclass(frozen=True, slots=True)
class Review:
    """What a merge made of a rule, for the columns of a spreadsheet. An import reads only the status."""

    status: str
    score: int | None = None
    support: int | None = None
    author: str = ""
    reasons: str = ""


@dataclass(frozen=True, slots=True)
class SourceRule:
    """A rule of a file. `text` is in the rule language, and parses to a formula that means `formula`."""

    formula: Formula
    text: str
    line: int = 1
    label: str = ""
    note: str = ""
    locked: bool = False
    approved: bool = True
    votes: int | Decimal | None = None
    review: Review | None = None
    #: Its author's words: those that the file gives beside the rule, or else `as_written`. Words beside a
    #: rule are not read, so they need not mean what `text` does.
    sentence: str = ""
    #: What the file has in the place of `text`: a sentence, or a rule whose units had to be converted.
    as_written: str = ""
    #: The words with which a knowledge base shows it, for a column of a spreadsheet. It is never read.
    headline: str = ""
    #: Whether it is a knowledge base's own rule, which stands for a row that someone settled earlier.
    is_settled: bool = False
    #: The name of the spreadsheet's sheet that it comes from.
    sheet: str = ""
    #: What it is about there, such as "availability of WC". Next year's file has the same words for it, even
    #: if the row has moved and the rule has changed.
    topic: str = ""


@dataclass(frozen=True)
class Document:
    """The variables and rules of a file, as a reader gives them and a writer takes them."""

    vocabulary: Vocabulary
    rules: tuple[SourceRule, ...] = ()
    name: str = ""
    description: str = ""
    #: Where the reader assumed something, or left something out.
    warnings: tuple[Problem, ...] = ()
    #: Whether the file has an option list: a sheet that says what values there are, and what they cost.
    lists_options: bool = False
    #: By the sheet's name, the options that an option list or a grid has a row or a column for.
    options_by_sheet: Mapping[str, Sequence[Choice]] = field(default_factory=dict)
    #: The format's key in `WRITERS`, if the file may be a download with values written as yes/no features:
    #: `uvl`, `featureide` or `dimacs`. `reimport` writes a fresh download in that format to compare with.
    #: So a format that has no writer leaves this empty, even if it knows only yes and no, as SXFM does.
    yes_no_format: str = ""
    #: The sheets that the browser's import goes without. If there are any, the document is only a part of its
    #: file, so nothing that it lacks can be taken as dropped.
    left_out_sheets: tuple[str, ...] = ()
    #: The variables, in the file's order, of which a downloaded workbook has all the details: the section,
    #: the defaults, and the amounts for each unit or with a condition. What it lacks of those was deleted.
    fully_stated: tuple[str, ...] = ()

    def rule_ids(self) -> list[str]:
        """Each rule's label, or else its position."""
        return [rule.label or str(position) for position, rule in enumerate(self.rules, 1)]

    def keeping(self, indexes: Iterable[int]) -> "Document":
        """The same document with only these rules, in the order in which they stood."""
        kept = tuple(self.rules[index] for index in sorted(set(indexes)))
        return replace(self, rules=kept)

    def by_preference(self) -> list[int]:
        """The rules' indexes, from the most votes down, and in the file's order among equals."""
        return sorted(range(len(self.rules)), key=lambda index: -(self.rules[index].votes or 0))


@dataclass(frozen=True, slots=True)
class Written:
    """A file's bytes, and a sentence for each thing that was renamed, added or left out."""

    data: bytes
    notices: tuple[str, ...] = ()


def check_rule_count(count: int, line: int) -> None:
    """Refuses too many rules. Call it before parsing them, so that the refusal is quick."""
    if count > limits.RULES:
        raise over_limit(limits.RULES, "rules", line)


def check_ids(document: Document) -> None:
    """Refuses a document in which two rules have the same id."""
    seen: dict[str, SourceRule] = {}
    for rule_id, rule in zip(document.rule_ids(), document.rules, strict=True):
        if rule_id in seen:
            raise InputError(_same_id(rule_id, seen[rule_id], rule))
        seen[rule_id] = rule


def _same_id(rule_id: str, earlier: SourceRule, later: SourceRule) -> Problem:
    if earlier.label and later.label:
        return Problem(f"The label {shown(rule_id)} is already used on line {earlier.line}.", later.line)
    labelled = later if later.label else earlier
    fault = f"{shown(rule_id)} is both a label and the number of a rule without one. Change the label."
    return Problem(fault, labelled.line)
