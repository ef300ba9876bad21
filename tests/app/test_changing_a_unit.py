"""Amounts in another unit are converted, or the rules whose numbers get a new meaning are named."""

import re

import pytest

from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.transfer.tasks import confirm_import
from tests.app.test_edited_downloads import preview, said
from tests.support.api import Caller
from tests.support.community import act, kb_from, merged

BIKE = """@unit price "EUR"
@unit weight "kg"
variables
  frame: steel, alu
    @value steel {price 300, weight 16}
    @value alu {price 500, weight 9}
  lamp: yes, no
rules
  total(weight) <= 15
  lamp -> price(frame) <= 400
  lamp -> total(price) >= 100
"""
IN_DOLLARS = b"option,value,Price (USD)\nframe,steel,330\nframe,alu,550"
NAMED = (
    "“price” was in EUR, and will be in USD. "
    "Rule 2 and rule 3 calculate with it, and their numbers will then mean USD."
)
STEEL_IN_GRAMS = {
    "units": {"weight": "g"},
    "changes": [{"variable": "frame", "value": "steel", "attributes": {"weight": "16000"}}],
}


@pytest.fixture
def bike(owner):
    return kb_from(BIKE, owner)


def is_possible(frame):
    return Caller().post("configurator/options/", {"choices": {"frame": frame}})["possible"]


def test_a_list_in_grams_leaves_the_limit_in_kilograms(bike, owner):
    job = preview(owner, bike, "list.csv", b"option,value,Weight (g)\nframe,steel,14500\nframe,alu,15500")
    assert "“weight” is in “g” here. Its amounts are converted into “kg”" in said(job)
    assert [change["after"] for change in job.report["options"]["attributes"]] == ["14.5", "15.5"]
    assert confirm_import(job).step == "done"
    assert vocabulary_of(merged(bike)).units["weight"] == "kg"
    assert [is_possible("steel"), is_possible("alu")] == ["yes", "no"]


def test_a_list_in_dollars_names_the_live_rules_that_calculate_with_prices(bike, owner):
    assert NAMED in said(preview(owner, bike, "list.csv", IN_DOLLARS))
    act(bike, owner, "reject", 2)
    assert "Rule 3 calculates with it" in said(preview(owner, bike, "list.csv", IN_DOLLARS))


def test_the_list_is_stale_once_there_is_a_rule_that_its_preview_did_not_name(bike, owner):
    job = preview(owner, bike, "list.csv", IN_DOLLARS)
    Caller(owner).post("rules/", {"text": "total(price) <= 9000"}, 201)
    assert confirm_import(job).step == "refused"
    assert vocabulary_of(merged(bike)).units["price"] == "EUR"


def test_the_grid_names_the_rules_and_saves_only_what_it_has_named(bike, owner, client):
    def posted(**more):
        form = {"revision": bike.revision, "cell3-0": "USD", **more}
        return client.post("/kb/car/variables/attributes/", form)

    def stamp_in(page):
        return re.search(r'name="apply" value="(\w+)"', page.text)[1]

    client.force_login(owner)
    first = posted()
    assert NAMED in first.text
    Caller(owner).post("rules/", {"text": "total(price) <= 9000"}, 201)
    second = posted(apply=stamp_in(first))
    assert "Rule 2, rule 3 and rule 4 calculate" in second.text
    assert posted(apply=stamp_in(second)).status_code == 302


@pytest.mark.parametrize(("unit", "notes"), [("USD", [NAMED]), ("€", [])])
def test_the_apis_preview_names_them_unless_the_unit_is_only_spelt_anew(bike, owner, unit, notes):
    assert Caller(owner).post("attributes/preview/", {"units": {"price": unit}})["notes"] == notes


def test_a_program_can_change_unit_and_amounts_and_the_log_names_the_rules(bike, owner):
    Caller(owner).patch("attributes/", STEEL_IN_GRAMS, 204)
    assert "will be in g. Rule 1 calculates with it" in bike.audit_log.latest("id").detail


def test_a_unit_alone_can_be_corrected_and_the_log_names_the_rules(bike, owner):
    Caller(owner).patch("attributes/", {"units": {"price": "USD"}}, 204)
    assert NAMED in bike.audit_log.latest("id").detail
