"""Prices, weights, codes and other attributes of values."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis.language import editing
from analysis.language.quantities import Attributes
from analysis.names import Names, normalize
from analysis.vocabulary import Attribute, Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.attributes import Difference, attribute_names, differences_between, unit_changes
from community_kb.knowledge.changes import changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.background import Background
from community_kb.moderation.trials import Preview
from community_kb.variables.changed_units import ChangedUnit, changed_units
from community_kb.variables.editing import as_refusal, require_unchanged
from community_kb.variables.installing import install, require_rules_fit
from community_kb.variables.keeping_in_force import end_needless_approvals
from community_kb.variables.previews import trial_of
from community_kb.variables.typed_cells import TypedColumn


@dataclass(frozen=True)
class Wanted:
    """By value, the text of each attribute to set. An empty one is removed."""

    cells: Mapping[Choice, Mapping[str, str]]
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """`units` has a phrase for each unit that would change."""

    differences: list[Difference]
    units: list[str]
    changed_units: list[ChangedUnit]
    preview: Preview


def preview_attributes(*, moderator: User, kb: KnowledgeBase, wanted: Wanted) -> Outcome:
    require(moderator, kb, Need.MODERATE)
    old = vocabulary_of(kb)
    new, names = _changed(kb, old, wanted)
    preview = trial_of(kb, new, names, has_new_values=False).preview()
    changed = changed_units(kb, old, new)
    preview.notes.extend(unit.warning for unit in changed if unit.rules)
    return Outcome(differences_between(old, new), unit_changes(old, new), changed, preview)


def set_attributes(
    *, moderator: User, kb: KnowledgeBase, wanted: Wanted, revision: int | None = None
) -> None:
    """Every rule keeps its votes. A release keeps the old amounts."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    old = background.vocabulary
    new, names = _changed(kb, old, wanted)
    background.under(new).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        if list(new) != list(old) or new.units != old.units:
            require_unchanged(kb, revision)
            differences = differences_between(old, new)
            warnings = [unit.warning for unit in changed_units(kb, old, new) if unit.rules]
            install(change, new, names)
            said = [*map(str, differences), *unit_changes(old, new), *warnings]
            change.record(Act.VARIABLES, detail="; ".join(said) or "Changed the attributes")
            end_needless_approvals(change)


def _changed(kb: KnowledgeBase, old: Vocabulary, wanted: Wanted) -> tuple[Vocabulary, list[str]]:
    """With the names of the variables and attributes that it touches."""
    spelling = _spellings(old, wanted)
    units = {spelling[name]: normalize(unit).strip() for name, unit in wanted.units.items()}
    columns: dict[str, dict[Choice, str]] = {}
    for choice, cells in zip(read_choices(wanted.cells, old, "changes"), wanted.cells.values(), strict=True):
        for name, text in cells.items():
            columns.setdefault(spelling[name], {})[choice] = normalize(text).strip()

    changes: dict[Choice, dict[str, Attribute | None]] = {}
    for name, texts in columns.items():
        column = TypedColumn(name, texts.values(), units.get(name), old)
        for choice, text in texts.items():
            changes.setdefault(choice, {})[name] = column.read(choice, text)
        if column.unit != old.derived(Attributes).units.get(name, ""):
            units[name] = column.unit

    with as_refusal():
        new = editing.with_attributes(old, changes, units)
    names = list({*(choice.variable for choice in changes), *columns})
    require_rules_fit(kb, new, names)
    return new, names


def _spellings(vocabulary: Vocabulary, wanted: Wanted) -> dict[str, str]:
    """For each typed name of an attribute, the stored one, or else the first that was typed like it."""
    stored = Names([*attribute_names(vocabulary), *vocabulary.units])
    typed_names = [name for cells in (*wanted.cells.values(), wanted.units) for name in cells]
    first_typed: dict[str, str] = {}
    spellings = {}
    for typed in typed_names:
        name = normalize(typed)
        known = stored.find(name) or stored.find(name.strip())
        spellings[typed] = known or first_typed.setdefault(name.strip().casefold(), name.strip())
    return spellings
