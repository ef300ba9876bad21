"""Sets prices, weights, codes and other attributes of values, and previews what that would do."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.language import editing
from analysis.language.quantities import Attributes
from analysis.names import Names, normalize
from analysis.vocabulary import Attribute, Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.attributes import Difference, attribute_names, differences_between, unit_changes
from community_kb.knowledge.changes import changing, require_background_of
from community_kb.knowledge.details import DetailChange, detail_changes
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.background import Background
from community_kb.moderation.trials import Preview
from community_kb.variables.changed_units import ChangedUnit, changed_units
from community_kb.variables.installing import install, require_rules_fit
from community_kb.variables.keeping_in_force import end_needless_approvals
from community_kb.variables.previews import trial_of
from community_kb.variables.refusing import refusing_input_errors, require_variables_unchanged
from community_kb.variables.typed_amounts import AmountReader, TypedLine
from community_kb.variables.typed_cells import TypedColumn


@dataclass(frozen=True)
class TypedAttributes:
    """The changes that a moderator has typed. Whatever they do not name stays as it is."""

    #: For each value, the new text of some attributes by their names. An empty text removes the attribute.
    cells: Mapping[Choice, Mapping[str, str]]
    #: The new unit of some attributes, by their names.
    units: Mapping[str, str] = field(default_factory=dict)
    #: For each variable, the new text of some amounts for each unit. An empty text removes the amount.
    each: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: For each variable, all of its amounts with a condition, in their order.
    conditional: Mapping[str, Sequence[TypedLine]] = field(default_factory=dict)

    @property
    def attribute_names(self) -> list[str]:
        names: list[str] = []
        for texts in [*self.cells.values(), *self.each.values(), self.units]:
            names.extend(texts)
        for lines in self.conditional.values():
            for line in lines:
                names.extend(line.amounts)
        return names


@dataclass(frozen=True)
class AttributesPreview:
    differences: list[Difference]
    #: The amounts for each unit, and those with a condition, that would change.
    details: list[DetailChange]
    #: A phrase for each unit that would be added, removed or written differently.
    units: list[str]
    #: The attributes that would get a different unit, such as kg for g, with the rules that use them.
    changed_units: list[ChangedUnit]
    preview: Preview


class _Edited(NamedTuple):
    vocabulary: Vocabulary
    #: The names of the variables and attributes that the edit touches.
    names: list[str]


def preview_attributes(*, moderator: User, kb: KnowledgeBase, wanted: TypedAttributes) -> AttributesPreview:
    require(moderator, kb, Need.MODERATE)
    old = vocabulary_of(kb)
    new, names = _edited(old, wanted)
    require_rules_fit(kb, new, names)
    preview = trial_of(kb, new, names, has_new_values=False).preview()
    units = changed_units(kb, old, new)
    preview.notes.extend(_warnings_of(units))
    return AttributesPreview(
        differences_between(old, new), detail_changes(old, new), unit_changes(old, new), units, preview
    )


def set_attributes(
    *, moderator: User, kb: KnowledgeBase, wanted: TypedAttributes, revision: int | None = None
) -> None:
    """Changes attributes and their units. Every rule keeps its votes, and a release keeps the old amounts."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    old = background.vocabulary
    new, names = _edited(old, wanted)
    require_rules_fit(kb, new, names)
    background.under(new).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        if list(new) == list(old) and new.units == old.units:
            return
        require_variables_unchanged(kb, revision)
        phrases = [str(difference) for difference in differences_between(old, new)]
        phrases += [str(detail) for detail in detail_changes(old, new)]
        phrases += unit_changes(old, new)
        phrases += _warnings_of(changed_units(kb, old, new))
        install(change, new, names)
        change.record(Act.VARIABLES, detail="; ".join(phrases) or "Changed the attributes")
        end_needless_approvals(change)


def _warnings_of(units: list[ChangedUnit]) -> list[str]:
    return [unit.warning for unit in units if unit.rules]


def _edited(old: Vocabulary, wanted: TypedAttributes) -> _Edited:
    """Reads the typed cells, a column at a time, and gives the vocabulary with them in it."""
    spelling = _spellings(old, wanted)
    units = {spelling[name]: normalize(unit).strip() for name, unit in wanted.units.items()}
    columns = _columns_of(wanted, old, spelling)

    changes: dict[Choice, dict[str, Attribute | None]] = defaultdict(dict)
    for name, texts in columns.items():
        column = TypedColumn(name, texts.values(), units.get(name), old)
        for choice, text in texts.items():
            changes[choice][name] = column.read(choice, text)
        # A column without a unit may have taken one from its cells.
        old_unit = old.derived(Attributes).units.get(name, "")
        if column.unit != old_unit:
            units[name] = column.unit

    with refusing_input_errors():
        new = editing.with_attributes(old, dict(changes), units)
    variables = {choice.variable for choice in changes}
    if wanted.each or wanted.conditional:
        reader = AmountReader(new, spelling)
        new = reader.vocabulary_with(wanted.each, wanted.conditional)
        variables.update(reader.names)
    return _Edited(new, list(variables.union(columns)))


def _columns_of(
    wanted: TypedAttributes, vocabulary: Vocabulary, spelling: Mapping[str, str]
) -> dict[str, dict[Choice, str]]:
    """Regroups the typed cells by attribute. Each column has its texts by value."""
    choices = read_choices(wanted.cells, vocabulary, "changes")
    columns: dict[str, dict[Choice, str]] = defaultdict(dict)
    for choice, cells in zip(choices, wanted.cells.values(), strict=True):
        for name, text in cells.items():
            columns[spelling[name]][choice] = normalize(text).strip()
    return columns


def _spellings(vocabulary: Vocabulary, wanted: TypedAttributes) -> dict[str, str]:
    """Maps each typed name of an attribute to the name to store, so that `Price` and `price` are one column.

    An attribute that exists keeps its spelling. A new one gets the spelling in which it was first typed.
    """
    stored_names = Names([*attribute_names(vocabulary), *vocabulary.units])
    first_typed: dict[str, str] = {}
    spellings = {}
    for typed in wanted.attribute_names:
        name = normalize(typed)
        stripped = name.strip()
        stored = stored_names.find(name) or stored_names.find(stripped)
        if stored:
            spellings[typed] = stored
        else:
            spellings[typed] = first_typed.setdefault(stripped.casefold(), stripped)
    return spellings
