"""Gives a variable what the grids say of its options: codes, descriptions, defaults and prices.

A default or a price gets a condition only where the models differ:

    Base  Sport  Luxury
    S     S      S         the default is yes
    €400  €400   S         the price is 400, and on Luxury it is 0 and the default is yes
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from analysis.formats.sheets.kinds.availability.names import is_short
from analysis.formats.sheets.kinds.availability.options import Option, Terms
from analysis.names import shown
from analysis.vocabulary import CODE, Attribute, Choice, ConditionalAmounts, Default, Variable


def with_attribute(variable: Variable, value: str, name: str, attribute: Attribute) -> Variable:
    """The attributes of a yes/no variable's yes are stored on the variable."""
    if value == variable.yes and name not in variable.value_attributes.get(value, {}):
        return replace(variable, attributes={**variable.attributes, name: attribute})
    attributes = {**variable.value_attributes.get(value, {}), name: attribute}
    return replace(variable, value_attributes={**variable.value_attributes, value: attributes})


def with_words(variable: Variable, option: Option, *, keeps_description: bool) -> Variable:
    """The variable with an option's code, and with all the words that its name lacks as its description."""
    value = option.choice.value
    codes = [entry.code for entry in option.entries if entry.code]
    if codes and variable.codes.get(value, "").casefold() != codes[0].casefold():
        names = [name for name in variable.attributes_of(value) if name.casefold() == CODE]
        variable = with_attribute(variable, value, names[-1] if names else CODE, codes[0])
    is_yes = value == variable.yes
    description = _description_of(option, variable.name if is_yes else value)
    present = variable.description if is_yes else variable.value_descriptions.get(value)
    if not description or (present and keeps_description):
        return variable
    if is_yes:
        return replace(variable, description=description)
    return replace(variable, value_descriptions={**variable.value_descriptions, value: description})


def _description_of(option: Option, name: str) -> str:
    texts = []
    for entry in option.entries:
        says_more = not is_short(entry.words) or (entry.code and entry.words != entry.code)
        if says_more and entry.words.casefold() != name.casefold():
            texts.append(entry.words)
        if entry.description:
            texts.append(entry.description)
    return "\n".join(dict.fromkeys(texts))


def with_defaults(variable: Variable, options: Sequence[Option], models: Variable) -> Variable:
    """The variable with a default on each of the `models` on which one of its options is standard."""
    standards = _standards(options, models.name)
    # That a yes/no option is not standard says that its default is no. Of a value, it says nothing.
    listed = list(options[0].terms.get(models.name, {}) if variable.yes else standards)
    restated = {Choice(models.name, model) for model in listed}
    lines = [line for line in variable.defaults if line.when and line.when not in restated]
    plain = variable.default_with({})
    is_whole = len(listed) == len(models.values)
    if is_whole and len(standards) == len(listed) and len(set(standards.values())) == 1:
        plain = next(iter(standards.values()))
    elif is_whole and plain == variable.yes:
        plain = None
    for model in listed:
        value = standards.get(model) or (variable.no if plain == variable.yes else plain)
        if value and value != plain:
            lines.append(Default(value, Choice(models.name, model)))
    if plain:
        lines.append(Default(plain))
    return replace(variable, defaults=tuple(lines))


def _standards(options: Sequence[Option], model_variable: str) -> dict[str, str]:
    """By model, the value that is standard."""
    standards: dict[str, str] = {}
    for option in options:
        for model, terms in option.terms.get(model_variable, {}).items():
            value = option.choice.value
            if terms.is_standard and standards.setdefault(model, value) != value:
                both = f"{shown(standards[model])} and {shown(value)} are both standard on {shown(model)}"
                option.entries[0].name.warn("two standards", f"{both}. The first is the default.")
    return standards


def with_prices(variable: Variable, option: Option, models: Variable, attribute: str) -> Variable:
    """The variable with an option's price on each of the `models`. What is standard costs nothing."""
    value = option.choice.value
    terms = option.terms.get(models.name, {})
    prices = _prices(terms)
    unpriced = [model for model in models.values if model not in prices and _may_have(terms.get(model))]
    stated = variable.attributes_of(value).get(attribute) if option.price is None else option.price
    known_plain = stated if isinstance(stated, Decimal) else None
    plain = known_plain if unpriced or len(option.terms) > 1 else _plain_price(prices, known_plain)
    if plain is None and any(prices.values()) and not terms.keys().isdisjoint(unpriced):
        message = "This option has a price on some models only. On the others it counts as 0."
        option.entries[0].name.warn("some prices", message)
    if plain is not None:
        variable = with_attribute(variable, value, attribute, plain)
    restated = {Choice(models.name, model) for model in prices}
    lines = _lines_without(variable.conditional_amounts, value, restated, attribute)
    for model, price in prices.items():
        if price != (plain or 0):
            lines.append(ConditionalAmounts(value, Choice(models.name, model), {attribute: price}))
    return replace(variable, conditional_amounts=tuple(lines))


def _prices(terms_by_model: Mapping[str, Terms]) -> dict[str, Decimal]:
    prices = {}
    for model, terms in terms_by_model.items():
        if terms.is_standard:
            prices[model] = Decimal(0)
        elif terms.is_offered and terms.price is not None:
            prices[model] = terms.price
    return prices


def _may_have(terms: Terms | None) -> bool:
    """A grid says nothing against a model that it lacks."""
    return terms is None or terms.is_offered


def _plain_price(prices: Mapping[str, Decimal], known: Decimal | None) -> Decimal | None:
    """The price that needs no condition: the known one if a model has it, or else the commonest but 0."""
    if not prices or (known and known in prices.values()):
        return known
    counts = Counter(price for price in prices.values() if price)
    return max(counts, key=counts.__getitem__, default=Decimal(0))


def _lines_without(
    lines: Sequence[ConditionalAmounts], value: str, conditions: set[Choice], attribute: str
) -> list[ConditionalAmounts]:
    """The lines without this value's amounts of the attribute under these conditions."""
    kept = []
    for line in lines:
        amounts = dict(line.amounts)
        if line.value == value and line.when in conditions:
            amounts.pop(attribute, None)
        if amounts:
            kept.append(line._replace(amounts=amounts))
    return kept
