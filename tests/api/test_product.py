import pytest

from community_kb.variables import installing
from tests.support.api import Caller
from tests.support.community import desk_kb, merged, released, revision, rule, unchanged

MOTOR = {"variable": "Frame", "value": "Motor"}
PACKAGE = {"variable": "Comfort package", "value": "yes"}


@pytest.fixture
def desk(owner):
    return desk_kb(owner)


@pytest.fixture
def me(desk, owner):
    return Caller(owner)


def variable(me, name, **query):
    return next(found for found in me.get("variables/", query)["results"] if found["name"] == name)


def test_a_variable_has_its_details_and_an_old_client_leaves_them(me):
    tray = me.patch("variables/?variable=Cable tray", {"name": "Tray", "description": "Steel."})
    assert (tray["section"], tray["conditional_amounts"]) == (
        "Extras",
        [
            {"value": "yes", "when": PACKAGE, "amounts": {"price": "0"}},
            {"value": "yes", "when": MOTOR, "amounts": {"price": "20"}},
        ],
    )
    width = me.patch("values/?variable=Width&value=120", {"description": "Narrow."})
    assert width["defaults"] == [{"value": "180", "when": MOTOR}, {"value": "150", "when": None}]
    changes = [{"variable": "Monitor arms", "value": "3", "attributes": {"code": "A3"}}]
    me.patch("attributes/", {"changes": changes}, 204)
    assert variable(me, "Monitor arms")["each"] == {"price": "45"}


def test_sections_order_and_defaults_read_no_rule_and_reach_the_next_release(desk, me, owner, monkeypatch):
    released(desk, owner)
    monkeypatch.delattr(installing, "rules_affected_by")
    writes = [
        ("variables/?variable=Drawer", {"section": "desk", "before": "Width"}),
        (
            "variables/?variable=Frame",
            {"defaults": [{"value": "Motor"}, {"value": "Manual", "when": PACKAGE}]},
        ),
        ("sections/?section=Extras", {"before": "Frame"}),
    ]
    for address, body in writes:
        me.patch(address, body)
        with unchanged(desk):
            me.patch(address, body)
    assert me.patch("sections/?section=Extras", {"name": "More"})["is_pick_any"]
    me.delete("sections/?section=Packages")
    me.delete("sections/?section=Packages", 404)

    released(desk, owner)
    assert me.all("sections/", "name", release=1) == ["Desk", "Packages", "Extras"]
    assert me.all("sections/", "variables", release=2) == [
        ["Cable tray"],
        ["Frame", "Drawer", "Width", "Monitor arms"],
    ]
    assert [default["value"] for default in variable(me, "Frame", release=2)["defaults"]] == [
        "Manual",
        "Motor",
    ]


@pytest.mark.parametrize(
    ("address", "body", "reason"),
    [
        ("variables/?variable=Drawer", {"description": "x", "before": "Width"}, "split the section"),
        ("variables/?variable=Drawer", {"before": "Widht"}, "Did you mean “Width”"),
        ("variables/?variable=Frame", {"defaults": [{"value": "Motor", "when": MOTOR}]}, "another variable"),
        ("variables/?variable=Frame", {"defaults": [{"value": "Crank"}]}, "not a value"),
        ("sections/?section=Extras", {"before": "Frame", "name": "desk"}, "already a section"),
        ("attributes/", {"variables": [{"variable": "Frame", "each": {"price": "5"}}]}, "must be numbers"),
        ("attributes/", {"variables": [{"variable": "Width", "each": {"price": "x"}}]}, "must be a number"),
    ],
)
def test_a_refused_change_changes_nothing(desk, me, address, body, reason):
    with unchanged(desk):
        assert reason in me.patch(address, body, 400)["detail"]


def test_amounts_are_set_once_and_can_be_sent_back_as_they_came(desk, me):
    line = {"value": "180", "when": MOTOR, "amounts": {"Price": "€12.5", "weight": "1.1250"}}
    body = {"variables": [{"variable": "Width", "each": {"price": "0.5"}, "conditional_amounts": [line]}]}
    seen = revision(desk)
    with unchanged(desk):
        me.post("attributes/preview/", body)
    me.patch("attributes/", body, 204)
    width = variable(me, "Width")
    assert width["conditional_amounts"][0]["amounts"] == {"price": "12.5", "weight": "1.1250"}
    with unchanged(desk):
        me.patch("attributes/", {"variables": [width | {"variable": "Width"}]}, 204)
    removal = {"variables": [{"variable": "Width", "each": {"price": None}}]}
    me.patch("attributes/", removal | {"revision": seen}, 409)
    me.patch("attributes/", removal, 204)
    assert variable(me, "Width") == width | {"each": {}}


def test_a_stored_amount_that_could_be_read_in_two_ways_stays_as_it_is(owner):
    desk = desk_kb(owner, ("{price 20}", "{price 1.125}"))
    me = Caller(owner)
    lines = variable(me, "Cable tray")["conditional_amounts"][::-1]
    me.patch("attributes/", {"variables": [{"variable": "Cable tray", "conditional_amounts": lines}]}, 204)
    assert variable(me, "Cable tray")["conditional_amounts"] == lines
    assert desk.audit_log.first().detail.startswith("order of the conditions")


def test_what_depends_on_a_value_is_told_and_not_dropped(desk, me):
    with unchanged(desk):
        assert (
            "of “Width” and “Cable tray” depends on"
            in me.delete("values/?variable=Frame&value=Motor", 400)["detail"]
        )
        assert "is a default of “Width”" in me.delete("values/?variable=Width&value=150", 400)["detail"]
    notes = me.post("values/retirement/preview/?variable=Frame&value=Motor")["notes"]
    assert "The default of Width is 180 with Motor; Cable tray has 20 EUR with Motor." in notes[-1]
    notes = me.post("values/retirement/preview/?variable=Width&value=150")["notes"]
    assert "“150” is a default of “Width”" in notes[-1]


def test_a_group_is_added_once_with_its_bounds_as_an_approved_rule(desk, me):
    options = [{"name": "Hook", "price": "5", "code": "H"}, {"name": "Mat"}, {"name": "Safe", "price": "900"}]
    body = {"name": "Small parts", "pick": "any", "options": options, "most": 1}
    preview = me.post("option-groups/preview/", body)
    assert preview["new_status"] == "core"
    assert me.post("option-groups/", body, 201) == {"variables": ["Hook", "Mat", "Safe"]}
    bounds = rule(merged(desk), 4)
    assert (bounds.text, bounds.standing, bounds.status) == ("atmost(1, Hook, Mat, Safe)", "approved", "core")
    with unchanged(desk):
        assert "Option 1: There is already a variable" in me.post("option-groups/", body, 400)["detail"]


def test_a_condition_is_set_and_lifted_once(desk, me):
    address = "variables/applicability/?variable=Monitor arms"
    assert me.post(address.replace("?", "preview/?"), {"condition": "Motor"})["new_status"] == "locked"
    assert me.put(address, {"condition": "Mootr = 1"}, 400)["field"] == "condition"
    me.put(address, {"condition": "Frame is Motor"}, 204)
    with unchanged(desk):
        me.put(address, {"condition": "Frame is Motor"}, 204)
    assert me.get("variables/applicability/")["results"] == [
        {"variable": "Monitor arms", "condition": "Frame = Motor", "rule": 4}
    ]
    me.delete(address)
    with unchanged(desk):
        me.delete(address)
    assert variable(me, "Monitor arms")["values"] == ["0", "1", "2", "3"]
