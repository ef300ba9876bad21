"""Finds the options of a list among the variables that exist already, by their codes and names."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.interview import Pick, Question
from analysis.formats.sheets.kinds.option_layout import name_in
from analysis.language.renaming import Rename
from analysis.names import Names, shown
from analysis.vocabulary import Choice, Variable

_SAME = "same"
_DIFFERENT = "different"


def code_of(option: Mention) -> str:
    """The code in an option's row. A spreadsheet may have stored the code 4711 as 4711.0."""
    code = name_in(option.listing.sheet, option.row, option.listing.column("code"))
    return value_name(code) if code.endswith((".0", ",0")) else str(code)


class KnownOptions:
    """The variables that exist before a sheet is read."""

    def __init__(self, variables: Mapping[str, Variable]) -> None:
        self.variables = variables
        self._names = Names(variables)

    @cached_property
    def _by_code(self) -> dict[str, list[Choice]]:
        choices: dict[str, list[Choice]] = {}
        for variable in self.variables.values():
            for value, code in variable.codes.items():
                if code.isdecimal() or not is_usual_mark(code):  # A dash or "n/a" says that there is none.
                    choices.setdefault(code.casefold(), []).append(Choice(variable.name, value))
        return choices

    @cached_property
    def _by_value(self) -> dict[str, list[Choice]]:
        choices: dict[str, list[Choice]] = {}
        for variable in self.variables.values():
            for value in () if variable.yes else variable.values:
                choices.setdefault(value.casefold(), []).append(Choice(variable.name, value))
        return choices

    @cached_property
    def _sections(self) -> Names:
        return Names(variable.section for variable in self.variables.values() if variable.yes)

    def variable_named(self, name: str) -> Variable | None:
        found = self._names.find(name)
        return self.variables[found] if found else None

    def section_named(self, name: str) -> str | None:
        return self._sections.find(name)

    def coded(self, option: Mention, variable: str = "") -> Choice | None:
        """The one choice that has an option's code, among all or among those of a `variable`."""
        code = code_of(option)
        choices = self._by_code.get(code.casefold(), []) if code else []
        if variable:
            choices = [choice for choice in choices if choice.variable == variable]
        return choices[0] if len(choices) == 1 else None

    def choice_for(self, option: Mention) -> Choice | None:
        """What an option without a category stands for, by its name or else by its code."""
        variable = self.variable_named(option.text)
        if variable and variable.yes:
            return Choice(variable.name, variable.yes)
        values = self._by_value.get(option.text.casefold(), [])
        return values[0] if len(values) == 1 else self.coded(option)

    def pick_of(self, name: str, options: Sequence[Mention]) -> Pick | None:
        """The pick of a group that is known as a variable, as a section, or by all of its options."""
        variable = self.variable_named(name)
        if variable and not variable.yes:
            return Pick.ONE
        if self.section_named(name):
            return Pick.ANY
        named = [self.variable_named(option.text) for option in options]
        if all(variable and variable.yes for variable in named):
            return Pick.ANY
        return None

    def renamed_variable(self, heading: Mention, options: Sequence[Mention], listed: Collection[str]) -> str:
        """The variable that a group with a new name is, if most of its options have that one's codes.

        `listed` has the names that the file uses, in lower case. What it lists by name was not renamed. An
        option must have kept its name too, as another supplier's list may have the same codes.
        """
        if self.variable_named(heading.text):
            return heading.text
        choices = [choice for choice in map(self.coded, options) if choice]
        names = {choice.variable for choice in choices}
        if len(names) != 1 or 2 * len(choices) <= len(options):
            return heading.text
        [name] = names
        has_known_name = any(self.variables[name].value_names.fitting(option.text) for option in options)
        if name.casefold() in listed or not has_known_name or not ask_if_renamed(heading, name, None):
            return heading.text
        return name

    def renamed_value(self, option: Mention, variable: Variable, listed: Collection[str]) -> Mention:
        """The option under the name of the value that has its code. `listed` is as for a variable."""
        choice = self.coded(option, variable.name)
        if choice is None or variable.yes or choice.value.casefold() in listed:
            return option
        if variable.value_names.fitting(value_name(option.text)) or not ask_if_renamed(option, *choice):
            return option
        return option._replace(text=choice.value)


def ask_if_renamed(mention: Mention, variable: str, value: str | None) -> bool:
    """Asks whether something is the known thing whose code it has. It likely is."""
    name = shown(mention.text)
    known = shown(value or variable)
    choices = [(_SAME, f"Yes, read it as {known}"), (_DIFFERENT, "No, it is something new")]
    text = f"{name} has the code of {known}. Is it the same?"
    message = f"{name} has the code of {known}, and is read as that. If it is new, give it another code."
    mention.listing.finding.new_names.append(Rename(variable, value, str(mention.text)))
    return mention.ask(Question(f"code {mention.text}", text, choices, _SAME), message) == _SAME
