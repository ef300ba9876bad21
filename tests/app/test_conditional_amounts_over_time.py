from dataclasses import replace
from decimal import Decimal

from analysis.language.editing import with_replaced_variable
from analysis.vocabulary import Choice, ConditionalAmounts
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.variables import editing
from community_kb.variables.attributes import TypedAttributes, preview_attributes, set_attributes
from community_kb.variables.installing import install
from community_kb.variables.keeping_in_force import keep_in_force
from community_kb.variables.previews import preview_vocabulary
from community_kb.variables.typed_amounts import TypedLine
from tests.support.community import kb_from, merged, person, proposal, rule, statuses

LAMP = """variables
  Pack: yes, no
  Bulbs: 1..2
    @each {price 10}
  Shade: yes, no
    @attributes {price 50}
    @value yes when Pack {price 5}
"""


def shade_in_pack(price, pack="Pack"):
    return TypedAttributes(
        {}, conditional={"Shade": [TypedLine("yes", Choice(pack, "yes"), {"price": price})]}
    )


def test_rules_are_read_again_with_new_amounts_and_come_back_with_the_old(owner):
    kb = kb_from(LAMP, owner)
    proposal(kb, person("contributor"), "total(price) <= 30")
    meaning = rule(merged(kb), 1).meaning
    each = [TypedAttributes({}, each={"Bulbs": {"price": price}}) for price in ("16", "10")]
    for there, back in [each, (shade_in_pack("25"), shade_in_pack("5"))]:
        [move] = preview_attributes(moderator=owner, kb=kb, wanted=there).preview.leaving
        set_attributes(moderator=owner, kb=kb, wanted=there)
        assert statuses(merged(kb)) == {1: move.after} == {1: "held"}
        set_attributes(moderator=owner, kb=kb, wanted=back)
        assert (statuses(merged(kb)), rule(kb, 1).meaning) == ({1: "core"}, meaning)
    assert kb.audit_log.filter(detail="price of Shade with Pack: from 25 to 5").exists()


def test_an_approval_for_a_conditional_amount_ends_when_it_is_back_despite_a_rename(owner):
    kb = kb_from(LAMP, owner)
    proposal(kb, person("contributor"), "total(price) <= 30")
    old = vocabulary_of(merged(kb))
    dearer = ConditionalAmounts("yes", Choice("Pack", "yes"), {"price": Decimal(25)})
    new = with_replaced_variable(old, replace(old["Shade"], conditional_amounts=(dearer,)))
    preview = preview_vocabulary(kb, new, ["Shade"])
    with changing(kb, owner, Need.MODERATE) as change:
        install(change, new, ["Shade"])
        change.record(Act.VARIABLES)
        keep_in_force(change, preview, "As a price list does.", earlier=old, names=["Shade"])

    editing.rename(moderator=owner, kb=kb, name="Pack", value=None, to="Bundle")
    set_attributes(moderator=owner, kb=kb, wanted=shade_in_pack("24", "Bundle"))
    assert rule(kb, 1).standing == "approved"
    set_attributes(moderator=owner, kb=kb, wanted=shade_in_pack("5.0", "Bundle"))
    assert rule(kb, 1).standing == "open"
