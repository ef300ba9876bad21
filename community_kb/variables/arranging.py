"""Putting variables into sections, renaming sections, and changing the order of both."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction

from analysis.language import arranging
from analysis.names import Names, first_few, listed, normalize, shown
from analysis.vocabulary import Variable, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_names
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.runtime.refusals import MissingError
from community_kb.variables.installing import install_without_logic
from community_kb.variables.refusing import refusing_input_errors, require_variables_unchanged

_MOST_NAMED = 20


class Place(NamedTuple):
    """Where to move something: in front of a variable or, with `None`, to the end."""

    before: str | None


def section_named(vocabulary: Vocabulary, section: str) -> list[Variable]:
    """The variables of a section. Refuses if there is no such section."""
    if section not in vocabulary.sections:
        raise MissingError(f"There is no section {shown(section)}. It may have been renamed or removed.")
    return vocabulary.sections[section]


def read_section(typed: str, vocabulary: Vocabulary) -> str:
    """A section's name as it is to be stored. `extras` is the section `Extras`, if there is one."""
    name = normalize(typed).strip()
    return Names(vocabulary.sections).find(name) or name


def put_in_section(
    *, moderator: User, kb: KnowledgeBase, names: Sequence[str], section: str, revision: int | None = None
) -> None:
    """Puts variables at the end of a section, which may be new. With an empty name, they get no section."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        names = read_names(names, old)
        section = read_section(section, old)
        with refusing_input_errors("section"):
            new = arranging.with_section(old, names, section)
        named = listed(first_few(names, _MOST_NAMED, shown))
        _save(change, new, f"Put {named} {_in_section(section)}", revision)


def move_variable(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    before: str | None,
    section: str | None = None,
    revision: int | None = None,
) -> None:
    """Moves a variable in front of another, or to the end. It keeps its section, unless one is given."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        names = read_names([name], old, "variable")
        before = _read_place(before, old)
        detail = f"Moved {shown(name)} {_in_front_of(before)}"
        if section is not None:
            section = read_section(section, old)
            detail += f", {_in_section(section)}"
        with refusing_input_errors("before"):
            new = arranging.moved(old, names, before, section)
        _save(change, new, detail, revision)


def move_section(
    *, moderator: User, kb: KnowledgeBase, section: str, before: str | None, revision: int | None = None
) -> None:
    """Moves a section in front of the variable `before`, or to the end."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        names = [variable.name for variable in section_named(old, section)]
        before = _read_place(before, old)
        with refusing_input_errors("before"):
            new = arranging.moved(old, names, before)
        _save(change, new, f"Moved the section {shown(section)} {_in_front_of(before)}", revision)


def rename_section(
    *, moderator: User, kb: KnowledgeBase, section: str, to: str, revision: int | None = None
) -> str:
    """Gives the new name as it is stored. An empty one removes the heading, and keeps the variables."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        section_named(old, section)
        new_name = read_section(to, old)
        if new_name == section:
            new_name = normalize(to).strip()  # It may differ in letter case.
        with refusing_input_errors("to"):
            new = arranging.with_renamed_section(old, section, new_name)
        detail = f"Renamed the section {shown(section)} to {shown(new_name)}"
        _save(change, new, detail if new_name else f"Removed the heading {shown(section)}", revision)
    return new_name


@transaction.atomic
def amend_section(
    *,
    moderator: User,
    kb: KnowledgeBase,
    section: str,
    to: str | None = None,
    place: Place | None = None,
    revision: int | None = None,
) -> str:
    """Moves and renames in one transaction, so that both happen or neither. Gives the resulting name."""
    with changing(kb, moderator, Need.MODERATE):
        section_named(vocabulary_of(kb), section)
        require_variables_unchanged(kb, revision)
    if place:
        move_section(moderator=moderator, kb=kb, section=section, before=place.before)
    return rename_section(moderator=moderator, kb=kb, section=section, to=to or section)


def _read_place(before: str | None, vocabulary: Vocabulary) -> str | None:
    if before is None:
        return None
    [name] = read_names([before], vocabulary, "before")
    return name


def _save(change: Change, new: Vocabulary, detail: str, revision: int | None) -> None:
    old = vocabulary_of(change.kb)
    if arranging.in_shown_order(new) == arranging.in_shown_order(old):
        return
    require_variables_unchanged(change.kb, revision)
    install_without_logic(change, new)
    change.record(Act.VARIABLES, detail=detail)


def _in_section(section: str) -> str:
    return f"in the section {shown(section)}" if section else "in no section"


def _in_front_of(before: str | None) -> str:
    return "to the end" if before is None else f"in front of {shown(before)}"
