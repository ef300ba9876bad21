import pytest

from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.reasons import full_reasons
from community_kb.moderation.examples import add_example
from community_kb.moderation.trials import Move
from community_kb.runtime.refusals import ForbiddenError, InvalidError, MissingError, StaleError
from community_kb.variables import editing
from tests.support.community import (
    act,
    kb_from,
    merged,
    proposal,
    refused,
    revision,
    rule,
    statuses,
    unchanged,
    vote,
)

AWKWARD = [
    "a/b",
    "rules",
    "not",
    "*",
    'say "hi"',
    "back\\slash",
    "“curly”",
    "# x",
    "@note",
    "1..3",
    "größe 大",
    " x ",
]


@pytest.fixture
def as_moderator(car, moderator):
    return {"moderator": moderator, "kb": car}


def test_a_new_variable_can_be_used_at_once_and_added_once(car, as_moderator, contributor):
    editing.add_variable(**as_moderator, name="roof rack", values=["yes", "no"], description="On top.")
    assert proposal(car, contributor, '"roof rack" -> type != city').number == 7
    with refused(car, InvalidError, "already a variable"):
        editing.add_variable(**as_moderator, name="roof rack", values=["yes", "no"])


def test_a_feature_can_be_added_under_another_and_removed(owner):
    kb = kb_from("structure\n  bike\n    optional\n      light\n", owner)
    editing.add_variable(moderator=owner, kb=kb, name="dynamo", values=["yes", "no"], parent="light")
    proposal(kb, owner, "dynamo -> light")
    assert statuses(merged(kb)) == {1: "redundant"}
    assert full_reasons(rule(kb, 1)).tree
    with refused(kb, InvalidError, "Only a leaf"):
        editing.remove(moderator=owner, kb=kb, name="light", value=None)


def test_any_name_and_description_is_stored_as_it_was_given(car, as_moderator):
    description = 'Two\nlines, "quoted" \\n # and\ttabbed \u2028 \x1b.'
    for name in AWKWARD:
        editing.add_variable(**as_moderator, name=name, values=AWKWARD, description=description)
    editing.describe(**as_moderator, name="a/b", value="*", description=description)
    stored = list(vocabulary_of(car))[5:]
    assert [(v.name, list(v.values), v.description) for v in stored] == [
        (n, AWKWARD, description) for n in AWKWARD
    ]
    assert stored[0].value_descriptions == {"*": description}


def test_a_rename_carries_rules_votes_and_examples_along(car, as_moderator, contributor):
    vote(car, contributor, 6)
    example = add_example(**as_moderator, name="Town", choices=[("type", "city")])
    before = statuses(merged(car))
    editing.rename(**as_moderator, name="type", value=None, to="body style")
    editing.rename(**as_moderator, name="body style", value="city", to="compact")
    assert rule(car, 3).text == 'fuel = 4l -> "body style" = compact'
    example.refresh_from_db()
    assert example.choices == [["body style", "compact"]]
    assert (statuses(merged(car)), rule(car, 6).idea, rule(car, 2).support) == (before, 2, 1)
    assert proposal(car, contributor, '"body style" = compact or fuel != 4l').idea == 3


def test_a_rename_to_a_taken_name_or_of_a_gone_one_is_refused(car, as_moderator):
    with refused(car, InvalidError, "already a variable"):
        editing.rename(**as_moderator, name="pdc", value=None, to="type")
    with refused(car, InvalidError, "already has"):
        editing.rename(**as_moderator, name="type", value="city", to="limo")
    with refused(car, MissingError):
        editing.rename(**as_moderator, name="colour", value=None, to="colour")


def test_saying_the_same_again_changes_nothing(car, as_moderator):
    editing.describe(**as_moderator, name="pdc", value=None, description="Parking aid.")
    with unchanged(car):
        editing.amend(**as_moderator, name="pdc", value=None, to="pdc", description="Parking aid.")


def test_a_description_does_not_overwrite_one_written_meanwhile(car, as_moderator):
    seen = revision(car)
    editing.describe(**as_moderator, name="pdc", value=None, description="Parking aid.")
    with refused(car, StaleError):
        editing.describe(**as_moderator, name="pdc", value=None, description="Beeper.", revision=seen)


def test_a_description_is_not_kept_if_the_rename_beside_it_is_refused(car, as_moderator):
    with refused(car, InvalidError):
        editing.amend(**as_moderator, name="pdc", value=None, to="type", description="Parking aid.")
    assert vocabulary_of(car)["pdc"].description == ""


def test_a_new_value_parts_wordings_that_no_longer_agree_as_its_preview_said(car, as_moderator):
    with unchanged(car):
        preview = editing.preview_values(**as_moderator, name="type", values=["van"])
    assert (preview.entering, preview.leaving) == (
        [Move(6, "redundant", "core")],
        [Move(2, "core", "redundant")],
    )
    editing.add_values(**as_moderator, name="type", values=["van"])
    assert (statuses(merged(car))[2], statuses(car)[6], rule(car, 6).idea) == ("redundant", "core", 6)


def test_a_new_value_that_would_make_a_rule_ill_formed_is_refused(car, as_moderator, contributor):
    proposal(car, contributor, "type = limo -> pdc")
    with refused(car, InvalidError, "break rule 7"):
        editing.add_values(**as_moderator, name="pdc", values=["rear only"])


def test_a_removal_that_rules_depend_on_lists_them(car, as_moderator):
    with refused(car, InvalidError) as caught:
        editing.remove(**as_moderator, name="fuel", value=None)
    assert caught.value.rules == [3, 4, 5]
    with refused(car, InvalidError) as caught:
        editing.remove(**as_moderator, name="fuel", value="6l")
    assert caught.value.rules == [4]


def test_a_rejected_rule_does_not_stop_a_removal_but_cannot_be_reopened_after_it(
    car, as_moderator, moderator
):
    act(car, moderator, "reject", 1)
    editing.remove(**as_moderator, name="4-wheel", value=None)
    assert statuses(merged(car))[1] == "rejected"
    assert car.up_to_date
    with refused(car, InvalidError, "no longer fits"):
        act(car, moderator, "reopen", 1)


def test_a_removal_cannot_break_an_example_or_the_background(owner):
    kb = kb_from("variables\n size: s, m, l\n bell: yes, no\nlocked\n size not in {s, m}\n", owner)
    add_example(moderator=owner, kb=kb, name="Loud", choices=[("bell", "yes")])
    with refused(kb, InvalidError, "“Loud” depends on this"):
        editing.remove(moderator=owner, kb=kb, name="bell", value=None)
    with refused(kb, InvalidError, "No configuration would be valid"):
        editing.remove(moderator=owner, kb=kb, name="size", value="l")


@pytest.mark.parametrize(
    ("change", "arguments"),
    [
        (editing.add_variable, {"name": "roof", "values": ["a"]}),
        (editing.add_values, {"name": "type", "values": ["van"]}),
        (editing.preview_values, {"name": "type", "values": ["van"]}),
        (editing.describe, {"name": "pdc", "value": None, "description": "Aid."}),
        (editing.rename, {"name": "pdc", "value": None, "to": "aid"}),
        (editing.remove, {"name": "pdc", "value": None}),
    ],
)
def test_a_contributor_changes_no_variable(car, contributor, change, arguments):
    with refused(car, ForbiddenError):
        change(moderator=contributor, kb=car, **arguments)
