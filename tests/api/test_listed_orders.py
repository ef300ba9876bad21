"""Orders that list their options: uploading them, keeping them as the product changes, and a shop's."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.vocabulary import Variable, Vocabulary
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.variables.editing import remove, rename
from community_kb.variables.installing import install
from tests.support.api import Caller
from tests.support.community import kb_from, merged, ordered, released

DESK = """variables
  Top: oak, glass, ash
    @value oak {code "T-OAK"}
    @value ash {code "T-ASH"}
  Comfort: yes, no
    @section "Packages"
    @attributes {code "CP1"}
  Tray: yes, no
    @section "Extras"
  Drawer: yes, no
    @section "Extras"
rules
  Comfort -> Tray
"""


@pytest.fixture
def desk(owner):
    return kb_from(DESK, owner)


def orders(kb, owner):
    """What each order says, or its unknown part if it has one."""
    merged(kb)
    return [order["unknown"] or order["choices"] for order in Caller(owner).get("orders/")["results"]]


def put(kb, owner, section, *names):
    """Moves these variables into a section, and adds those that are new."""
    kb.refresh_from_db()
    variables = {variable.name: variable for variable in vocabulary_of(kb)}
    for name in names:
        variables[name] = replace(variables.get(name, Variable(name)), section=section)
    with changing(kb, owner, Need.MODERATE) as change:
        install(change, Vocabulary(variables.values()), names)
        change.record(Act.VARIABLES)


def test_a_preview_names_the_lists_and_their_unknown_options(desk, owner):
    merged(desk)
    text = b"id,CP1,Extras\n1,yes,Tray\n2,yes,\n3,no,Lamp; Mat\n"
    me = Caller(owner)
    job = me.post("orders/imports/", {"file": SimpleUploadedFile("orders.csv", text)}, 201)
    report = job["report"]["orders"]
    assert (report["variables"], report["lists"]) == (["Comfort"], ["Extras"])
    assert report["counts"] == {"possible": 1, "forbidden": 1, "unknown": 1, "undecided": 0}
    assert report["unknown_values"][0] == {"variable": "Extras", "value": "Lamp", "orders": 1}
    me.post(f"/imports/{job['id']}/confirmation/")
    assert orders(desk, owner)[2] == {"Extras": "Lamp; Mat"}
    [forbidden] = me.get("orders/", {"status": "forbidden"})["results"]
    assert forbidden["decisive"] == {"Comfort": "yes", "Tray": "no"}


def test_a_new_extra_was_not_chosen_and_an_unknown_one_becomes_known(desk, owner):
    ordered(desk, owner, 'id,Extras\n1,Tray\n2,Lamp\n3,"Drawer, large, Tray"\n')
    assert orders(desk, owner)[1:] == [{"Extras": "Lamp"}, {"Extras": "large"}]
    put(desk, owner, "Extras", "Lamp", "Drawer, large")
    nothing = dict.fromkeys(["Tray", "Drawer", "Lamp", "Drawer, large"], "no")
    assert orders(desk, owner) == [
        nothing | {"Tray": "yes"},
        nothing | {"Lamp": "yes"},
        nothing | {"Drawer, large": "yes", "Tray": "yes"},
    ]


def test_the_same_file_is_recognized_after_its_unknown_option_is_added(desk, owner):
    ordered(desk, owner, "id,Extras\n1,Tray\n2,Lamp\n")
    put(desk, owner, "Extras", "Lamp")
    ordered(desk, owner, "id,Extras\n1,Tray\n2,Lamp\n")
    assert desk.order_uploads.count() == 1


def test_moving_options_and_renaming_a_section_changes_nothing_that_was_said(desk, owner):
    ordered(desk, owner, "id,Extras\n1,Tray\n")
    put(desk, owner, "Add-ons", "Tray", "Drawer")
    put(desk, owner, "Add-ons", "Comfort")
    put(desk, owner, "", "Drawer", "Mat")
    assert orders(desk, owner) == [{"Tray": "yes", "Drawer": "no"}]
    put(desk, owner, "Add-ons", "Mat")
    assert orders(desk, owner) == [{"Tray": "yes", "Drawer": "no", "Mat": "no"}]


def test_a_listed_option_follows_a_rename_and_is_unknown_while_it_is_removed(desk, owner):
    ordered(desk, owner, "id,Extras\n1,Drawer\n2,\n")
    rename(moderator=owner, kb=desk, name="Drawer", value=None, to="Box")
    before = orders(desk, owner)
    assert before == [{"Box": "yes", "Tray": "no"}, {"Box": "no", "Tray": "no"}]
    remove(moderator=owner, kb=desk, name="Box", value=None)
    assert orders(desk, owner) == [{"Extras": "Drawer"}, {"Tray": "no"}]
    put(desk, owner, "Extras", "Box")
    assert orders(desk, owner) == before


def test_another_option_does_not_inherit_the_orders_of_a_removed_one(desk, owner):
    ordered(desk, owner, "id,Extras\n1,Drawer\n2,\n")
    remove(moderator=owner, kb=desk, name="Drawer", value=None)
    rename(moderator=owner, kb=desk, name="Comfort", value=None, to="Drawer")
    put(desk, owner, "", "Mat")
    assert orders(desk, owner) == [{"Extras": "Drawer"}, {"Tray": "no"}]


@pytest.mark.parametrize(
    ("order", "status", "unknown"),
    [
        ({"CP1": True, "Extras": ["Tray"]}, "possible", {}),
        ({"CP1": True, "Extras": "Drawer"}, "forbidden", {}),
        ({"CP1": True, "Extras": []}, "forbidden", {}),
        ({"CP1": True, "Extras": ""}, "forbidden", {}),
        ({"CP1": True, "Extras": None}, "possible", {}),
        ({"CP1": False, "Extras": []}, "possible", {}),
        ({"options": ["CP1", "T-OAK"]}, "forbidden", {}),
        ({"Extras": ["Tray", "Lamp"]}, "unknown", {"Extras": "Lamp"}),
        ({"Tray": "no", "Extras": ["Tray"]}, "unknown", {"Extras": "Tray"}),
        ({"T-OAK": "no", "T-ASH": "no"}, "possible", {}),
        ({"T-OAK": "no"}, "unknown", {"T-OAK": "no"}),
        ({"T-OAK": "no", "Top": "oak"}, "unknown", {"T-OAK": "no"}),
    ],
)
def test_a_shop_may_send_codes_and_lists(desk, owner, order, status, unknown):
    released(desk, owner)
    [result] = Caller().post("releases/latest/validation/", {"orders": [order]})["results"]
    assert (result["status"], result["unknown"]) == (status, unknown)
