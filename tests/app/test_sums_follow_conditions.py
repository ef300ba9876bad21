"""A stored sum is read again when a variable changes that only its amounts' conditions name."""

from analysis.vocabulary import Choice
from community_kb.runtime.refusals import InvalidError
from community_kb.variables import editing
from community_kb.variables.attributes import TypedAttributes, set_attributes
from community_kb.variables.typed_amounts import TypedLine
from tests.support.community import kb_from, merged, refused, rule, statuses

DESK = """variables
  Frame: Manual, Motor
  Tray: yes, no
    @attributes {price 20}
rules
  price(Tray) <= 30
  Tray -> Frame = Motor
"""


def price_tray(kb, owner, usual, **by_frame):
    lines = [TypedLine("yes", Choice("Frame", frame), {"price": price}) for frame, price in by_frame.items()]
    wanted = TypedAttributes({Choice("Tray", "yes"): {"price": usual}}, conditional={"Tray": lines})
    set_attributes(moderator=owner, kb=kb, wanted=wanted)


def are_one_idea(kb):
    return rule(merged(kb), 1).meaning == rule(kb, 2).meaning


def test_a_sum_joins_the_rule_that_says_the_same_and_stays_with_it_through_renames(owner):
    kb = kb_from(DESK, owner)
    assert statuses(kb) == {1: "redundant", 2: "core"}

    price_tray(kb, owner, "50", Motor="20")
    assert are_one_idea(kb)
    assert statuses(kb) == {1: "core", 2: "redundant"}

    editing.rename(moderator=owner, kb=kb, name="Frame", value="Motor", to="Electric")
    editing.rename(moderator=owner, kb=kb, name="Frame", value=None, to="Legs")
    editing.add_values(moderator=owner, kb=kb, name="Legs", values=["Crank"])
    assert are_one_idea(kb)
    assert statuses(kb) == {1: "core", 2: "redundant"}


def test_a_condition_that_makes_no_difference_yet_counts_once_its_variable_gets_a_value(owner):
    kb = kb_from(DESK.replace("Frame = Motor", "Frame in {Manual, Motor}"), owner)
    always_true = rule(kb, 1).meaning
    price_tray(kb, owner, "50", Manual="20", Motor="20")
    assert rule(kb, 1).meaning == always_true

    editing.add_values(moderator=owner, kb=kb, name="Frame", values=["Crank"])
    assert rule(kb, 1).meaning != always_true
    assert are_one_idea(kb)
    assert statuses(kb) == {1: "core", 2: "redundant"}


def test_the_last_amount_of_an_attribute_cannot_go_while_a_rule_asks_another_variable_for_it(owner):
    text = DESK.replace("@attributes", "@value yes when Frame = Motor")
    kb = kb_from(text.replace("price(Tray)", "price(Frame)").replace("Tray ->", ""), owner)
    with refused(kb, InvalidError, "would break rule 1"):
        set_attributes(moderator=owner, kb=kb, wanted=TypedAttributes({}, conditional={"Tray": []}))
    with refused(kb, InvalidError, "would break rule 1"):
        editing.remove(moderator=owner, kb=kb, name="Tray", value=None)
