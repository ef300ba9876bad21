"""Prices and weights in the app."""

import pytest

from tests.support.api import Caller
from tests.support.community import act, kb_from, merged, ordered, proposal, released, unchanged, vote

VAN = """@unit weight "kg"
variables
  engine: diesel, electric
    @value diesel {weight 210, code "D"}
    @value electric {weight 640, code "E-01"}
  awning: yes, no
    @attributes {weight 30}
  class: 3450, 4250
"""
PAYLOAD = "2800 + total(weight) <= class"


@pytest.fixture
def van(owner, outsider):
    kb = kb_from(VAN, owner)
    proposal(kb, outsider, PAYLOAD)
    return merged(kb)


def weighing(kilos):
    return {"changes": [{"variable": "engine", "value": "electric", "attributes": {"Weight": kilos}}]}


def test_a_witness_and_why_not_show_the_total_and_its_limit(van):
    said = ["Here 2800 plus the total weight comes to 3,470 kg. The limit, class, is 3,450 kg."]
    assert Caller().get("rules/1/")["tallies"] == said
    asked = {
        "choices": {"engine": "electric", "class": "3450"},
        "wish": {"variable": "awning", "value": "yes"},
    }
    assert Caller().post("configurator/why-not/", asked)["obstacle"]["tallies"] == said
    assert Caller().post("configurator/options/", {"choices": asked["choices"]})["totals"] == {
        "weight": "640"
    }


def test_a_new_weight_has_a_preview_keeps_the_votes_and_changes_no_release(van, owner):
    me = Caller(owner)
    vote(van, owner, 1)
    released(van, owner)
    with unchanged(van):
        assert me.post("attributes/preview/", weighing(500))["leaving"] == [
            {"rule": 1, "before": "core", "after": "redundant"}
        ]
    me.patch("attributes/", weighing("500,5"), 204)
    merged(van)
    assert [me.get("rules/1/")[field] for field in ("status", "support")] == ["redundant", 2]
    assert [me.all("attributes/", "attributes", **of)[1]["weight"] for of in ({}, {"release": 1})] == [
        "500.5",
        "640",
    ]
    found = me.get("comparison/", {"old": 1})
    assert (found["meaning"], [(it["before"], it["after"]) for it in found["attributes"]]) == (
        "looser",
        [("640", "500.5")],
    )


@pytest.mark.parametrize(
    ("kilos", "words"), [("heavy", "must be a number"), ("1,000", "two ways"), ("2000", "“Electric”")]
)
def test_a_bad_weight_changes_nothing(van, owner, kilos, words):
    act(van, owner, "lock", 1)
    Caller(owner).post("examples/", {"name": "Electric", "choices": {"engine": "electric"}}, 201)
    with unchanged(van):
        assert words in Caller(owner).patch("attributes/", weighing(kilos), 400)["detail"]


def test_orders_by_code_hold_a_sum_back(van, owner):
    ordered(van, owner, "engine,awning,class\ne-01,yes,3450\nD,,\n")
    assert [Caller(owner).get("rules/1/")[field] for field in ("status", "orders_forbidden")] == ["held", 1]


def test_a_sentence_is_stored_as_its_rule_and_two_readings_are_offered(van, outsider):
    me, sentence = Caller(outsider), "The total weight must not exceed 650 kg"
    made = me.post("rules/", {"text": sentence}, 201)
    assert (made["text"], made["sentence"]) == ("total(weight) <= 650", sentence)
    [problem] = me.post("rules/", {"text": "either awning or diesel"}, 400)["problems"]
    assert problem["readings"] == ["awning or engine = diesel", "exactly(1, awning, engine = diesel)"]


def test_an_answer_to_a_request_for_help_credits_both(van, owner, outsider):
    asked = Caller(outsider).post("help-requests/", {"text": "Batteries are too heavy for sunshades"}, 201)
    answer = {"text": "electric excludes awning", "answers": asked["id"]}
    made = Caller(owner).post("rules/", answer, 201)
    assert (made["author"], made["asked_by"], made["sentence"], made["support"]) == (
        "owner",
        "outsider",
        asked["text"],
        1,
    )
    assert (Caller().all("help-requests/"), outsider.notifications.filter(rule=2).count()) == ([], 1)
    Caller(owner).post("rules/", answer, 409)
