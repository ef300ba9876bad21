"""What an option list changes in variables that are there already: values, attributes, and what to retire."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from analysis import Problem
from analysis.formats.notices import about
from analysis.language import editing
from analysis.language.formulas import Is, Not
from analysis.names import Names, shown
from analysis.vocabulary import Attribute, Choice, Variable, Vocabulary, plain
from community_kb.knowledge.attributes import (
    Description,
    Difference,
    attribute_names,
    description_changes,
    differences_between,
    unit_changes,
)
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.background import Background
from community_kb.moderation.trials import Preview
from community_kb.proposals.retirements import retirements_in
from community_kb.variables.changed_units import ChangedUnit, changed_units
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.previews import preview_vocabulary
from community_kb.variables.retiring import add_retirement


@dataclass
class OptionUpdate:
    """`names` are the variables and attributes that it touches."""

    vocabulary: Vocabulary
    names: list[str] = field(default_factory=list)
    new_values: list[Choice] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    unit_changes: list[str] = field(default_factory=list)
    changed_units: list[ChangedUnit] = field(default_factory=list)
    description_changes: list[Description] = field(default_factory=list)
    retiring: list[Choice] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    preview: Preview = field(default_factory=Preview)

    def try_out(self, kb: KnowledgeBase, background: Background, vocabulary: Vocabulary) -> None:
        """Refuses if no configuration would be left, or an example would be lost."""
        retirements = {-at: Not(Is(*choice)) for at, choice in enumerate(self.retiring)}
        after = background.under(vocabulary)
        replace(after, locked={**after.locked, **retirements}).verify()
        self.preview = preview_vocabulary(kb, vocabulary, self.names, self.retiring)

    def finish(self, change: Change, filename: str) -> None:
        """Once its vocabulary is installed."""
        added = [f"Added to {shown(name)}: {value}" for name, value in self.new_values]
        warnings = [changed.warning for changed in self.changed_units]
        said = [f"From {filename}", *added, *map(str, self.differences), *warnings]
        change.record(Act.VARIABLES, detail="; ".join(said))
        for choice in self.retiring:
            add_retirement(change, *choice)
        reason = f"So that it stays in force with the options of {filename}."
        keep_in_force(
            change,
            self.preview,
            reason,
            added=self.new_values,
            retired=self.retiring,
            amounts=self.differences,
            variables=self.names,
        )
        end_needless_approvals(change)


def plan_update(
    kb: KnowledgeBase, ours: Vocabulary, theirs: Vocabulary, may_retire: Collection[Choice] | None
) -> OptionUpdate:
    """A value that the list leaves out of one of its variables is retired. An empty cell changes nothing."""
    update, retired, known = OptionUpdate(ours), retirements_in(kb), Names(attribute_names(ours))
    variables, changes = {variable.name: variable for variable in ours}, {}
    for new in (variable for variable in theirs if variable.name in ours and variable != ours[variable.name]):
        old = ours[new.name]
        added = [value for value in new.values if value not in old.value_names]
        gone = [Choice(old.name, value) for value in old.values if value not in new.value_names]
        update.new_values += [Choice(new.name, value) for value in added]
        update.retiring += [
            it for it in gone if it not in retired and (may_retire is None or it in may_retire)
        ]
        update.warnings += _renamings(old, new, added)
        variables[new.name] = replace(
            editing.widened(old, added) if added else old,
            description=new.description or old.description,
            value_descriptions={**old.value_descriptions, **new.value_descriptions},
        )
        for value in new.values:
            before = old.attributes_of(value)
            after: dict[str, Attribute] = {
                known.find(key) or key: it for key, it in new.attributes_of(value).items()
            }
            if changed := {
                key: it for key, it in after.items() if key not in before or plain(before[key]) != plain(it)
            }:
                changes[Choice(new.name, value)] = changed
    units = {known.find(name) or name: unit for name, unit in theirs.units.items()}
    widened = editing.checked(variables.values(), ours.structure, ours.units)
    update.vocabulary = editing.with_attributes(widened, changes, units)
    update.differences = differences_between(ours, update.vocabulary)
    update.unit_changes = unit_changes(ours, update.vocabulary)
    update.description_changes = description_changes(ours, update.vocabulary)
    update.changed_units = changed_units(kb, ours, update.vocabulary)
    update.warnings += [Problem(changed.warning) for changed in update.changed_units]
    still = [
        f"{name} = {value}"
        for name, value in retired
        if theirs[name] is not ours[name] and theirs.has(Choice(name, value))
    ]
    update.warnings += map(Problem, about("These stay retired until a moderator brings them back", still))
    touched = [variable.name for variable in update.vocabulary if variable != ours[variable.name]]
    touched += [name for name, unit in units.items() if ours.units.get(name) != unit]
    attributes = (key for own in changes.values() for key in own)
    update.names = list(
        dict.fromkeys([*touched, *(choice.variable for choice in update.retiring), *attributes])
    )
    return update


def _renamings(old: Variable, new: Variable, added: list[str]) -> list[Problem]:
    by_code = {code: value for value, code in old.codes.items() if value not in new.value_names}
    return [
        Problem(
            f"{shown(value)} has the code of {shown(twin)}. If they are the same thing, "
            "rename it on the Variables page first, so that its rules go on holding."
        )
        for value in added
        if (twin := by_code.get(new.codes.get(value, "")))
    ]
