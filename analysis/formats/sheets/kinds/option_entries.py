"""Says for each row of a file's option lists which value of which variable it is about.

In a pick-one group that is the row's option, as a value of the group. In a pick-any group it is the "yes" of
a variable that is named like the option. Where two things would then share a name, the option's group is
added to it: `Lighting (Inside)` and `Lighting (Outside)`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.formats.sheets.cells.kb_syntax import unquoted
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.formats.sheets.interview import Pick
from analysis.formats.sheets.kinds.option_groups import Group, section_name
from analysis.formats.sheets.kinds.option_names import KnownOptions, ask_if_renamed, code_of
from analysis.names import as_measure, shown
from analysis.vocabulary import YES, Choice, Variable

_NOTHING = ("none", "no", "nothing", "without", "-")


class Entry(NamedTuple):
    """A row of an option list, as a value of a variable."""

    variable: Mention
    value: Mention
    #: It is empty if the sheet says nothing about the variable's section.
    section: str = ""
    #: Whether the row is an option that stands by itself, and no value of a pick-one group.
    is_option: bool = False
    #: Whether the sheet has no category for it. It then does not tell which other values the variable has.
    is_lone: bool = False


class Entries:
    """Makes the entries of the `groups` of all a file's option lists."""

    def __init__(self, groups: Sequence[Group], known: KnownOptions) -> None:
        self._known = known
        self._variable_names = set()
        #: By an option's name in lower case, its code in each pick-any group that has it.
        self._codes_by_name: dict[str, dict[str, str]] = {}
        for group in groups:
            if group.instruction.pick is Pick.ONE:
                self._variable_names.add(group.name.casefold())
                continue
            for option in group.options:
                self._codes_by_name.setdefault(option.text.casefold(), {})[group.name] = code_of(option)
        self._listed = self._variable_names | set(self._codes_by_name)
        #: If not, the file may be another supplier's, whose codes mean other things.
        self._has_known_name = any(known.variable_named(name) for name in self._listed)

    def of(self, group: Group) -> list[Entry]:
        if group.instruction.pick is Pick.ONE:
            return self._as_values(group)
        entries = []
        for option in group.options:
            if option.text.casefold() in (*_NOTHING, f"no {group.name.casefold()}"):
                option.warn(
                    "nothing", f"{shown(option.text)} is left out, since it is the same as choosing none."
                )
            else:
                entries.append(self._as_option(option, group))
        return entries

    def _as_values(self, group: Group) -> list[Entry]:
        heading = group.heading._replace(text=group.name)
        name = self._known.renamed_variable(heading, group.options, self._listed)
        options = group.options
        if variable := self._known.variable_named(name):
            listed = {option.text.casefold() for option in options}
            options = [self._known.renamed_value(option, variable, listed) for option in options]
        section = section_name(group.section, heading.listing.answers.names)
        return [Entry(heading._replace(text=name), option, section) for option in options]

    def _as_option(self, option: Mention, group: Group) -> Entry:
        plain = option._replace(text=unquoted(option.listing.sheet, option.row, option.column, option.text))
        choice = self._known_choice(plain, group)
        if choice is None:
            name = self._with_group(plain, group) if self._is_taken(plain, group) else plain.text
            return Entry(option._replace(text=name), option._replace(text=YES), group.name, is_option=True)
        variable = self._known.variables[choice.variable]
        keeps_section = not variable.yes or (group.is_unnamed and variable.section)
        section = "" if keeps_section else group.name
        value = option._replace(text=choice.value)
        return Entry(
            option._replace(text=variable.name), value, section, is_option=True, is_lone=not variable.yes
        )

    def _known_choice(self, option: Mention, group: Group) -> Choice | None:
        """What exists already of an option. Its name counts first, since codes may be dealt anew."""
        for name in (self._with_group(option, group), option.text):
            variable = self._known.variable_named(name)
            if variable and variable.yes and (name != option.text or self._is_same(option, group, variable)):
                return Choice(variable.name, variable.yes)
        choice = self._known.choice_for(option) if group.is_unnamed else self._known.coded(option)
        if choice is None:
            return None
        is_yes_no = bool(self._known.variables[choice.variable].yes)
        name = choice.variable if is_yes_no else choice.value
        if name.casefold() == option.text.casefold():
            return choice if is_yes_no or group.is_unnamed else None
        if name.casefold() in self._listed or not (is_yes_no or group.is_unnamed):
            return None
        if not (self._has_known_name or group.is_unnamed or self._known.section_named(group.name)):
            return None
        value = None if is_yes_no else choice.value
        return choice if ask_if_renamed(option, choice.variable, value) else None

    def _is_same(self, option: Mention, group: Group, variable: Variable) -> bool:
        """Whether an option is the yes/no variable of its name, which may stand in another section."""
        code = code_of(option)
        known_code = variable.codes.get(variable.yes or "", "")
        if variable.section == group.name or group.is_unnamed or (code and code == known_code):
            return True
        if self._is_in_several_groups(option):
            return False
        if not variable.section:
            return True
        in_group = option._replace(text=self._with_group(option, group))
        return ask_if_same(in_group, variable.name, is_likely=not (code and known_code))

    def _is_in_several_groups(self, option: Mention) -> bool:
        """Whether several groups have an option of this name, and no common code makes them one."""
        codes = list(self._codes_by_name.get(option.text.casefold(), {}).values())
        return len(codes) > 1 and (len(set(codes)) > 1 or not codes[0])

    def _is_taken(self, option: Mention, group: Group) -> bool:
        """Whether an option's name alone is another's too, or tells as little as `2 m` does."""
        if option.text.casefold() in self._variable_names or self._known.variable_named(option.text):
            return True
        return self._is_in_several_groups(option) or (not group.is_unnamed and bool(as_measure(option.text)))

    def _with_group(self, option: Mention, group: Group) -> str:
        return f"{option.text} ({group.name})"
