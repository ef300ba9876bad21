"""What is typed into the cells of prices and weights, and the cells that Health lists."""

from decimal import Decimal

import pytest

from tests.support.api import Caller
from tests.support.community import kb_from, merged, unchanged

BARE = "variables\n  top: oak, glass\n  lamp: yes, no\n"
WEIGHED = '@unit weight "kg"\n' + BARE + "    @attributes {weight 2, depth 30}\n"


def changes(attribute, *texts):
    cells = zip(["oak", "glass"], texts, strict=False)
    return {
        "changes": [{"variable": "top", "value": v, "attributes": {attribute: text}} for v, text in cells]
    }


@pytest.mark.parametrize(
    ("text", "attribute", "typed", "amount", "unit"),
    [
        (BARE, "price", "€120", "120", "€"),
        (BARE, "Price", "1.234,50 EUR", "1234.50", "EUR"),
        (BARE, "deposit", "-$15", "-15", "$"),
        (BARE, "weight", "16 kg", "16", "kg"),
        (BARE, "depth", "80cm", "80", "cm"),
        (WEIGHED, "weight", "500 g", "0.5", "kg"),
        (WEIGHED, "weight", "3 Kilos", "3", "kg"),
    ],
)
def test_an_amount_is_read_with_its_unit_and_counts(owner, text, attribute, typed, amount, unit):
    kb = kb_from(text, owner)
    Caller(owner).patch("attributes/", changes(attribute, typed), 204)
    oak = Caller().get("attributes/")["results"][0]
    assert (oak["attributes"], oak["units"]) == ({attribute: amount}, {attribute: unit})
    merged(kb)
    totals = Caller().post("configurator/options/", {"choices": {"top": "oak", "lamp": "no"}})["totals"]
    assert Decimal(totals[attribute]) == Decimal(amount)


@pytest.mark.parametrize(
    ("text", "attribute", "typed", "words"),
    [
        (BARE, "price", ["12O"], "The price of top = oak must be a number, but is “12O”."),
        (BARE, "weight", ["heavy"], "must be a number"),
        (BARE, "cost", ["12O"], "must be a number"),
        (BARE, "cost", ["on request", "120"], "top = oak must be a number"),
        (BARE, "price", ["12l"], "its column has none"),
        (BARE, "price", ["€120", "$130"], "must be written in €"),
        (BARE, "price", ["€1.200"], "two ways"),
        (WEIGHED, "weight", ["3 m"], "must be written in kg"),
        (WEIGHED, "depth", ["300 mm"], "its column has none"),
    ],
)
def test_what_would_count_wrongly_is_refused(owner, text, attribute, typed, words):
    kb = kb_from(text, owner)
    with unchanged(kb):
        assert words in Caller(owner).patch("attributes/", changes(attribute, *typed), 400)["detail"]


@pytest.mark.parametrize(("attribute", "typed"), [("code", ["12O", "007"]), ("finish", ["4 seasons", "O2"])])
def test_a_code_and_other_text_stay_text(owner, attribute, typed):
    kb_from(BARE, owner)
    Caller(owner).patch("attributes/", changes(attribute, *typed), 204)
    assert Caller().all("attributes/", "attributes") == [{attribute: text} for text in typed]
    assert Caller(owner).get("health/")["amounts"] == 0


def test_the_grid_previews_the_unit_that_a_cell_brings(owner, client):
    kb = kb_from(BARE, owner)
    client.force_login(owner)
    page = client.post("/kb/car/variables/attributes/", {"revision": kb.revision, "cell0-0": "€120"})
    assert "Unit of price: from none to €." in page.text


def test_health_lists_stored_cells_that_count_as_nothing_until_they_are_mended(owner, client):
    stored = """variables
  top: oak, glass
    @value oak {price "€120"}
    @value glass {price "12O"}
  cups: 0..2
    @attributes {price 3}
"""
    kb_from(stored, owner)
    me = Caller(owner)
    listed = [(it["variable"], it["value"]) for it in me.get("health/amounts/")["results"]]
    assert listed == [("top", "oak"), ("top", "glass"), ("cups", None)]
    assert me.get("health/")["amounts"] == 3
    client.force_login(owner)
    assert "is the text “12O”, so it counts as 0" in client.get("/kb/car/desk/health/?kind=amounts").text

    mended = changes("price", "€120", "120")
    mended["changes"].append({"variable": "cups", "value": "1", "attributes": {"price": "3"}})
    me.patch("attributes/", mended, 204)
    assert me.all("health/amounts/", "sentence") == []


def test_a_proposed_sentence_whose_number_has_two_readings_is_refused(owner):
    kb = kb_from(WEIGHED, owner)
    with unchanged(kb):
        fault = Caller(owner).post("rules/", {"text": "the total weight is at most 1.500 kg"}, 400)["detail"]
    assert "at most 1.5 kg" in fault
    assert "at most 1500 kg" in fault
