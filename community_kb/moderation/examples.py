"""Adds and removes examples, which are partial configurations that must stay possible."""

from collections.abc import Iterable
from dataclasses import replace

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import changing, require_background_of
from community_kb.knowledge.models import Act, Example, KnowledgeBase
from community_kb.knowledge.typed_input import read_choices
from community_kb.moderation.background import Background
from community_kb.runtime.refusals import InvalidError, MissingError


def add_example(
    *, moderator: User, kb: KnowledgeBase, name: str, choices: Iterable[tuple[str, str]]
) -> Example:
    """Adds an example, unless the background rules it out. Adding the same one again changes nothing."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    pairs = [[variable, value] for variable, value in read_choices(choices, background.vocabulary)]
    if not pairs:
        raise InvalidError("Choose at least one value for the example.", "choices")
    example = Example(kb=kb, name=name, choices=pairs)
    replace(background, examples=[example.for_merge()]).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        if same_name := kb.examples.filter(name=name).first():
            if sorted(same_name.choices) == sorted(example.choices):
                return same_name
            raise InvalidError("There is already an example with this name.", "name")
        require_background_of(kb, background.revision)
        example.save()
        change.record(Act.EXAMPLES, detail=f"Added “{name}”: {_choices_as_text(example)}")
    return example


def remove_example(*, moderator: User, kb: KnowledgeBase, example_id: int) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        example = kb.examples.filter(id=example_id).first()
        if example is None:
            raise MissingError("There is no such example. It may have been removed already.")
        change.record(Act.EXAMPLES, detail=f"Removed “{example.name}”: {_choices_as_text(example)}")
        example.delete()


def _choices_as_text(example: Example) -> str:
    return ", ".join(f"{variable} = {value}" for variable, value in example.choices)
