"""Adding, describing, renaming and removing variables and values.

Where a service takes a `name` and a `value`, it acts on that value of the variable, or on the variable itself
if `value` is `None`.
"""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction

from analysis.language import arranging, editing
from analysis.language.renaming import Rename
from analysis.names import normalize, shown
from analysis.vocabulary import Choice, Default, Variable, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import logic_of, new_version, vocabulary_of
from community_kb.moderation.background import Background
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.trials import Preview
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.applicability import conditions_in, none_of
from community_kb.variables.arranging import Place, move_variable, put_in_section, read_section
from community_kb.variables.defaults import set_defaults
from community_kb.variables.installing import install, require_examples_fit, require_rules_fit
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.previews import preview_vocabulary
from community_kb.variables.refusing import refusing_input_errors, require_variables_unchanged, variable_named

MOST_NAME = 200


def add_variable(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    values: Sequence[str],
    description: str = "",
    parent: str = "",
    section: str = "",
) -> str:
    """Adds a variable, under `parent` if there is a feature tree. Gives its name as it is stored."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        variable = typed_variable(old, name, values, description, section)
        with refusing_input_errors():
            new = arranging.with_variable_in_section(old, variable, parent)
        install(change, new, [variable.name])
        change.record(Act.VARIABLES, detail=f"Added {shown(variable.name)}: {', '.join(variable.values)}")
    return variable.name


def typed_variable(
    vocabulary: Vocabulary, name: str, values: Sequence[str], description: str = "", section: str = ""
) -> Variable:
    """A new variable, with its names as they are to be stored."""
    stored_values = tuple(normalize(value) for value in values)
    return Variable(normalize(name), stored_values, description, section=read_section(section, vocabulary))


def preview_values(*, moderator: User, kb: KnowledgeBase, name: str, values: Sequence[str]) -> Preview:
    """Shows what adding these values to a variable would do to the core."""
    require(moderator, kb, Need.MODERATE)
    old = vocabulary_of(kb)
    variable = variable_named(old, name)
    new = with_added_values(old, variable.name, values)
    require_rules_fit(kb, new, [name])
    return preview_vocabulary(kb, new, [name])


def add_values(
    *, moderator: User, kb: KnowledgeBase, name: str, values: Sequence[str], seen: Seen = UNSEEN
) -> Preview:
    """Adds values to a variable, and gives what that did.

    Core rules that would then be held, or need votes, are approved.
    """
    preview = preview_values(moderator=moderator, kb=kb, name=name, values=values)
    # The preview has reloaded `kb`, so this is the revision that it saw. `changing` will overwrite it.
    previewed_revision = kb.revision
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, previewed_revision)
        seen.require_current(kb, preview)
        install_added_values(change, name, values, preview)
    return preview


def with_added_values(vocabulary: Vocabulary, name: str, values: Sequence[str]) -> Vocabulary:
    """The vocabulary with these values added to a variable. If there is no such variable, it is added too."""
    name = normalize(name)
    values = [normalize(value) for value in values]
    with refusing_input_errors():
        if name in vocabulary:
            return editing.with_values(vocabulary, name, values)
        return editing.with_variable(vocabulary, Variable(name, tuple(values)))


def install_added_values(change: Change, name: str, values: Sequence[str], preview: Preview) -> None:
    """Stores what `with_added_values` gives, and approves the rules that the preview says need it."""
    old = vocabulary_of(change.kb)
    new = with_added_values(old, name, values)
    install(change, new, [name])
    change.record(Act.VARIABLES, detail=f"Added to {shown(name)}: {', '.join(values)}")
    if name in old:
        added = [Choice(name, value) for value in new[name].values if value not in old[name].value_names]
        reason = f"So that it stays in force with the new values of {shown(name)}."
        keep_in_force(change, preview, reason, added=added, names=[name])


def describe(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    value: str | None,
    description: str,
    revision: int | None = None,
) -> None:
    """Sets a description. No rule depends on one, so nothing has to be carried over to the new version."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        variable = variable_named(old, name, value)
        if description == _description_of(variable, value):
            return
        require_variables_unchanged(kb, revision)
        new = editing.with_replaced_variable(old, _with_description(variable, value, description))
        kb.vocabulary = new_version(new, kb.vocabulary_id, same_logic_as=logic_of(kb.vocabulary_id))
        change.record(Act.VARIABLES, detail=f"Described {_subject(name, value)}: {description}")


