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

_SECOND_CODE = "second code"


class Details:
    """The details of a variable while they are changed. Copying it for each value would take too long."""

    def __init__(self, variable: Variable, *, is_new: bool = False) -> None:
        self._variable = variable
        self._is_new = is_new
        self._description = variable.description
        self._value_descriptions = dict(variable.value_descriptions)
        self._attributes = dict(variable.attributes)
        self._value_attributes = {value: dict(stated) for value, stated in variable.value_attributes.items()}
        self._defaults = variable.defaults
        #: A copy of the variable's own, whose amounts can be changed, and then the new ones.
        self._lines: list[ConditionalAmounts] = []
        self._amounts_by_condition: dict[tuple[str, Choice], dict[str, Decimal]] = {}
        for line in variable.conditional_amounts:
            amounts = self._amounts_when(line.value, line.when)
            amounts.update({**line.amounts, **amounts})

    def variable(self) -> Variable:
        return replace(
            self._variable,
            description=self._description,
            value_descriptions=self._value_descriptions,
            attributes=self._attributes,
            value_attributes=self._value_attributes,
            defaults=self._defaults,
            conditional_amounts=tuple(line for line in self._lines if line.amounts),
        )

    def _amounts_when(self, value: str, when: Choice) -> dict[str, Decimal]:
        if (value, when) not in self._amounts_by_condition:
            self._amounts_by_condition[value, when] = {}
            self._lines.append(ConditionalAmounts(value, when, self._amounts_by_condition[value, when]))
        return self._amounts_by_condition[value, when]

    def set_attribute(self, value: str, name: str, attribute: Attribute) -> None:
        """The attributes of a yes/no variable's yes are stored on the variable."""
        if value == self._variable.yes and name not in self._value_attributes.get(value, {}):
            self._attributes[name] = attribute
        else:
            self._value_attributes.setdefault(value, {})[name] = attribute

    def set_codes(self, option: Option) -> None:
        value = option.choice.value
        codes = next((entry.codes for entry in option.entries if entry.codes), ())
        if codes and self._variable.codes.get(value, "").casefold() != codes[0].casefold():
            names = [name for name in self._variable.attributes_of(value) if name.casefold() == CODE]
            self.set_attribute(value, names[-1] if names else CODE, codes[0])
        if len(codes) > 1:
            self.set_attribute(value, _SECOND_CODE, codes[1])

    def set_description(self, option: Option, *, only_if_empty: bool) -> None:
        value = option.choice.value
        is_yes = value == self._variable.yes
        description = self._description_of(option, self._variable.name if is_yes else value)
        present = self._description if is_yes else self._value_descriptions.get(value)
        if not description or (present and only_if_empty):
            return
        if is_yes:
            self._description = description
        else:
            self._value_descriptions[value] = description

    def _description_of(self, option: Option, name: str) -> str:
        """All the words that the name lacks. Another spelling of a known name is not worth keeping."""
        texts = []
        for entry in option.entries:
            may_say_more = self._is_new or not is_short(entry.words) or entry.code not in ("", entry.words)
            if may_say_more and entry.words.casefold() != name.casefold():
                texts.append(entry.words)
            if entry.description:
                texts.append(entry.description)
        return "\n".join(dict.fromkeys(texts))

    def set_defaults(self, options: Sequence[Option], models: Variable) -> None:
        """Gives it a default on each of the `models` on which one of its options is standard."""
        variable = replace(self._variable, defaults=self._defaults)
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
        self._defaults = tuple(lines)

    def set_prices(self, option: Option, models: Variable, attribute: str) -> None:
        """Gives an option its price on each of the `models`. What is standard costs nothing."""
        value = option.choice.value
        terms = option.terms.get(models.name, {})
        prices = _prices(terms)
        unpriced = [model for model in models.values if model not in prices and _may_have(terms.get(model))]
        stated = self._variable.attributes_of(value).get(attribute) if option.price is None else option.price
        plain = stated if isinstance(stated, Decimal) else None
        if not unpriced and len(option.terms) == 1:
            plain = _plain_price(prices, plain)
        if plain is not None:
            self.set_attribute(value, attribute, plain)
        elif any(prices.values()) and not terms.keys().isdisjoint(unpriced):
            message = "This option has a price on some models only. On the others it counts as 0."
            option.entries[0].name.warn("some prices", message)
        for model, price in prices.items():
            amounts = self._amounts_when(value, Choice(models.name, model))
            amounts.pop(attribute, None)
            if price != (plain or 0):
                amounts[attribute] = price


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


def _prices(terms_by_model: Mapping[str, Terms]) -> dict[str, Decimal]:
    prices = {}
    for model, terms in terms_by_model.items():
        if terms.is_offered and terms.price is not None:
            prices[model] = terms.price
        elif terms.is_standard:
            prices[model] = Decimal(0)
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
