"""What people said stays on the wordings that they said it of, whatever the variables do."""

import pytest

from community_kb.moderation.corrections import correct
from community_kb.proposals.writing import edit, withdraw
from community_kb.transfer.import_plan import plan_into
from community_kb.transfer.importing import import_into
from community_kb.variables import editing
from community_kb.variables.attributes import TypedAttributes, set_attributes
from community_kb.voting.objections import object_to, objections_to
from community_kb.voting.votes import Opinion, give_opinion
from tests.support.api import Caller
from tests.support.community import kb_from, merged, person, proposal, rule, statuses, vote

VAN = """variables
  body: short, long
    @value short {weight 200}
    @value long {weight 400}
  awning: yes, no
    @attributes {weight 300}
  lift: yes, no
    @attributes {weight 600}
  colour: red, green, blue
"""
#: These three mean the same until there is a fourth colour.
NOT_RED = "awning -> colour != red"
GREEN_OR_BLUE = "awning -> colour in {green, blue}"
GREEN_OR_ELSE_BLUE = "awning -> colour = green or colour = blue"


@pytest.fixture
def van(owner):
    return kb_from(VAN, owner)


@pytest.fixture
def critics(db):
    return [person("critic1"), person("critic2")]


def figures(kb):
    return list(merged(kb).rules.values_list("number", "status", "support", "score"))


def weigh_lift(kb, owner, weight):
    set_attributes(moderator=owner, kb=kb, wanted=TypedAttributes({("lift", "yes"): {"weight": weight}}))


def add_white(kb, owner):
    editing.add_values(moderator=owner, kb=kb, name="colour", values=["white"])


def reasons_against(kb, number):
    return sorted(objection.reason for objection in objections_to(rule(kb, number)))


def test_two_limits_join_and_part_with_no_trace(van, owner, outsider, critics):
    proposal(van, outsider, "total(weight) <= 1200")
    proposal(van, outsider, "total(weight) <= 900")
    for critic in critics:
        object_to(voter=critic, rule=rule(van, 2), reason="A long van takes a lift.")
    before = figures(van)
    assert before == [(1, "core", 1, 1), (2, "waiting", -1, -1)]

    weigh_lift(van, owner, "60")
    assert rule(merged(van), 2).idea == 1
    weigh_lift(van, owner, "600")
    assert figures(van) == before
    assert (len(reasons_against(van, 1)), len(reasons_against(van, 2))) == (0, 2)


def test_an_idea_splits_and_joins_with_no_trace(van, owner, outsider, critics):
    proposal(van, outsider, NOT_RED)
    proposal(van, outsider, GREEN_OR_BLUE)
    vote(van, critics[0], 1, -1)
    before = figures(van)

    add_white(van, owner)
    assert figures(van) == [(1, "waiting", 0, 0), (2, "waiting", 0, 0)]
    editing.remove(moderator=owner, kb=van, name="colour", value="white")
    assert figures(van) == before == [(1, "waiting", 0, 0), (2, "waiting", 0, 1)]


@pytest.mark.parametrize("way", ["typed", "imported"])
def test_a_later_wording_takes_opposition_and_objections_along(van, owner, outsider, critics, way):
    proposal(van, outsider, NOT_RED)
    object_to(voter=critics[0], rule=rule(van, 1), reason="Red ones exist.")
    if way == "typed":
        proposal(van, outsider, GREEN_OR_BLUE)
    else:
        data = f"rules\n  {GREEN_OR_BLUE}\n".encode()
        plan = plan_into(van, data, "more.kb", lambda *progress: None, contributor=outsider)
        import_into(importer=outsider, kb=van, plan=plan, filename="more.kb")
    assert reasons_against(van, 2) == ["Red ones exist."]

    add_white(van, owner)
    assert (rule(van, 2).idea, rule(van, 2).support) == (2, 0)
    assert reasons_against(van, 1) == reasons_against(van, 2) == ["Red ones exist."]


