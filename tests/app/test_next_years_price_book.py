"""A workbook with a price list, a grid, a matrix and rules is imported year after year."""

import pytest

from analysis.vocabulary import Choice, ConditionalAmounts, Default
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.retirements import retirements_in
from community_kb.variables import editing
from tests.support.community import kb_from, person, unchanged
from tests.support.garden_rooms import PriceBook, next_year
from tests.support.importing import confirmed, holding, imported, offers, previewed

LODGE = Choice("Model", "Lodge")


@pytest.fixture
def rooms(owner):
    return imported(None, owner, PriceBook(), "rooms 2026.xlsx")


def assert_nothing_new(kb, owner, book):
    job = previewed(kb, owner, book)
    assert (offers(job), job.report["options"], job.report["earlier"]["renamed"]) == ({}, None, [])
    with unchanged(kb):
        assert confirmed(job).step == "done"


def test_next_year_comes_to_what_it_would_be_as_a_new_knowledge_base(rooms, owner):
    imported(rooms, owner, next_year(), "rooms 2027.xlsx")
    fresh = imported(None, owner, next_year())
    assert list(retirements_in(rooms)) == [("Decking", "yes")]
    ours = vocabulary_of(rooms)
    assert [variable for variable in ours if variable.name != "Decking"] == list(vocabulary_of(fresh))
    assert ours.units == {"List price": "£"}
    assert [text.replace(", Decking", "") for text in holding(rooms) if text != "not Decking"] == holding(
        fresh
    )
    assert_nothing_new(rooms, owner, next_year())


@pytest.mark.parametrize("sheet", ["Price list", "Availability", "Roof x Foundation", "Rules"])
def test_one_sheet_of_the_workbook_changes_nothing(rooms, owner, sheet):
    assert_nothing_new(rooms, owner, PriceBook().only(sheet))


def test_a_sheet_that_is_left_out_or_missing_drops_nothing_by_itself(rooms, owner):
    assert offers(previewed(rooms, owner, PriceBook(), answers={"Rules": {"kind": "left_out"}})) == {}
    without_rules = PriceBook().only("Price list", "Availability", "Roof x Foundation")
    assert list(offers(previewed(rooms, owner, without_rules)).values()) == ["keep", "keep"]


def test_a_new_model_adds_no_rule_again(owner):
    def book():
        book = PriceBook()
        book.sheets["Roofs"] = [["Model", "Roof"], ["*", "EPDM"], ["Lodge", "Sedum"]]
        book.sheets["Slabs"] = [
            [None, "Studio", "Office", "Lodge"],
            ["Ground screws", "x", "x"],
            ["Concrete slab", "x", "x", "x"],
        ]
        return book

    kb = imported(None, owner, book())
    count = kb.rules.count()
    with_model = book().add_model("Pavilion", 18900, "OOOOO")
    for row, cell in zip(with_model.sheets["Slabs"], ["Pavilion", None, "x"], strict=True):
        row[4:] = [None] * (4 - len(row)) + [cell]
    job = previewed(kb, owner, with_model)
    [changed] = job.report["earlier"]["changed"]
    assert (changed["sheet"], job.report["approved"]) == ("Slabs", 1)
    assert "The two differ only in what they say of the new values." in changed["notes"]
    assert "impossible" not in str(job.report["options"]["consequences"])
    confirmed(job)
    assert len(holding(kb)) == count


def test_names_that_were_changed_here_stay_and_change_nothing(rooms, owner):
    editing.rename(moderator=owner, kb=rooms, name="Roof", value="Sedum", to="Green")
    editing.rename(moderator=owner, kb=rooms, name="Model", value=None, to="Range")
    editing.rename(moderator=owner, kb=rooms, name="Range", value="Lodge", to="Manor")
    editing.rename(moderator=owner, kb=rooms, name="WC", value=None, to="Toilet")
    assert_nothing_new(rooms, owner, PriceBook())
    imported(rooms, owner, PriceBook().set("Availability", "Skylight", "Lodge", "O"))
    assert vocabulary_of(rooms)["Skylight"].conditional_amounts == ()


def test_an_option_with_a_new_name_for_its_code_is_renamed(rooms, owner):
    def book():
        return PriceBook().replace("Sedum", "Living roof").replace("WC", "Washroom")

    before = holding(rooms)
    job = previewed(rooms, owner, book())
    assert (offers(job), job.report["options"], job.report["approved"]) == ({}, None, 0)
    assert [name["after"] for name in job.report["earlier"]["renamed"]] == ["Living roof", "Washroom"]
    confirmed(job)
    assert holding(rooms) == sorted(
        text.replace("Sedum", '"Living roof"').replace("WC", "Washroom") for text in before
    )
    assert_nothing_new(rooms, owner, book())


