"""Replacing a rule, by votes or by a moderator."""

import pytest

from tests.support.api import Caller
from tests.support.community import ORDERS, act, kb_from, merged, ordered, proposal, released, statuses, vote

BIKE = """variables
  motor: city, speed
  battery: 400, 625
rules
  (motor, battery) in {(city, 400), (city, 625), (speed, 625)}
"""


def test_a_wider_rule_takes_the_place_of_the_old_one_once_it_has_more_support(
    car, contributor, outsider, owner
):
    me, draft = Caller(contributor), {"text": "type = limo -> pdc or skibag", "replaces": 7}
    proposal(car, outsider, "type = limo -> pdc")
    merged(car)
    assert me.post("check/", draft)["verdict"] == "new"
    assert me.post("rules/", draft, 201)["replaces"] == 7
    assert list(statuses(merged(car)).values())[6:] == ["core", "waiting"]
    assert Caller(owner).get("needs-my-vote/")["count"] == 7
    contrast = me.get("rules/8/correction/")
    assert (contrast["meaning"], contrast["lost"]) == ("looser", None)
    assert contrast["gained"]["configuration"] == {"type": "limo", "pdc": "no", "skibag": "yes"}

    vote(car, owner, 8)
    assert list(statuses(merged(car)).values())[6:] == ["replaced", "core"]
    assert (me.get("rules/7/")["replaced_by"], me.get("rules/7/")["support"]) == (8, 1)
    assert "Correct that one" in me.post("rules/", {"text": "pdc", "replaces": 7}, 400)["detail"]
    assert b"type = limo -> pdc\n" not in me.send("get", "export/", {"rules": "all"}).content
    act(car, owner, "undo", 8, reason="")
    assert list(statuses(merged(car)).values())[6:] == ["core", "rejected"]


def test_votes_cannot_replace_a_locked_rule_and_its_replacement_is_locked(car, contributor, outsider, owner):
    act(car, owner, "lock", 2)
    Caller(contributor).post("rules/", {"text": "skibag -> type != xdrive", "replaces": 2}, 201)
    vote(car, outsider, 7)
    assert statuses(merged(car))[7] == "waiting"
    act(car, owner, "approve", 7)
    assert [statuses(merged(car))[number] for number in (2, 6, 7)] == ["replaced", "replaced", "locked"]
    Caller(owner).post("examples/", {"name": "Ski", "choices": {"skibag": "yes", "type": "city"}}, 201)
    refusal = Caller(owner).post("rules/7/decision/", {"action": "undo"}, 400)
    assert "“Ski” would be impossible" in refusal["detail"]


def test_the_check_and_the_preview_say_if_others_go_on_enforcing_the_old_rule(car, owner, contributor):
    proposal(car, contributor, "4-wheel -> type = xdrive and pdc")
    merged(car)
    me, draft = Caller(owner), {"text": "4-wheel -> type in {xdrive, combi}", "replaces": 1}
    assert me.post("check/", draft)["old_enforced_by"] == [7]
    assert me.post("corrections/preview/", draft)["enforced"] == [{"rule": 1, "enforced_by": [7]}]


def test_a_preview_names_the_values_and_orders_that_would_become_impossible(car, owner):
    ordered(car, owner, ORDERS)
    preview = Caller(owner).post("corrections/preview/", {"text": "not skibag", "replaces": 2})
    assert preview["values_lost"] == [{"variable": "skibag", "value": "yes"}]
    assert (preview["orders_lost"], preview["orders_named"], preview["new_status"]) == (9, ["A-1"], "core")


def test_a_moderators_change_of_one_row_applies_at_once_and_is_compared_as_one(owner):
    kb, me = kb_from(BIKE, owner), Caller(owner)
    released(kb, owner)
    assert me.all("rules/1/rows/", "values", q="battery=625") == [["city", "625"], ["speed", "625"]]
    changes = {"add_rows": [["speed", "400"]], "remove_rows": [["city", "625"]]}
    assert me.post("rules/1/rows/", changes, 201)["standing"] == "approved"
    assert statuses(merged(kb)) == {1: "replaced", 2: "core"}
    [corrected] = me.get("comparison/", {"old": 1})["corrected"]
    assert corrected["rows"] == {
        "variables": ["motor", "battery"],
        "added": [["speed", "400"]],
        "removed": [["city", "625"]],
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"remove_rows": [["speed", "400"]]}, "has no row"),
        ({"add_rows": [["speed"]]}, "2 cells"),
        ({"add_rows": [["speed", "500"]]}, "not a value"),
        ({}, "corrects nothing"),
    ],
)
def test_bad_rows_are_refused(owner, changes, words):
    kb_from(BIKE, owner)
    assert words in Caller(owner).post("rules/1/rows/", changes, 400)["detail"]
