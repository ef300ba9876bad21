"""Prices, weights, codes and other attributes of values."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis import limits
from analysis.language import editing
from analysis.language.arithmetic import has_too_many_digits
from analysis.language.quantities import Attributes
from analysis.names import Names, normalize, shown
from analysis.numerals import bare_readings
from analysis.vocabulary import CODE, Attribute, Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.attributes import Difference, attribute_names, differences_between
from community_kb.knowledge.changes import changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import read_choices, vocabulary_of
from community_kb.moderation.background import Background
from community_kb.moderation.trials import Preview
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.editing import as_refusal, require_unchanged
from community_kb.variables.previews import trial_of
from community_kb.variables.versions import install, require_rules_fit


@dataclass(frozen=True)
class Wanted:
    """By value, the text of each attribute to set. An empty one is removed."""

    cells: Mapping[Choice, Mapping[str, str]]
    units: Mapping[str, str] = field(default_factory=dict)


def preview_attributes(
    *, moderator: User, kb: KnowledgeBase, wanted: Wanted
) -> tuple[list[Difference], Preview]:
    require(moderator, kb, Need.MODERATE)
    old = vocabulary_of(kb)
    new, names = _changed(kb, old, wanted)
    return differences_between(old, new), trial_of(kb, new, names, has_new_values=False).preview()


def set_attributes(
    *, moderator: User, kb: KnowledgeBase, wanted: Wanted, revision: int | None = None
) -> None:
    """Every rule keeps its votes. A release keeps the old amounts."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    new, names = _changed(kb, background.vocabulary, wanted)
    background.under(new).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        found = differences_between(background.vocabulary, new)
        if found or new.units != background.vocabulary.units:
            require_unchanged(kb, revision)
            install(change, new, names)
            change.record(Act.VARIABLES, detail="; ".join(map(str, found)) or "Changed the units")


def _changed(kb: KnowledgeBase, old: Vocabulary, wanted: Wanted) -> tuple[Vocabulary, list[str]]:
    """With the names of the variables and attributes that it touches."""
    known, numeric = Names(attribute_names(old)), old.derived(Attributes).amounts
    changes: dict[Choice, dict[str, Attribute | None]] = {}
    for choice, cells in zip(read_choices(wanted.cells, old, "changes"), wanted.cells.values(), strict=True):
        named = {known.find(normalize(name)) or normalize(name): text.strip() for name, text in cells.items()}
        changes[choice] = {
            name: _attribute(choice, name, text, is_numeric=name in numeric) for name, text in named.items()
        }
    with as_refusal():
        new = editing.with_attributes(
            old, changes, {known.find(name) or name: unit for name, unit in wanted.units.items()}
        )
    names = list(
        {*(choice.variable for choice in changes), *(name for own in changes.values() for name in own)}
    )
    require_rules_fit(kb, new, names)
    return new, names


def _attribute(choice: Choice, name: str, text: str, *, is_numeric: bool) -> "Attribute | None":
    numbers = () if name.casefold() == CODE else bare_readings(text)
    place = f"The {name} of {choice.variable} = {choice.value}"
    if len(numbers) > 1:
        raise InvalidError(
            f"{place}, {shown(text)}, can be read in two ways. Write it as in 1500 or 1.5.", "changes"
        )
    if numbers and has_too_many_digits(numbers[0]):
        raise InvalidError(f"{place} has more than {limits.DIGITS} digits.", "changes")
    if text and is_numeric and not numbers and name.casefold() != CODE:
        raise InvalidError(f"{place} must be a number, but is {shown(text)}.", "changes")
    return numbers[0] if numbers else normalize(text) or None
