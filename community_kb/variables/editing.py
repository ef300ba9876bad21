"""Adding, describing, renaming and removing variables and values."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from django.db import transaction

from analysis import InputError
from analysis.language import editing
from analysis.language.renaming import Rename
from analysis.names import normalize, shown
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import logic_of, new_version, vocabulary_of
from community_kb.moderation.background import Background
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.trials import Preview
from community_kb.runtime.refusals import InvalidError, MissingError, StaleError
from community_kb.variables.installing import install, require_examples_fit, require_rules_fit
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.previews import preview_vocabulary

MOST_NAME = 200

_Edit = Callable[[Vocabulary], Vocabulary]


def variable_named(vocabulary: Vocabulary, name: str, value: str | None = None) -> Variable:
    if name not in vocabulary:
        raise MissingError(f"There is no variable {shown(name)}. It may have been renamed or removed.")
    if value is not None and value not in vocabulary[name].value_names:
        raise MissingError(f"{shown(name)} has no value {shown(value)}. It may have been renamed or removed.")
    return vocabulary[name]


def addition(vocabulary: Vocabulary, name: str, values: Sequence[str]) -> Vocabulary:
    """With new values for the variable, or with the variable itself if it is new."""
    name, values = normalize(name), [normalize(value) for value in values]
    with as_refusal():
        if name in vocabulary:
            return editing.with_values(vocabulary, name, values)
        return editing.with_variable(vocabulary, Variable(name, tuple(values)))


def add_variable(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    values: Sequence[str],
    description: str = "",
    parent: str = "",
) -> str:
    """Gives the name as it is stored."""
    variable = Variable(normalize(name), tuple(map(normalize, values)), description)
    detail = f"Added {shown(variable.name)}: {', '.join(variable.values)}"
    _apply(moderator, kb, lambda old: editing.with_variable(old, variable, parent), [variable.name], detail)
    return variable.name


def add_values(
    *, moderator: User, kb: KnowledgeBase, name: str, values: Sequence[str], seen: Seen = UNSEEN
) -> Preview:
    """No rule leaves force over it. Gives what it did."""
    preview, revision = preview_values(moderator=moderator, kb=kb, name=name, values=values), kb.revision
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, revision)
        seen.require_current(kb, preview)
        widen(change, name, values, preview)
    return preview


def widen(change: Change, name: str, values: Sequence[str], preview: Preview) -> None:
    """Adds the values, or the variable itself if it is new."""
    old = vocabulary_of(change.kb)
    new = addition(old, name, values)
    install(change, new, [name])
    change.record(Act.VARIABLES, detail=f"Added to {shown(name)}: {', '.join(values)}")
    if name in old:
        added = [Choice(name, value) for value in new[name].values if value not in old[name].value_names]
        reason = f"So that it stays in force with the new values of {shown(name)}."
        keep_in_force(change, preview, reason, added=added, variables=[name])


def preview_values(*, moderator: User, kb: KnowledgeBase, name: str, values: Sequence[str]) -> Preview:
    require(moderator, kb, Need.MODERATE)
    new = addition(vocabulary_of(kb), variable_named(vocabulary_of(kb), name).name, values)
    require_rules_fit(kb, new, [name])
    return preview_vocabulary(kb, new, [name])


def describe(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    value: str | None,
    description: str,
    revision: int | None = None,
) -> None:
    def described(old: Vocabulary) -> Vocabulary:
        variable = variable_named(old, name, value)
        if description == (
            variable.description if value is None else variable.value_descriptions.get(value, "")
        ):
            return old
        require_unchanged(kb, revision)
        if value is None:
            return editing.changed(old, replace(variable, description=description))
        texts = {**variable.value_descriptions, value: description}
        return editing.changed(
            old, replace(variable, value_descriptions={v: t for v, t in texts.items() if t})
        )

    with changing(kb, moderator, Need.MODERATE) as change:
        if (new := described(old := vocabulary_of(kb))) is not old:
            kb.vocabulary = new_version(new, kb.vocabulary_id, same_logic_as=logic_of(kb.vocabulary_id))
            change.record(Act.VARIABLES, detail=f"Described {_subject(name, value)}: {description}")


def rename(*, moderator: User, kb: KnowledgeBase, name: str, value: str | None, to: str) -> str:
    """Gives the new name as it is stored."""
    wanted = Rename(name, value, normalize(to))

    def renamed(old: Vocabulary) -> Vocabulary:
        variable_named(old, name, value)
        return old if wanted.to == (name if value is None else value) else editing.renamed(old, wanted)

    _apply(
        moderator, kb, renamed, [name, wanted.to], f"Renamed {_subject(name, value)} to {shown(to)}", wanted
    )
    return wanted.to


@transaction.atomic
def amend(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    value: str | None,
    to: str | None = None,
    description: str | None = None,
    revision: int | None = None,
) -> str:
    """Describes and renames, both or neither. Gives the name as it now is."""
    with changing(kb, moderator, Need.MODERATE):
        variable_named(vocabulary_of(kb), name, value)
        require_unchanged(kb, revision)
    if description is not None:
        describe(moderator=moderator, kb=kb, name=name, value=value, description=description)
    return rename(moderator=moderator, kb=kb, name=name, value=value, to=to or value or name)


def remove(*, moderator: User, kb: KnowledgeBase, name: str, value: str | None) -> None:
    """Unlike the other changes, this one can leave the background with no configuration."""

    def removed(old: Vocabulary) -> Vocabulary:
        variable_named(old, name, value)
        return (
            editing.without_variable(old, name) if value is None else editing.without_value(old, name, value)
        )

    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    with as_refusal():
        new = removed(background.vocabulary)
    require_rules_fit(kb, new, [name])
    require_examples_fit(kb, new)
    background.under(new).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        install(change, new, [name])
        change.record(Act.VARIABLES, detail=f"Removed {_subject(name, value)}")
        end_needless_approvals(change)


def _apply(
    moderator: User,
    kb: KnowledgeBase,
    edit: _Edit,
    names: list[str],
    detail: str,
    renaming: Rename | None = None,
) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        with as_refusal():
            new = edit(old)
        if new is not old:
            install(change, new, names, renaming)
            change.record(Act.VARIABLES, detail=detail)


def require_unchanged(kb: KnowledgeBase, revision: int | None) -> None:
    if revision is not None and kb.background_revision > revision:
        raise StaleError("The variables changed while you were writing. Look at them again, then save.")


def _subject(name: str, value: str | None) -> str:
    return shown(name) if value is None else f"the value {shown(value)} of {shown(name)}"


@contextmanager
def as_refusal() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InvalidError(error.problems[0].message) from None
