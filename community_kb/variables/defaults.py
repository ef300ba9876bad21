"""Sets the values that a variable prefers. A default forbids nothing, so no rule is affected."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.language import editing
from analysis.vocabulary import Default, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.details import detail_changes
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.variables.installing import install_without_logic
from community_kb.variables.refusing import refusing_input_errors, require_variables_unchanged, variable_named


def set_defaults(
    *, moderator: User, kb: KnowledgeBase, name: str, defaults: Sequence[Default], revision: int | None = None
) -> None:
    """Replaces all of a variable's defaults. The first whose condition holds wins, and then the plain one."""
    with changing(kb, moderator, Need.MODERATE) as change:
        old = vocabulary_of(kb)
        variable = variable_named(old, name)
        read = [_read(default, name, old) for default in defaults]
        read.sort(key=lambda default: default.when is None)
        if tuple(read) == variable.defaults:
            return
        require_variables_unchanged(kb, revision)
        with refusing_input_errors("defaults"):
            new = editing.with_replaced_variable(old, replace(variable, defaults=tuple(read)))
        install_without_logic(change, new)
        change.record(Act.VARIABLES, detail="; ".join(str(phrase) for phrase in detail_changes(old, new)))


def _read(default: Default, name: str, vocabulary: Vocabulary) -> Default:
    [choice] = read_choices([(name, default.value)], vocabulary, "defaults")
    if default.when is None:
        return Default(choice.value)
    [when] = read_choices([default.when], vocabulary, "defaults")
    return Default(choice.value, when)