def test_opposition_to_the_idea_does_not_keep_an_author_from_withdrawing(van, outsider, critics):
    proposal(van, outsider, NOT_RED)
    vote(van, critics[0], 1, -1)
    assert withdraw(author=outsider, rule=proposal(van, outsider, GREEN_OR_BLUE))


def test_after_a_split_an_author_cannot_wipe_out_the_objections_to_their_part(van, owner, outsider, critics):
    proposal(van, outsider, NOT_RED)
    proposal(van, outsider, GREEN_OR_BLUE)
    object_to(voter=critics[0], rule=rule(van, 2), reason="Red ones exist.")
    add_white(van, owner)
    assert edit(editor=outsider, rule=rule(van, 2), text="awning -> colour = green").rule.number == 3
    assert not withdraw(author=outsider, rule=rule(van, 2))
    assert reasons_against(van, 2) == ["Red ones exist."]


def test_after_a_split_each_part_shows_the_opposition_and_gives_it_back_alone(van, owner, outsider, critics):
    for text in (NOT_RED, GREEN_OR_BLUE, GREEN_OR_ELSE_BLUE):
        proposal(van, outsider, text)
    object_to(voter=critics[0], rule=rule(van, 3), reason="Red ones exist.")
    critic = Caller(critics[0])
    assert critic.all("rules/", "my_vote", order="oldest") == [-1, 0, 0]

    add_white(van, owner)
    assert critic.all("rules/", "my_vote", order="oldest") == [-1, -1, 0]
    vote(van, critics[0], 1, 0)
    assert (reasons_against(van, 1), reasons_against(van, 3)) == ([], ["Red ones exist."])
    assert [found.support for found in van.rules.all()] == [1, 0, 0]
    vote(van, critics[0], 2, 0)
    assert not critics[0].votes.exists()


def test_backing_one_wording_outlasts_opposition_to_another(van, owner, outsider, critics):
    proposal(van, outsider, NOT_RED)
    object_to(voter=critics[0], rule=rule(van, 1), reason="Red ones exist.")
    proposal(van, critics[0], GREEN_OR_BLUE)
    add_white(van, owner)
    assert (rule(van, 1).support, rule(van, 2).support, reasons_against(van, 2)) == (0, 1, [])
    vote(van, critics[0], 2, 0)
    assert (rule(van, 1).support, rule(van, 2).support) == (0, 0)


def test_agreeing_ends_the_objection_on_every_wording(van, owner, outsider, critics):
    proposal(van, outsider, NOT_RED)
    proposal(van, outsider, GREEN_OR_BLUE)
    object_to(voter=critics[0], rule=rule(van, 1), reason="Red ones exist.")
    give_opinion(voter=critics[0], rule=rule(van, 1), opinion=Opinion.AGREE)
    add_white(van, owner)
    assert reasons_against(van, 1) == reasons_against(van, 2) == []
    assert statuses(merged(van))[2] == "core"


def test_a_counter_example_outlasts_the_removal_of_its_value(van, owner, outsider, critics):
    proposal(van, outsider, "awning -> body = long")
    built = {"awning": "yes", "body": "short", "colour": "red"}
    object_to(voter=critics[0], rule=rule(van, 1), counter_example=built.items())
    colour = {"moderator": owner, "kb": van, "name": "colour"}

    editing.remove(**colour, value="red")
    assert objections_to(rule(van, 1)) == []
    editing.add_values(**colour, values=["red"])
    assert objections_to(rule(van, 1))[0].counter_example == built

    editing.remove(**colour, value="red")
    editing.rename(**colour, value="green", to="red")
    assert objections_to(rule(van, 1)) == []


def test_a_wording_that_turns_out_to_be_the_corrections_own_does_not_stop_it(van, owner, outsider, critics):
    proposal(van, outsider, "total(weight) <= 1200")
    correct(author=critics[0], rule=rule(van, 1), text="total(weight) <= 1050")
    vote(van, critics[1], 2)
    weigh_lift(van, owner, "60")
    proposal(van, owner, "1050 >= total(weight)")
    weigh_lift(van, owner, "600")
    assert statuses(merged(van)) == {1: "replaced", 2: "core", 3: "replaced"}
