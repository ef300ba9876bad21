"""Values come and go, and the rules stay as true as they were."""

import pytest

from analysis.vocabulary import Choice
from community_kb.merging.models import Explanation
from community_kb.moderation.examples import add_example
from community_kb.proposals.retirements import retirements_in
from community_kb.releases.comparison import differences
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.tasks import confirm_import, start_import
from community_kb.variables import editing, retiring, suggestions
from community_kb.variables.attributes import TypedAttributes, set_attributes
from tests.support.community import (
    act,
    kb_from,
    merged,
    proposal,
    refused,
    released,
    rule,
    statuses,
    unchanged,
)


@pytest.fixture
def bike(owner, outsider):
    kb = kb_from("variables\n  motor: city, speed\n  frame: low, high\n  battery: 400, 625\n", owner)
    proposal(kb, outsider, "(motor, battery) in {(city, 400), (city, 625), (speed, 625)}")
    proposal(kb, outsider, "(frame, battery) in {(low, 400), (high, 400), (high, 625)}")
    return merged(kb)


@pytest.mark.parametrize("way", ["directly", "by a suggestion"])
def test_a_new_value_approves_each_table_that_rules_it_out(bike, owner, outsider, way):
    if way == "directly":
        done = editing.add_values(moderator=owner, kb=bike, name="battery", values=["750"])
    else:
        wish = suggestions.suggest(author=outsider, kb=bike, variable="battery", values=["750"])
        done = suggestions.answer(moderator=owner, suggestion=wish, accept=True)
    assert done.blocking == done.approved == [1, 2]
    assert list(merged(bike).rules.values_list("status", "standing")) == [("core", "approved")] * 2


def test_retiring_keeps_the_rules_in_force_and_can_be_undone(bike, owner):
    released(bike, owner)
    where = {"moderator": owner, "kb": bike, "name": "battery", "value": "625"}
    assert set(retiring.preview_retiring(**where).values_lost) == {("battery", "625"), ("motor", "speed")}
    retiring.retire(**where)
    with unchanged(bike):
        retiring.retire(**where)
    assert statuses(merged(bike)) == {1: "core", 2: "redundant", 3: "locked"}
    assert list(differences(RuleSet.of(bike, 1), RuleSet.of(bike)).retired.values()) == [("battery", "625")]
    with refused(bike, InvalidError, "retires a value"):
        act(bike, owner, "unlock", 3)
    editing.rename(**where, to="630")
    assert list(retirements_in(bike)) == [("battery", "630")]
    retiring.bring_back(**where | {"value": "630"})
    assert differences(RuleSet.of(bike, 1), RuleSet.of(merged(bike))).meaning.change == "same"


def standings(kb):
    return list(kb.rules.filter(is_retirement=False).values_list("standing", flat=True))


def test_an_approval_for_a_new_value_lapses_when_that_is_removed_under_any_name(bike, owner):
    editing.add_values(moderator=owner, kb=bike, name="battery", values=["750"])
    editing.rename(moderator=owner, kb=bike, name="battery", value="750", to="800")
    editing.rename(moderator=owner, kb=bike, name="battery", value=None, to="capacity")
    editing.add_values(moderator=owner, kb=bike, name="motor", values=["cargo"])
    editing.remove(moderator=owner, kb=bike, name="motor", value="cargo")
    assert standings(bike) == ["approved", "approved"]
    editing.remove(moderator=owner, kb=bike, name="capacity", value="800")
    assert standings(bike) == ["open", "open"]
    assert statuses(merged(bike)) == {1: "core", 2: "core"}


def test_an_approval_for_a_retirement_lasts_while_a_later_change_may_need_it(bike, owner):
    battery = {"moderator": owner, "kb": bike, "name": "battery"}
    retiring.retire(**battery, value="625")
    editing.add_values(**battery, values=["750"])
    retiring.bring_back(**battery, value="625")
    assert (standings(bike)[0], statuses(merged(bike))[1]) == ("approved", "core")
    editing.remove(**battery, value="750")
    assert standings(bike) == ["open", "open"]


@pytest.mark.parametrize("actions", [["approve"], ["reopen", "approve"]])
def test_a_moderators_own_decision_does_not_lapse(bike, owner, actions):
    editing.add_values(moderator=owner, kb=bike, name="battery", values=["750"])
    for action in actions:
        act(bike, owner, action, 1)
    editing.remove(moderator=owner, kb=bike, name="battery", value="750")
    assert standings(bike) == ["approved", "open"]


