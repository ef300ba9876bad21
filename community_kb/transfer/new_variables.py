"""Compares a file's variables with those of the knowledge base that it is imported into.

A moderator's file may add whole variables. It may not bring another feature tree, nor new values for a
variable that is there: only an option list adds values, and `option_update` has done so before this runs.
In this package, `ours` is the knowledge base's vocabulary, and `theirs` the file's.
"""

from collections import defaultdict
from collections.abc import Iterable

from analysis import InputError, Problem
from analysis.errors import Problems
from analysis.formats.document import Document
from analysis.language import editing
from analysis.language.formulas import variables_of
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.structure import shape_of
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary
from community_kb.transfer.restating import in_order_of

_MOST_NAMED = 8


class FileVariables:
    """A file's variables, seen from the knowledge base."""

    def __init__(self, ours: Vocabulary, document: Document) -> None:
        self._ours = ours
        self._document = document
        self._theirs = document.vocabulary
        self._first_lines = _first_lines(document)
        self.new_names = [variable.name for variable in self._theirs if variable.name not in ours]

    def require_importable(self, *, may_add: bool) -> None:
        """Raises `InputError` for another tree or unit, a new value, or a new variable without `may_add`."""
        _require_same_tree(self._ours, self._theirs)
        problems = Problems()
        for variable in self._theirs:
            if fault := self._fault_of(variable, may_add=may_add):
                problems.add(self._problem_with(variable, fault))
        problems.raise_any()
        _require_same_units(self._ours, self._theirs)

    def missing_value_warnings(self) -> list[Problem]:
        """A warning for each variable that has fewer values in the file than in the knowledge base."""
        warnings = []
        for variable in self._theirs:
            if variable.name in self._ours and len(variable.values) < len(self._ours[variable.name].values):
                message = f"{shown(variable.name)} has more values here. The rules are read with all of them."
                warnings.append(self._problem_with(variable, message))
        return warnings

    def extended_vocabulary(self) -> Vocabulary:
        """The knowledge base's vocabulary with the new variables added. Raises `InputError`."""
        variables = with_new_variables(self._ours, self._document)
        units = {**self._theirs.units, **self._ours.units}
        return editing.checked_vocabulary(variables, self._ours.structure, units)

    def _fault_of(self, variable: Variable, *, may_add: bool) -> str | None:
        if variable.name not in self._ours:
            if may_add:
                return None
            return f"There is no variable {shown(variable.name)} here, and only a moderator can add one."
        known_values = self._ours[variable.name].value_names
        for value in variable.values:
            if value not in known_values:
                advice = "A new value can change what rules mean, so a moderator must add it first."
                return f"{shown(variable.name)} has no value {shown(value)} here. {advice}"
        return None

    def _problem_with(self, variable: Variable, message: str) -> Problem:
        return Problem(message, self._first_lines.get(variable.name, 1))


def new_variable_warnings(ours: Vocabulary, theirs: Vocabulary) -> list[Problem]:
    """Warns of the new variables, apart from further options of a section that is here already."""
    new = [variable for variable in theirs if variable.name not in ours]
    strangers = [shown(variable.name) for variable in new if variable.section not in ours.sections]
    if not strangers:
        return []
    names = strangers[:_MOST_NAMED]
    if len(strangers) > _MOST_NAMED:
        names.append("…")
    caution = "If they only stand for values or variables that are here already, do not import this file."
    return [Problem(f"These variables are new here: {', '.join(names)}. {caution}")]


def with_new_variables(ours: Iterable[Variable], document: Document) -> list[Variable]:
    """Our variables with the file's new ones. In a section of ours, these stand where the file has them."""
    known = {variable.name: variable for variable in ours}
    first_of_section: dict[str, str] = {}
    for variable in known.values():
        first_of_section.setdefault(variable.section, variable.name)
    before = defaultdict(list)
    after = defaultdict(list)
    at_the_end = []
    last_of_section = {}
    for variable in _in_order_of_file(document):
        section = variable.section
        if variable.name in known:
            last_of_section[known[variable.name].section] = variable.name
        elif not section or section not in first_of_section:
            at_the_end.append(variable)
        elif section in last_of_section:
            after[last_of_section[section]].append(variable)
        else:
            before[first_of_section[section]].append(variable)

    variables = []
    for name, variable in known.items():
        variables += [*before[name], variable, *after[name]]
    return in_order_of(document.fully_stated, variables + at_the_end)


def _in_order_of_file(document: Document) -> list[Variable]:
    """A spreadsheet's rows tell the order, as its vocabulary begins with the given variables."""
    listed = [option.variable for options in document.options_by_sheet.values() for option in options]
    names = dict.fromkeys([*listed, *(variable.name for variable in document.vocabulary)])
    return [document.vocabulary[name] for name in names]


def _first_lines(document: Document) -> dict[str, int]:
    """For each variable that a rule mentions, the line of the first such rule."""
    lines: dict[str, int] = {}
    for rule in document.rules:
        for name in variables_of(rule.formula):
            lines.setdefault(name, rule.line)
    return lines


def _require_same_tree(ours: Vocabulary, theirs: Vocabulary) -> None:
    if theirs.structure and shape_of(theirs.structure) != shape_of(ours.structure):
        our_tree = "a different one" if ours.structure else "none"
        fault = f"The file has a feature tree, and this knowledge base has {our_tree}."
        raise InputError(Problem(f"{fault} Import it as a new knowledge base."))


def _require_same_units(ours: Vocabulary, theirs: Vocabulary) -> None:
    """Refuses an attribute in another unit, as the file's amounts and limits would be taken in ours."""
    our_units = ours.derived(Attributes).units
    for name, unit in theirs.derived(Attributes).units.items():
        if name in our_units and not same_unit(unit, our_units[name]):
            fault = f"The file has {shown(name)} in {unit}, and this knowledge base in {our_units[name]}."
            raise InputError(Problem(f"{fault} Give it in {our_units[name]}."))
