"""Nothing is enforced behind people's backs."""

from tests.support.api import Caller
from tests.support.community import ORDERS, act, merged, ordered, person, proposal, released, vote

WRONG, STRONGER = "type = limo -> pdc", "type = limo -> pdc and skibag"


def test_a_rule_that_would_bring_back_a_refuted_one_is_held_until_it_is_approved(car, owner, contributor):
    me = Caller(owner)
    proposal(car, contributor, WRONG)
    assert me.post("rules/7/decision/", {"action": "refute", "reason": "No."})["is_refuted"]
    merged(car)
    checked = me.post("check/", {"text": STRONGER})
    assert (checked["verdict"], checked["revives"]) == ("revives-refuted", 7)
    proposal(car, contributor, STRONGER)
    merged(car)
    held = me.get("rules/8/")
    assert (held["status"], held["revives"], me.get("rules/7/")["enforced_by"]) == ("held", 7, None)

    preview = me.post("decisions/preview/", {"action": "approve", "rules": [8]})
    assert preview["enforced"] == [{"rule": 7, "enforced_by": [8]}]
    act(car, owner, "approve", 8)
    merged(car)
    assert [found["enforced_by"] for found in me.get("rules/")["results"][5:]] == [None, [8], None]
    flags = dict(zip(*(me.all("desk/rules/", key, queue="flagged") for key in ("id", "flags")), strict=True))
    assert flags[8] == ["It enforces rule 7, which a moderator rejected."]


def test_a_rule_that_is_only_unwanted_holds_nothing_back(car, owner, contributor):
    act(car, owner, "reject", proposal(car, contributor, WRONG).number)
    proposal(car, contributor, STRONGER)
    merged(car)
    rejected = Caller().get("rules/7/")
    assert (rejected["is_refuted"], rejected["holds_anyway"], rejected["enforced_by"]) == (False, True, [8])
    assert rejected["explanation"].endswith("It holds all the same, because of rule 8.")


def test_the_preview_of_a_release_says_what_it_would_do(car, owner, contributor, outsider):
    ordered(car, owner, ORDERS)
    released(car, owner)
    act(car, owner, "reject", 4)
    act(car, owner, "approve", proposal(car, contributor, STRONGER).number)
    proposal(car, contributor, WRONG)
    for voter in (outsider, person("another")):
        vote(car, voter, 8, -1)
    merge = merged(car).merges.first().number
    assert Caller(owner).get(f"merges/{merge}/release-preview/") == {
        "previous": 1,
        "orders_refused": 9,
        "orders_retired": 0,
        "is_complete": True,
        "thinly_backed": [1, 2, 3, 5, 7],
        "voted_down": [8],
        "dropped": [
            {
                "id": 4,
                "text": "fuel = 6l -> type != xdrive",
                "headline": Caller().get("rules/4/")["headline"],
                "status": "rejected",
                "holds_anyway": False,
                "is_changed": False,
            }
        ],
    }