def _description_of(variable: Variable, value: str | None) -> str:
    if value is None:
        return variable.description
    return variable.value_descriptions.get(value, "")


def _with_description(variable: Variable, value: str | None, description: str) -> Variable:
    if value is None:
        return replace(variable, description=description)
    descriptions = {**variable.value_descriptions, value: description}
    not_empty = {described: text for described, text in descriptions.items() if text}
    return replace(variable, value_descriptions=not_empty)


def rename(*, moderator: User, kb: KnowledgeBase, name: str, value: str | None, to: str) -> str:
    """Renames a variable or value, also in the text of every rule. Gives the new name as it is stored."""
    renaming = Rename(name, value, normalize(to))
    old_name = name if value is None else value
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        variable_named(old, name, value)
        if renaming.to != old_name:
            with refusing_input_errors():
                new = editing.renamed(old, renaming)
            install(change, new, [name, renaming.to], renaming)
            change.record(Act.VARIABLES, detail=f"Renamed {_subject(name, value)} to {shown(to)}")
    return renaming.to


@transaction.atomic
def amend(
    *,
    moderator: User,
    kb: KnowledgeBase,
    name: str,
    value: str | None,
    to: str | None = None,
    description: str | None = None,
    section: str | None = None,
    place: Place | None = None,
    defaults: Sequence[Default] | None = None,
    revision: int | None = None,
) -> str:
    """Makes all the changes that are given in one transaction, or none. Gives the resulting name."""
    # `revision` is checked once, before `describe` raises it. The lock that `changing` takes here lasts until
    # the outer transaction ends, so no other write gets in between.
    with changing(kb, moderator, Need.MODERATE):
        variable_named(vocabulary_of(kb), name, value)
        require_variables_unchanged(kb, revision)
    if description is not None:
        describe(moderator=moderator, kb=kb, name=name, value=value, description=description)
    if place:
        move_variable(moderator=moderator, kb=kb, name=name, before=place.before, section=section)
    elif section is not None:
        put_in_section(moderator=moderator, kb=kb, names=[name], section=section)
    if defaults is not None:
        set_defaults(moderator=moderator, kb=kb, name=name, defaults=defaults)
    old_name = value or name
    return rename(moderator=moderator, kb=kb, name=name, value=value, to=to or old_name)


def remove(*, moderator: User, kb: KnowledgeBase, name: str, value: str | None) -> None:
    """Removes a variable or value that no live rule and no example needs."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    new = _without(background.vocabulary, name, value)
    _require_no_condition_on(kb, name, value)
    require_rules_fit(kb, new, [name])
    require_examples_fit(kb, new)
    # Unlike the other changes here, this one can leave the locked rules with no configuration.
    background.under(new).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        install(change, new, [name])
        change.record(Act.VARIABLES, detail=f"Removed {_subject(name, value)}")
        end_needless_approvals(change)


def _require_no_condition_on(kb: KnowledgeBase, name: str, value: str | None) -> None:
    """Refuses to remove what the lock of "Applies only when" is about, as that lock cannot be reworded."""
    present = conditions_in(kb).get(name)
    if present and value in (None, none_of(vocabulary_of(kb)[name])):
        message = f"{shown(name)} applies only with a condition. Lift that first."
        raise InvalidError(message, rules=[present.rule.number])


def _without(vocabulary: Vocabulary, name: str, value: str | None) -> Vocabulary:
    variable_named(vocabulary, name, value)
    with refusing_input_errors():
        if value is None:
            return editing.without_variable(vocabulary, name)
        return editing.without_value(vocabulary, name, value)


def _subject(name: str, value: str | None) -> str:
    return shown(name) if value is None else f"the value {shown(value)} of {shown(name)}"
