"""What a sheet said of the options.

A price list or a grid may show only a part of the product, and people add to the product by hand. So that a
file lacks something means little. That it lacks something which the same sheet had last year means that it
was dropped.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, Variable
from community_kb.transfer.earlier.names import renamed_choice


class Statement(NamedTuple):
    """That an option is the default, or that it has an amount, always or while `when` is chosen."""

    option: Choice
    when: Choice | None
    #: Both are empty for a default.
    attribute: str = ""
    amount: Decimal | None = None


def statements_of(variable: Variable) -> Iterator[Statement]:
    """The variable's defaults, and its amounts that have a condition."""
    for default in variable.defaults:
        yield Statement(Choice(variable.name, default.value), default.when)
    for line in variable.conditional_amounts:
        for attribute, amount in line.amounts.items():
            yield Statement(Choice(variable.name, line.value), line.when, attribute, amount)


@dataclass
class Contents:
    #: The options that it has a row or a column for.
    options: list[Choice] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    #: The names that it gives to sections.
    sections: list[str] = field(default_factory=list)
    #: Those of the options that head a grid's columns.
    models: list[Choice] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        statements = []
        for option, when, attribute, amount in self.statements:
            digits = None if amount is None else str(amount)
            statements.append([list(option), when and list(when), attribute, digits])
        options = [list(option) for option in self.options]
        models = [list(model) for model in self.models]
        return {"options": options, "statements": statements, "sections": self.sections, "models": models}

    @classmethod
    def from_json(cls, fields: dict[str, Any], renames: Sequence[Rename]) -> "Contents":
        """Reads what `as_json` gave, and makes the renames that there have been since."""

        def today(pair: list[str]) -> Choice:
            return renamed_choice(Choice(*pair), renames)

        statements = []
        for option, when, attribute, digits in fields["statements"]:
            condition = today(when) if when else None
            amount = None if digits is None else Decimal(digits)
            statements.append(Statement(today(option), condition, attribute, amount))
        options = [today(pair) for pair in fields["options"]]
        return cls(options, statements, fields["sections"], [today(pair) for pair in fields["models"]])

    def is_excerpt_of(self, earlier: "Contents") -> bool:
        """Whether it has so few of the earlier options that it cannot be meant to stand for them all."""
        return is_excerpt(earlier.options, self.options) or is_excerpt(earlier.models, self.models)

    def added_to(self, earlier: "Contents") -> "Contents":
        """The earlier contents, with this excerpt's in place of what they say about the same options."""
        listed = set(self.options)
        others = [old for old in earlier.statements if old.option not in listed or old.when not in listed]
        return Contents(
            options=list(dict.fromkeys(earlier.options + self.options)),
            statements=list(dict.fromkeys(others + self.statements)),
            sections=list(dict.fromkeys(earlier.sections + self.sections)),
            models=list(dict.fromkeys(earlier.models + self.models)),
        )


def is_excerpt(whole: Sequence[Choice], part: Iterable[Choice]) -> bool:
    """Whether `part` has fewer than half of the options."""
    return 2 * len(set(whole).intersection(part)) < len(whole)


@dataclass
class Omissions:
    """What the sheets of a file would have if it still held, and do not."""

    options: list[Choice] = field(default_factory=list)
    statements: set[Statement] = field(default_factory=set)
    #: The options that are not retired for being dropped, as nobody can be asked about them.
    spared: set[Choice] = field(default_factory=set)
