"""Keeps what a package includes from being charged again, where a pair list says `includes`."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.relations import Relation, relation_words
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.pair_cells import Link, Side
from analysis.language.formulas import Is
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.vocabulary import Choice, ConditionalAmounts, Variable, Vocabulary

_SPEAKS_OF_CONTENTS = re.compile(r"include|contain|comes with|part of|standard|enthält")
_COVERED = "covered"
_CHOICES = [(_COVERED, "Yes, it costs nothing more"), ("added", "No, its own price is added")]


class Content(NamedTuple):
    """An option that costs nothing while its package is chosen."""

    option: Choice
    package: Choice


def free_contents(
    first: Side, relation: Relation, words: Mention, second: Side, known: Vocabulary
) -> list[Content]:
    """What a row says that a package's price covers. If both have a price, the person is asked."""
    packages, contents = (second, first) if relation is Relation.REQUIRED_BY else (first, second)
    is_plain = packages.link is not Link.AND and contents.link is not Link.OR
    if not is_plain or not _SPEAKS_OF_CONTENTS.match(relation_words(words.text)):
        return []
    free = []
    for package in _with_prices(packages, known):
        for option in _with_prices(contents, known):
            if option.variable != package.variable:
                free.append(Content(option, package))
    return free if free and _ask_if_covered(packages.cell, contents.cell) else []


def _with_prices(side: Side, known: Vocabulary) -> list[Choice]:
    attributes = known.derived(Attributes)
    prices = attributes.amounts.get(attributes.price or "", {})
    choices = [Choice(option.variable, option.value) for option in side.options if isinstance(option, Is)]
    return [choice for choice in choices if prices.get(choice.variable, {}).get(choice.value)]


def _ask_if_covered(package: Mention, contents: Mention) -> bool:
    text = f"Does the price of {shown(package.text)} cover what it includes?"
    reading = f"With {shown(package.text)}, {shown(contents.text)} costs nothing more."
    message = f"{reading} If it should, write “requires”."
    return contents.ask(Question(f"price of {package.text}", text, _CHOICES, _COVERED), message) == _COVERED


def with_free_contents(known: Vocabulary, contents: Iterable[Content]) -> list[Variable]:
    """The variables, with a price of 0 for each content while its package is chosen."""
    price = known.derived(Attributes).price or ""
    variables = {variable.name: variable for variable in known}
    for option, package in contents:
        variable = variables[option.variable]
        line = ConditionalAmounts(option.value, package, {price: Decimal(0)})
        if line not in variable.conditional_amounts:
            # It comes first, so that it wins over a price by model.
            variables[variable.name] = replace(
                variable, conditional_amounts=(line, *variable.conditional_amounts)
            )
    return list(variables.values())
