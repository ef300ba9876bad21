"""Works out the variables that a group of options becomes.

A group of which one is picked becomes a variable, with the options as its values. A group of which any are
picked becomes a section of yes/no variables, and its bounds become an ordinary rule.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from analysis.formats.sheets.cells.group_headings import bounds_formula
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.interview import Pick
from analysis.language import arranging, editing
from analysis.language.formulas import Formula, Is
from analysis.language.quantities import PRICE, Attributes
from analysis.names import Names, name_fault, normalize, shown
from analysis.vocabulary import CODE, YES, Attribute, Choice, Variable, Vocabulary
from community_kb.knowledge.attributes import attribute_names
from community_kb.knowledge.details import value_in_words
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.arranging import read_section
from community_kb.variables.editing import MOST_NAME
from community_kb.variables.pasted_options import FIELD, TypedOption
from community_kb.variables.refusing import refusing_input_errors
from community_kb.variables.typed_cells import TypedColumn


@dataclass(frozen=True)
class WantedGroup:
    name: str
    pick: Pick
    options: Sequence[TypedOption]
    #: Of a pick-any group: the fewest and the most options that can be chosen.
    least: int = 0
    most: int | None = None
    #: Of a pick-one group: the section that its variable stands in. A pick-any group is a section itself.
    section: str = ""


class GroupPlan(NamedTuple):
    vocabulary: Vocabulary
    #: What choosing each option is, in their order.
    choices: list[Choice]
    bounds: Formula | None
    warnings: list[str]

    @property
    def names(self) -> list[str]:
        """The new variables."""
        return list(dict.fromkeys(choice.variable for choice in self.choices))


def plan_group(old: Vocabulary, wanted: WantedGroup) -> GroupPlan:
    options = [option._replace(name=normalize(option.name)) for option in wanted.options]
    _require_distinct(options)
    if wanted.pick is Pick.ONE:
        plan = _as_variable(old, wanted, options)
    else:
        plan = _as_section(old, wanted, options)
    plan.warnings.extend(_warnings(old, options))
    return plan._replace(vocabulary=_with_prices_and_codes(plan, options))


def _require_distinct(options: Sequence[TypedOption]) -> None:
    if not options:
        raise InvalidError("Give at least one option.", FIELD)
    places: dict[tuple[str, str], str] = {}
    for option in options:
        if fault := name_fault(option.name):
            raise InvalidError(f"{option.place}: {fault}", FIELD)
        if len(option.name) > MOST_NAME:
            raise InvalidError(f"{option.place}: A name can have at most {MOST_NAME} characters.", FIELD)
        for kind, text in (("name", option.name), ("code", option.code)):
            first = places.setdefault((kind, text), option.place)
            if text and first != option.place:
                raise InvalidError(
                    f"{option.place} has the {kind} {shown(text)}, as {first.lower()} has.", FIELD
                )


def _as_variable(old: Vocabulary, wanted: WantedGroup, options: Sequence[TypedOption]) -> GroupPlan:
    if wanted.least or wanted.most is not None:
        fault = "Bounds are for a group of which any can be picked. Leave them out, or change that."
        raise InvalidError(fault, "least" if wanted.least else "most")
    values = tuple(option.name for option in options)
    variable = Variable(normalize(wanted.name), values, section=read_section(wanted.section, old))
    choices = [Choice(variable.name, value) for value in values]
    warnings = ["There is only one option, so it is always chosen."] if len(values) == 1 else []
    with refusing_input_errors("name"):
        new = arranging.with_variable_in_section(old, variable)
    return GroupPlan(new, choices, None, warnings)


def _as_section(old: Vocabulary, wanted: WantedGroup, options: Sequence[TypedOption]) -> GroupPlan:
    if wanted.section.strip():
        raise InvalidError(
            "A group of which any can be picked is a section itself. Leave this out.", "section"
        )
    section = read_section(wanted.name, old)
    if fault := name_fault(section):
        raise InvalidError(fault, "name")
    for option in options:
        if option.name in old:
            raise InvalidError(f"{option.place}: There is already a variable {shown(option.name)}.", FIELD)
    added = [Variable(option.name) for option in options]
    with refusing_input_errors(FIELD):
        longer = editing.checked_vocabulary([*old, *added], old.structure, old.units)
        new = arranging.with_section(longer, [variable.name for variable in added], section)

    warnings = []
    if section in old.sections:
        warnings.append(
            f"These join the section {shown(section)}. A rule that counts its options, such as an earlier "
            "bound, goes on counting only those that it names."
        )
    choices = [Choice(variable.name, YES) for variable in added]
    return GroupPlan(new, choices, _bounds(new.sections[section], wanted), warnings)


def _bounds(variables: Sequence[Variable], wanted: WantedGroup) -> Formula | None:
    """The rule for the bounds, which count all the options of the section."""
    options = [Is(variable.name, variable.yes) for variable in variables if variable.yes]
    if wanted.least > len(options):
        raise InvalidError(f"That is more than the number of options, which is {len(options):,}.", "least")
    if wanted.most is not None and wanted.most < max(wanted.least, 1):
        raise InvalidError(f"This must be at least {max(wanted.least, 1)}.", "most")
    return bounds_formula(options, wanted.least, wanted.most)


def _with_prices_and_codes(plan: GroupPlan, options: Sequence[TypedOption]) -> Vocabulary:
    vocabulary = plan.vocabulary
    known = Names([*attribute_names(vocabulary), *vocabulary.units])
    price = vocabulary.derived(Attributes).price or known.find(PRICE) or PRICE
    code = known.find(CODE) or CODE
    column = TypedColumn(price, [option.price for option in options], None, vocabulary, FIELD)
    old_unit = column.unit

    changes = {}
    for choice, option in zip(plan.choices, options, strict=True):
        attributes: dict[str, Attribute] = {}
        if option.price:
            attributes[price] = column.read_amount(f"{option.place}: The price", option.price)
        if option.code:
            attributes[code] = normalize(option.code)
        if attributes:
            changes[choice] = attributes
    units = {price: column.unit} if column.unit != old_unit else {}
    with refusing_input_errors(FIELD):
        return editing.with_attributes(vocabulary, changes, units)


def _warnings(old: Vocabulary, options: Sequence[TypedOption]) -> Iterator[str]:
    if warning := similarity_warning([option.name for option in options], "options"):
        yield warning
    codes = {option.code for option in options}
    for variable in old:
        for value, code in variable.codes.items():
            if code in codes:
                yield f"{shown(code)} is also the code of {value_in_words(variable, value)}."
