from itertools import product

import pytest

from analysis.vocabulary import Variable
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.moderation.corrections import correct
from community_kb.moderation.examples import add_example
from community_kb.orders.models import Order
from community_kb.runtime.refusals import ForbiddenError, InvalidError, StaleError
from community_kb.variables import editing
from community_kb.variables.applicability import WantedCondition, conditions_in
from community_kb.variables.applying import preview_condition, set_condition
from tests.support.api import Caller
from tests.support.community import (
    kb_from,
    merged,
    ordered,
    person,
    proposal,
    refused,
    rule,
    statuses,
    unchanged,
)

SHED = """variables
  Size: small, large
  Porch: yes, no
  Depth: 1..3
  Lamp: yes, no
"""


@pytest.fixture
def shed(owner):
    return kb_from(SHED, owner)


@pytest.fixture
def contributor(db):
    return person("contributor")


@pytest.fixture
def apply(shed, owner):
    def apply(name, condition, **options):
        preview = set_condition(moderator=owner, kb=shed, wanted=WantedCondition(name, condition, **options))
        merged(shed)
        return preview

    return apply


def possible(kb, *names):
    """The combinations of these variables that the configurator can complete."""
    found = set()
    for values in product(*(vocabulary_of(kb)[name].values for name in names)):
        choices = dict(zip(names, values, strict=True))
        if Caller().post("configurator/completion/", {"choices": choices})["possible"] == "yes":
            found.add(" ".join(values))
    return found


def test_a_variable_is_none_just_when_its_condition_fails(shed, apply):
    apply("Depth", "when Porch is chosen")
    assert possible(shed, "Porch", "Depth") == {"yes 1", "yes 2", "yes 3", "no none"}
    with unchanged(shed):
        apply("Depth", "Porch")
    apply("Depth", "Size is large")
    assert possible(shed, "Size", "Depth") == {"large 1", "large 2", "large 3", "small none"}
    assert statuses(shed) == {1: "withdrawn", 2: "locked"}


def test_an_option_is_allowed_by_its_condition_and_not_forced(shed, apply):
    apply("Lamp", "Porch")
    assert possible(shed, "Porch", "Lamp") == {"yes yes", "yes no", "no no"}
    assert list(conditions_in(shed)) == ["Lamp"]


def test_a_lock_that_only_looks_like_the_condition_of_an_option_is_none(owner):
    assert conditions_in(kb_from(SHED + "locked\n  Lamp -> Porch\n", owner)) == {}


def test_a_new_variable_comes_with_its_lock_or_not_at_all(shed, apply):
    rail = Variable("Rail", ("wood", "steel"))
    with refused(shed, InvalidError, "Did you mean “Porch”"):
        apply("Rail", "Porsh = yes", new_variable=rail)
    apply("Rail", "Porch", new_variable=rail)
    assert possible(shed, "Porch", "Rail") == {"yes wood", "yes steel", "no none"}


def test_rules_that_compare_it_with_a_number_keep_their_sense_and_votes(shed, apply, contributor):
    proposal(shed, contributor, "Depth >= 2 -> Size = large")
    proposal(shed, contributor, "Size = small -> Depth < 3")
    merged(shed)
    preview = apply("Depth", "Porch")
    assert "rule 1 and rule 2 will list the values" in preview.notes[-1]
    assert preview.blocking == [2]
    assert (rule(shed, 1).text, rule(shed, 1).support) == ("Depth in {2, 3} -> Size = large", 1)
    assert possible(shed, "Size", "Depth") == {"small 1", "large 1", "large 2", "large 3", "large none"}


def test_lifting_leaves_every_status_as_it_was(shed, apply, contributor):
    proposal(shed, contributor, "Size = small -> Depth = 1")
    proposal(shed, contributor, "Lamp -> Size = small")

    def state():
        return list(shed.rules.filter(number__lt=3).values_list("standing", "status", "support"))

    merged(shed)
    before = state()
    for name in ("Depth", "Lamp"):
        assert apply(name, "Size = large").approved
        assert state() != before
        apply(name, "")
        assert (state(), vocabulary_of(shed)["Depth"].values) == (before, ("1", "2", "3"))
    with unchanged(shed):
        apply("Depth", "")


def test_none_is_kept_on_request_and_not_removed_from_under_a_rule(shed, apply, owner):
    apply("Depth", "Porch")
    proposal(shed, owner, "Lamp -> Depth != none")
    with refused(shed, InvalidError, "would break rule 2"):
        apply("Depth", "")
    with refused(shed, InvalidError, "applies only with a condition. Lift that first"):
        editing.remove(moderator=owner, kb=shed, name="Depth", value="none")
    apply("Depth", "", keeps_none=True)
    assert {"yes none", "no 1"} <= possible(shed, "Porch", "Depth")


def test_lifting_a_corrected_condition_does_not_bring_the_old_one_back(shed, apply, owner):
    apply("Depth", "Porch")
    correct(author=owner, rule=rule(shed, 1), text="Depth != none <-> Lamp")
    assert conditions_in(merged(shed))["Depth"].rule.number == 2
    apply("Depth", "")
    assert statuses(shed) == {1: "withdrawn", 2: "withdrawn"}


def test_a_lock_that_cannot_hold_is_refused_with_the_reason(owner):
    kb = kb_from(SHED + "locked\n  Lamp\n  not Porch\n", owner)
    add_example(moderator=owner, kb=kb, name="Deep", choices=[("Depth", "3")])
    for name, condition, reason in [
        ("Lamp", "Porch", "No configuration would be valid, because of rule 1 and rule 2"),
        ("Depth", "Porch", "The example “Deep” would be impossible"),
        ("Depth", "Depth = 1", "cannot depend on “Depth” itself"),
    ]:
        with refused(kb, InvalidError, reason):
            set_condition(moderator=owner, kb=kb, wanted=WantedCondition(name, condition))


def test_the_preview_names_lost_orders_and_a_stale_one_saves_nothing(shed, owner, contributor):
    ordered(shed, owner, "order,Porch,Depth\nA,no,2\nB,yes,2\nC,no,none\n")
    wanted = WantedCondition("Depth", "Porch")
    preview = preview_condition(moderator=owner, kb=shed, wanted=wanted)
    assert preview.orders_named == ["A"]
    seen = Seen(stamp_of(shed, preview))
    with refused(shed, ForbiddenError):
        set_condition(moderator=contributor, kb=shed, wanted=wanted)
    editing.add_variable(moderator=owner, kb=shed, name="Roof", values=["flat"])
    with refused(shed, StaleError):
        set_condition(moderator=owner, kb=shed, wanted=wanted, seen=seen)


def test_lifting_makes_the_orders_with_none_unknown(shed, apply, owner):
    apply("Depth", "Porch")
    ordered(shed, owner, "Porch,Depth\nno,none\nyes,2\n")
    apply("Depth", "")
    assert list(Order.objects.values_list("combination__status", flat=True)) == ["unknown", "possible"]


def test_lifting_leaves_a_none_that_was_there_before(owner):
    kb = kb_from(SHED + "  Rail: None, steel\n    @value None {price -5}\n", owner)
    before = vocabulary_of(kb)["Rail"]
    for condition in ("Porch", "Lamp", ""):
        set_condition(moderator=owner, kb=kb, wanted=WantedCondition("Rail", condition))
    assert (vocabulary_of(kb)["Rail"], conditions_in(kb)) == (before, {})
