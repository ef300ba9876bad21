"""What a moderator's option list changes in the variables that a knowledge base has already.

An option list is a sheet with a row for each value, such as a price list or a grid. It adds values, and
changes attributes, units, descriptions and what `option_details` merges. An empty cell changes nothing. If a
price list has a variable but leaves out one of its values, that value is retired, not removed, so that its
rules stay readable. So is an option among the file's `Omissions`.

Of two vocabularies, `ours` is the knowledge base's, and `theirs` is the one read from the file.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from analysis import Problem
from analysis.formats.document import Document
from analysis.formats.notices import about
from analysis.language import editing
from analysis.language.formulas import Is, Not, all_of
from analysis.names import Names, shown
from analysis.vocabulary import Attribute, Choice, Variable, Vocabulary, bare_value
from community_kb.knowledge.attributes import (
    Description,
    Difference,
    attribute_names,
    description_changes,
    differences_between,
    unit_changes,
)
from community_kb.knowledge.changes import Change
from community_kb.knowledge.details import DetailChange, detail_changes
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.background import BEING_ADDED, Background
from community_kb.moderation.trials import Preview
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer.earlier.contents import Omissions
from community_kb.transfer.new_variables import with_new_variables
from community_kb.transfer.option_details import respelt, with_listed_details
from community_kb.transfer.restating import order_changes, with_details_of
from community_kb.variables.changed_units import ChangedUnit, changed_units
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.previews import preview_vocabulary
from community_kb.variables.retiring import add_retirement

_AttributesByValue = dict[Choice, dict[str, Attribute]]


@dataclass
class OptionUpdate:
    """The planned changes. `plan_update` makes it, `try_out` checks it, and `finish` writes it."""

    #: The knowledge base's vocabulary as it is, and with the changes made and the new variables added.
    earlier: Vocabulary
    vocabulary: Vocabulary
    #: The names of the variables and attributes that change.
    touched: list[str]
    new_values: list[Choice]
    retiring: list[Choice]
    #: The values that the file has dropped, whether or not they are retired for that.
    dropped: list[Choice]
    #: The attributes of values, such as prices, that change.
    differences: list[Difference]
    #: The sections, defaults, amounts for each unit and amounts with a condition that change.
    detail_changes: list[DetailChange]
    description_changes: list[Description]
    #: A phrase for each unit that is added or differs in any way.
    unit_changes: list[str]
    #: The attributes that get a different unit, such as kg for g, with the rules that use them.
    changed_units: list[ChangedUnit]
    warnings: list[Problem]
    #: What the update would do to the core. `try_out` works it out.
    preview: Preview = field(default_factory=Preview)

    def try_out(self, kb: KnowledgeBase, background: Background, leaving: Collection[int]) -> None:
        """Fills in `preview`. Raises `InvalidError` if no configuration would be left, or an example be lost.

        `leaving` are the rules that the import replaces or rejects.
        """
        # Retiring a value adds a locked rule against it. `Background` names a new rule by its line in the
        # file. These have no line, so they are checked as one rule, under the stand-in number `BEING_ADDED`.
        retirements = all_of([Not(Is(choice.variable, choice.value)) for choice in self.retiring])
        background.under(self.vocabulary).with_locked({BEING_ADDED: retirements}).verify()
        preview = preview_vocabulary(kb, self.vocabulary, self.touched, self.retiring, leaving)
        # The import's preview has lists of its own for those.
        self.preview = replace(
            preview, leaving=[move for move in preview.leaving if move.rule not in leaving]
        )

    def finish(self, change: Change, filename: str) -> None:
        """Logs the update, retires its values, and approves the core rules that it would otherwise get held.

        Install its vocabulary first.
        """
        change.record(Act.VARIABLES, detail=self._audit_detail(filename))
        for choice in self.retiring:
            add_retirement(change, choice.variable, choice.value)
        reason = f"So that it stays in force with the options of {filename}."
        keep_in_force(
            change,
            self.preview,
            reason,
            added=self.new_values,
            retired=self.retiring,
            earlier=self.earlier,
            names=self.touched,
        )
        end_needless_approvals(change)

    def _audit_detail(self, filename: str) -> str:
        parts = [f"From {filename}"]
        parts += [f"Added to {shown(choice.variable)}: {choice.value}" for choice in self.new_values]
        parts += [str(difference) for difference in [*self.differences, *self.detail_changes]]
        parts += [changed_unit.warning for changed_unit in self.changed_units]
        return "; ".join(parts)


@dataclass
class _ListedVariable:
    """A variable as the knowledge base has it, and as the option list gives it."""

    stored: Variable
    listed: Variable

    def new_values(self) -> list[Choice]:
        return _values_missing_from(self.stored, self.listed)

    def dropped_values(self) -> list[Choice]:
        return _values_missing_from(self.listed, self.stored)

    def with_new_values_and_descriptions(self) -> Variable:
        variable = self.stored
        if added := self.new_values():
            variable = editing.variable_with_values(variable, [choice.value for choice in added])
        return replace(
            variable,
            description=self.listed.description or self.stored.description,
            value_descriptions={**self.stored.value_descriptions, **self.listed.value_descriptions},
        )

    def changed_attributes(self, known_names: Names) -> _AttributesByValue:
        """The attributes that are new or differ, each spelt as in `known_names` if it is there."""
        changes: _AttributesByValue = {}
        for value in self.listed.values:
            choice = Choice(self.listed.name, value)
            before = self.stored.attributes_of(value)
            after = respelt(self.listed.stated_attributes_of(value), known_names)
            for name, attribute in after.items():
                if name not in before or bare_value(before[name]) != bare_value(attribute):
                    changes.setdefault(choice, {})[name] = attribute
        return changes


def plan_update(
    kb: KnowledgeBase,
    ours: Vocabulary,
    document: Document,
    omissions: Omissions,
    may_retire: Collection[Choice] | None,
) -> OptionUpdate:
    """What the option lists of `document` would change in the knowledge base's vocabulary `ours`.

    A value that the list leaves out is retired. If `may_retire` is given, only the values in it are.
    """
    theirs = document.vocabulary
    retired = retirements_in(kb)
    known_names = Names(attribute_names(ours))
    variables = {variable.name: variable for variable in ours}
    fully_stated = set(document.fully_stated)
    new_values = []
    dropped_values = []
    attributes: _AttributesByValue = {}
    for listed in theirs:
        if listed.name not in ours:
            continue
        variable = _ListedVariable(ours[listed.name], listed)
        widened = variable.with_new_values_and_descriptions()
        if listed.name in fully_stated:
            variables[listed.name] = with_details_of(listed, widened)
        else:
            variables[listed.name] = with_listed_details(widened, listed, omissions.statements, known_names)
        new_values += variable.new_values()
        dropped_values += variable.dropped_values()
        attributes |= variable.changed_attributes(known_names)

    dropped = dict.fromkeys(dropped_values + omissions.options)
    retiring = [choice for choice in dropped if choice not in retired]
    spared = [choice for choice in retiring if choice in omissions.spared]
    retiring = [choice for choice in retiring if choice not in omissions.spared]
    if may_retire is not None:
        retiring = [choice for choice in retiring if choice in may_retire]

    # A new variable may be the condition of an amount, so the vocabulary would not be whole without it.
    all_variables = with_new_variables(variables.values(), document)
    extended = editing.checked_vocabulary(all_variables, ours.structure, ours.units)
    units = respelt(theirs.units, known_names)
    updated = editing.with_attributes(extended, attributes, units)

    units_changed = changed_units(kb, ours, updated)
    warnings = [Problem(changed_unit.warning) for changed_unit in units_changed]
    warnings += _still_retired_warnings(retired, document)
    warnings += _warnings_about("The file no longer has these, which stay until you retire them", spared)
    return OptionUpdate(
        earlier=ours,
        vocabulary=updated,
        touched=_touched_names(ours, updated, units, retiring, attributes),
        new_values=new_values,
        retiring=retiring,
        dropped=list(dropped),
        differences=differences_between(ours, updated),
        detail_changes=detail_changes(ours, updated) + order_changes(ours, updated),
        description_changes=description_changes(ours, updated),
        unit_changes=unit_changes(ours, updated),
        changed_units=units_changed,
        warnings=warnings,
    )


def _values_missing_from(variable: Variable, other: Variable) -> list[Choice]:
    """The values that `other` has and `variable` lacks."""
    return [Choice(other.name, value) for value in other.values if value not in variable.value_names]


def _still_retired_warnings(retired: Iterable[Choice], document: Document) -> list[Problem]:
    """Warns of the retired values that are in the list, because listing a value does not bring it back."""
    in_file = {option for options in document.options_by_sheet.values() for option in options}
    listed = [choice for choice in retired if choice in in_file]
    return _warnings_about("These stay retired until a moderator brings them back", listed)


def _warnings_about(what: str, choices: Iterable[Choice]) -> list[Problem]:
    names = [f"{choice.variable} = {choice.value}" for choice in choices]
    return [Problem(sentence) for sentence in about(what, names)]


def _touched_names(
    ours: Vocabulary,
    updated: Vocabulary,
    units: Mapping[str, str],
    retiring: list[Choice],
    attributes: _AttributesByValue,
) -> list[str]:
    """The names of the variables and attributes that change in any way, each once."""
    names = [variable.name for variable in ours if variable != updated[variable.name]]
    names += [change.variable for change in order_changes(ours, updated)]
    names += [name for name, unit in units.items() if ours.units.get(name) != unit]
    names += [choice.variable for choice in retiring]
    for changed in attributes.values():
        names += changed.keys()
    return list(dict.fromkeys(names))
