import pytest

from community_kb.merging.reasons import full_reasons
from community_kb.moderation.examples import add_example, remove_example
from community_kb.runtime.refusals import ForbiddenError, InvalidError, MissingError
from tests.support.community import (
    act,
    merged,
    proposal,
    refused,
    rule,
    statuses,
    unchanged,
)

LIMO = [("type", "limo"), ("pdc", "no")]


def test_an_example_sets_aside_even_an_approved_rule_until_it_is_removed(car, moderator, contributor):
    act(car, moderator, "approve", proposal(car, contributor, "type = limo -> pdc").number)
    example = add_example(moderator=moderator, kb=car, name="Plain limo", choices=LIMO)
    assert statuses(merged(car))[7] == "conflict"
    assert full_reasons(rule(car, 7)).sentence == "It would make the example “Plain limo” impossible."
    remove_example(moderator=moderator, kb=car, example_id=example.id)
    assert statuses(merged(car))[7] == "core"
    with refused(car, MissingError):
        remove_example(moderator=moderator, kb=car, example_id=example.id)


def test_a_name_stands_for_one_example(car, moderator):
    example = add_example(moderator=moderator, kb=car, name="Limo", choices=LIMO)
    with unchanged(car):
        assert add_example(moderator=moderator, kb=car, name="Limo", choices=LIMO[::-1]) == example
    with refused(car, InvalidError, "already an example"):
        add_example(moderator=moderator, kb=car, name="Limo", choices=LIMO[:1])


def test_an_example_and_a_locked_rule_cannot_clash_whichever_comes_first(car, moderator):
    act(car, moderator, "lock", 3)
    with refused(car, InvalidError, "because of rule 3"):
        add_example(moderator=moderator, kb=car, name="Thrifty", choices=[("fuel", "4l"), ("type", "limo")])
    add_example(moderator=moderator, kb=car, name="Skier", choices=[("skibag", "yes"), ("type", "city")])
    with refused(car, InvalidError, "“Skier” would be impossible"):
        act(car, moderator, "lock", 2)


@pytest.mark.parametrize(
    ("choices", "words"),
    [([], "at least one"), ([("tpye", "limo")], "Did you mean “type”"), ([("type", "van")], "not a value")],
)
def test_its_choices_must_exist(car, moderator, choices, words):
    with refused(car, InvalidError, words):
        add_example(moderator=moderator, kb=car, name="Odd", choices=choices)


def test_a_contributor_neither_adds_nor_removes_one(car, moderator, contributor):
    example = add_example(moderator=moderator, kb=car, name="Limo", choices=LIMO)
    with refused(car, ForbiddenError):
        add_example(moderator=contributor, kb=car, name="Mine", choices=LIMO)
    with refused(car, ForbiddenError):
        remove_example(moderator=contributor, kb=car, example_id=example.id)
