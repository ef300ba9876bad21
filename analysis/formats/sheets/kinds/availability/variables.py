"""Adds what the grids declare to the known variables. Nothing is taken away: a grid may show only a part."""

from dataclasses import replace
from decimal import Decimal

from analysis.declarations import Declarations
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.kinds.availability.details import Details
from analysis.formats.sheets.kinds.availability.options import Option
from analysis.formats.sheets.kinds.availability.prices import Prices
from analysis.names import shown
from analysis.vocabulary import YES, YES_NO, Choice, Variable, Vocabulary


class GridVariables:
    """`known` has the `given` variables, and those that the file's lists declare."""

    def __init__(self, known: Vocabulary, given: Vocabulary | None) -> None:
        self._known = known
        given_by_name = {variable.name: variable for variable in given or ()}
        #: The names of the variables that the file's lists declare.
        self._listed = {
            variable.name for variable in known if given_by_name.get(variable.name) is not variable
        }
        self._variables = {variable.name: variable for variable in known}
        #: For each variable that a grid speaks of, the cell at which a fault in it is reported.
        self._sources: dict[str, Mention] = {}
        self._priced: set[Choice] = set()

    def so_far(self) -> Vocabulary:
        return Vocabulary(self._variables.values(), self._known.structure, self._known.units)

    def put(self, variable: Variable, source: Mention) -> None:
        self._variables[variable.name] = variable
        self._sources.setdefault(variable.name, source)

    def set_price(self, choice: Choice, attribute: str, price: Decimal) -> None:
        details = Details(self._variables[choice.variable])
        details.set_attribute(choice.value, attribute, price)
        self._variables[choice.variable] = details.variable()
        self._priced.add(choice)

    def add_options(self, options: list[Option], prices: Prices) -> None:
        options_by_variable: dict[str, list[Option]] = {}
        for option in options:
            options_by_variable.setdefault(option.choice.variable, []).append(option)
        for name, its_options in options_by_variable.items():
            variable = self._with_values(name, its_options)
            self.put(self._with_details(variable, its_options, prices), its_options[0].entries[0].name)

    def _with_values(self, name: str, options: list[Option]) -> Variable:
        values = tuple(option.choice.value for option in options)
        section = options[0].section
        if name not in self._variables:
            return Variable(name, YES_NO if values == (YES,) else values, section=section)
        variable = self._variables[name]
        new_values = [value for value in values if value not in variable.value_names]
        if new_values:
            variable = replace(variable, values=(*variable.values, *new_values))
        if variable.yes and not variable.section and options[0].entries[0].heading:
            variable = replace(variable, section=section)
        return variable

    def _with_details(self, variable: Variable, options: list[Option], prices: Prices) -> Variable:
        details = Details(variable, is_new=variable.name not in self._known)
        for option in options:
            details.set_codes(option)
            details.set_description(option, only_if_empty=variable.name in self._listed)
        self._priced.update(option.choice for option in options if option.has_a_price)
        for models in self._models_of(options):
            _warn_of_models_without_a_value(variable, options, models)
            if any(option.knows_standards for option in options):
                details.set_defaults(options, models)
            for option in options if prices.exist else ():
                details.set_prices(option, models, prices.name)
        return details.variable()

    def _models_of(self, options: list[Option]) -> list[Variable]:
        names: dict[str, object] = {}
        for option in options:
            names |= option.terms
        return [self._variables[name] for name in names]

    def checked(self, prices: Prices) -> Vocabulary:
        declared = Declarations()
        for name, variable in self._variables.items():
            if name in self._sources:
                self._sources[name].declare(variable, declared)
            else:
                declared.add(variable)
        units = {**self._known.units, **prices.units(self._priced)}
        return declared.vocabulary(self._known.structure, units)


def _warn_of_models_without_a_value(variable: Variable, options: list[Option], models: Variable) -> None:
    if len(options) < len(variable.values):
        return
    for model in models.values:
        all_terms = [option.terms.get(models.name, {}).get(model) for option in options]
        if all(terms and not terms.is_offered for terms in all_terms):
            fault = f"{shown(model)} has no value of {shown(variable.name)}, so it cannot be built."
            advice = "If it needs none, add a row such as “none”."
            options[0].entries[0].name.warn("no value", f"{fault} {advice}")