def test_the_old_name_can_be_kept(rooms, owner):
    book = PriceBook().only("Price list").replace("Sedum", "Living roof")
    imported(rooms, owner, book, answers={"Price list": {"choices": {"code Living roof": "same"}}})
    assert vocabulary_of(rooms)["Roof"].values == ("EPDM", "Sedum")
    assert_nothing_new(rooms, owner, book)


GRID = "Code,Option / Model,Studio,Office,Lodge\nS1,Skylight,O,O,S\nW1,WC,-,O,O\nD1,Decking,O,O,O\n"
PRODUCT = """variables
  Model: Studio, Office, Lodge, Shed
  Pack: yes, no
  Skylight: yes, no
    @attributes {price 780}
    @value yes when Pack {price 0}
    @value yes when Model = Office {price 700}
    @value yes when Model = Studio {price 0}
"""


def test_a_grid_takes_back_what_was_standard_and_keeps_what_it_cannot_speak_of(owner):
    kb = imported(kb_from(PRODUCT, owner), owner, GRID)
    assert [line.when.value for line in vocabulary_of(kb)["Skylight"].conditional_amounts] == [
        "yes",
        "Office",
        "Lodge",
    ]
    assert vocabulary_of(kb)["Skylight"].defaults == (Default("yes", LODGE),)
    job = previewed(kb, owner, GRID.replace("O,O,S", "O,O,O"))
    assert [detail["subject"] for detail in job.report["options"]["details"]] == [
        "default of Skylight with Lodge",
        "price of Skylight with Lodge",
    ]
    confirmed(job)
    kb.refresh_from_db()
    assert vocabulary_of(kb)["Skylight"].conditional_amounts == (
        ConditionalAmounts("yes", Choice("Pack", "yes"), {"price": 0}),
        ConditionalAmounts("yes", Choice("Model", "Office"), {"price": 700}),
    )
    assert not retirements_in(kb)


@pytest.mark.parametrize(("answer", "name"), [("", "Washroom"), ("same", "WC")])
def test_a_grid_renames_the_options_that_it_named(owner, answer, name):
    kb = imported(None, owner, GRID)
    editing.rename(moderator=owner, kb=kb, name="Decking", value=None, to="Terrace")
    grid = GRID.replace("WC", "Washroom").replace("Decking", "Sun deck")
    imported(kb, owner, grid, answers={"": {"choices": {"code Washroom": answer}}} if answer else None)
    assert [variable.name for variable in vocabulary_of(kb)] == ["Model", "Skylight", name, "Terrace"]
    assert_nothing_new(kb, owner, grid)


def test_a_grid_of_one_model_takes_nothing_from_the_others(owner):
    grid = GRID.replace("D1,Decking,O,O,O", "D1,Decking,-,O,-")
    kb = imported(None, owner, grid)
    with unchanged(kb):
        imported(kb, owner, "Code,Option / Model,Lodge\nS1,Skylight,S\nW1,WC,O\nD1,Decking,-\n")


def test_a_model_or_an_option_is_retired_once_no_grid_has_it(owner):
    kb = imported(None, owner, GRID, "inside.csv")
    outside = "Option / Model,Studio,Office,Lodge\nAwning,O,O,-\nGutter,S,S,S\nPorch,O,-,O\n"
    imported(kb, owner, outside, "outside.csv")
    imported(kb, owner, "Code,Option / Model,Office,Lodge\nS1,Skylight,O,S\nW1,WC,O,O\n", "inside.csv")
    assert list(retirements_in(kb)) == [("Decking", "yes")]
    job = previewed(
        kb, owner, "Option / Model,Office,Lodge\nAwning,O,-\nGutter,S,S\nPorch,-,O\n", "outside.csv"
    )
    assert job.report["options"]["retiring"] == [{"variable": "Model", "value": "Studio"}]
    assert (job.report["options"]["details"], offers(job)) == ([], {})


def test_a_file_that_is_no_moderators_list_says_which_details_are_ignored(rooms):
    contributor = person("contributor")
    job = previewed(rooms, contributor, PriceBook().set("Availability", "Skylight", "Office", "S"))
    assert "default of Skylight with Office: from none to yes" in str(job.report["warnings"])
    file = 'variables\n  Roof: EPDM, Sedum\n    @section "Outside"\n    @default Sedum\n'
    warnings = str(previewed(rooms, contributor, file, "roof.kb").report["warnings"])
    assert "section of Roof: from none to Outside" in warnings
    assert "default of Roof: from EPDM to Sedum" in warnings