def import_price_of_oak(kb, owner, price):
    listed = f"option,value,price\ntop,oak,{price}\ntop,pine,100\n".encode()
    job = start_import(user=owner, target=kb, filename="list.csv", data=listed, can_ask=True)
    assert confirm_import(job).step == "done"


def type_price_of_oak(kb, owner, price):
    set_attributes(
        moderator=owner, kb=kb, wanted=TypedAttributes({Choice("top", "oak"): {"price": str(price)}})
    )


@pytest.mark.parametrize("set_price", [import_price_of_oak, type_price_of_oak])
def test_an_approval_for_a_lists_price_lapses_when_the_price_is_as_before(owner, outsider, set_price):
    prices = "    @value oak {price 400}\n    @value pine {price 100}\n"
    kb = kb_from(f"variables\n  lamp: yes, no\n  top: oak, pine\n{prices}", owner)
    proposal(kb, outsider, "total(price) <= 500 and (lamp -> top = oak)")
    import_price_of_oak(merged(kb), owner, 600)
    set_price(merged(kb), owner, 700)
    assert standings(kb) == ["approved"]
    set_price(merged(kb), owner, "400.00")
    assert standings(kb) == ["open"]


def test_a_value_of_an_example_cannot_be_retired(bike, owner):
    add_example(moderator=owner, kb=bike, name="Big", choices=[("battery", "625")])
    with refused(bike, InvalidError, "“Big”"):
        retiring.retire(moderator=owner, kb=bike, name="battery", value="625")


def test_a_rejected_rule_about_a_removed_value_is_no_twin_of_what_takes_its_name(owner, outsider):
    kb = kb_from("variables\n  type: city, limo, combi\n  pdc: yes, no\n", owner)
    where = {"moderator": owner, "kb": kb, "name": "type"}
    act(kb, owner, "reject", proposal(kb, outsider, "pdc -> type != city").number)
    proposal(kb, outsider, "pdc -> type != limo")
    editing.remove(**where, value="city")
    editing.rename(**where, value="limo", to="city")
    editing.add_values(**where, values=["van"])
    assert statuses(merged(kb)) == {1: "rejected", 2: "core"}
    assert rule(kb, 2).standing == "open"


def test_an_open_suggestion_follows_its_variable(bike, owner, outsider):
    wish = suggestions.suggest(author=outsider, kb=bike, variable="frame", values=["cargo"])
    editing.rename(moderator=owner, kb=bike, name="frame", value=None, to="shape")
    suggestions.answer(moderator=owner, suggestion=bike.suggestions.get(id=wish.id), accept=True)
    assert {variable.name: variable.values[-1] for variable in RuleSet.of(merged(bike)).vocabulary}[
        "shape"
    ] == "cargo"


def test_a_description_solves_nothing_and_keeps_the_reasons(car, owner):
    Explanation.objects.update(is_minimal=False)
    editing.describe(moderator=owner, kb=car, name="fuel", value=None, description="Per 100 km")
    assert merged(car).merges.first().checks is None
    assert list(Explanation.objects.values_list("is_minimal", flat=True)) == [False]
    assert RuleSet.of(car).vocabulary["fuel"].description == "Per 100 km"


def test_a_retired_value_must_be_brought_back_to_be_removed(bike, owner):
    editing.add_values(moderator=owner, kb=bike, name="motor", values=["cargo"])
    cargo = {"moderator": owner, "kb": bike, "name": "motor", "value": "cargo"}
    retiring.retire(**cargo)
    with refused(bike, InvalidError, "Bring the value back first"):
        editing.remove(**cargo)


@pytest.mark.parametrize("needed", ["oak", "ash"])
def test_a_list_that_retires_an_examples_value_blames_no_line_of_the_file(owner, needed):
    kb = kb_from("variables\n  top: oak, ash, pine, glass\n", owner)
    add_example(moderator=owner, kb=kb, name="Classic", choices=[("top", needed)])
    listed = b"option,value,price\ntop,pine,100\ntop,glass,200\n"
    job = start_import(user=owner, target=kb, filename="list.csv", data=listed)
    assert job.report["errors"][0]["message"] == "The example “Classic” would be impossible."
