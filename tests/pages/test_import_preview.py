"""An import's preview: the product as it will be, what can be changed there, and sheets with a fault."""

import pytest

from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.pages.files import product_groups
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer import tasks
from community_kb.transfer.models import Import
from community_kb.variables import editing
from tests.formats.support import saved, workbook
from tests.support.forms import FormPage

PRICES = [
    ["Section", "Category", "Option", "Code", "Price (EUR)", "Standard?"],
    ["Cabin", "Model", "Fjord", "M1", 5400, "yes"],
    ["Cabin", None, "Tundra", "M2", 7900, None],
    ["Cabin", "Light", "Lantern", "L1", 60, None],
    ["Cabin", None, "Stars", "L2", 690, None],
    [None, "Extras (pick up to 1)", "Window", "E1", 1480, None],
    [None, None, "Ladle", "E2", 45, None],
]
INSIDE = [["Option", "Fjord", "Tundra"], ["Window", "O", "S"], ["Ladle", "-", "O"]]
OUTSIDE = [["Option", "Fjord", "Tundra"], ["Porch", "O", "S"], ["Steps", "-", "O"]]
PAIRS = [["Model / Light", "Lantern", "Stars"], ["Fjord", "x", None], ["Tundra", "x", "x"]]
TABLE = [["Model", "Light"], ["Fjord", "Lantern"], ["Tundra", "*"]]
RULES = [["Rule"], ["Stars requires Window"], ["Ask the workshop"]]
COVER = [["Saunas"], ["Made by", "Sales"]]


@pytest.fixture
def preview(client, owner, monkeypatch):
    monkeypatch.setattr(tasks, "_is_workbook", lambda data: False)  # There is no worker.

    def preview(kb=None, **sheets):
        data = saved(workbook(**sheets))
        target = kb or Settings(name="Sauna")
        job = tasks.start_import(user=owner, target=target, filename="a.xlsx", data=data, can_ask=True)
        client.force_login(owner)
        return FormPage(client, f"/imports/{job.id}/")

    return preview


def sauna():
    return KnowledgeBase.objects.get(name="Sauna")


def variables():
    return vocabulary_at(sauna().vocabulary_id)


def field_with(page, value, ending):
    [name] = [name for name, shown in page.fields.items() if shown == value and name.endswith(ending)]
    return name


def test_the_product_is_shown_with_a_line_for_each_sheet(preview):
    page = preview(Cover=COVER, Prices=PRICES, Inside=INSIDE)
    for words in (
        "Model pick one",
        "Fjord M1 default 5,400 EUR",
        "Extras pick up to 1",
        "Window E1 1,480 EUR Default with Tundra 0 EUR with Tundra",
        "Ladle E2 45 EUR Not with Fjord",
        "Prices: 2 groups and 2 extras",
        "Inside: 2 options on 2 models, with 1 rule",
        "Cover: left out",
        "Price, in EUR",
        "The model Tundra",
    ):
        assert words in page.says
    assert "model" in page.menus["s2-role1"]
    assert "rule" not in page.menus["s2-role1"]


def test_a_group_and_a_section_are_changed_and_imported_as_shown(preview):
    page = preview(Prices=PRICES)
    light = field_with(page, "Light", "-name")
    changes = {light.replace("name", "pick"): "any", field_with(page, "Cabin", "-section-name"): "Body"}
    page.press("primary", **changes, **{field_with(page, "Extras", "-name"): "Gear"})
    assert not KnowledgeBase.objects.filter(name="Sauna").exists()
    assert "Gear pick up to 1" in page.says
    page.press("primary")
    assert variables()["Model"].section == "Body"
    assert variables()["Stars"].yes
    assert [variable.name for variable in variables().sections["Gear"]] == ["Window", "Ladle"]


@pytest.mark.parametrize("ending", ["models0", "-name"])
def test_renaming_the_models_makes_no_second_variable(preview, ending):
    page = preview(Prices=PRICES, Inside=INSIDE, Outside=OUTSIDE)
    page.press("again", **{field_with(page, "Model", ending): "Size"})
    page.press("again", **{field_with(page, "Size", "-name"): "Cabin size"})
    page.press("primary")
    assert [variable.name for variable in variables() if "Fjord" in variable.values] == ["Cabin size"]


def test_a_mark_is_shown_once_and_changed_for_all_sheets(preview):
    page = preview(Inside=INSIDE, Outside=OUTSIDE)
    assert sum(name.startswith("mark") for name in page.menus) == 3
    assert "4 cells" in page.says
    page.press("again", **{field_with(page, "standard", ""): "compulsory"})
    assert page.says.count("Always with Tundra") == 2
    page.press("primary")
    assert {"Model = Tundra -> Window", "Model = Tundra -> Porch"} < {
        rule.text for rule in sauna().rules.all()
    }


def test_an_unknown_mark_is_asked_about_once_with_its_cells(preview):
    page = preview(Inside=[*INSIDE, ["Bench", "Q", "O"]], Outside=[*OUTSIDE, ["Deck", "O", "Q"]])
    assert page.says.count("What does “Q” mean here?") == 1
    assert "cannot be read" not in page.says
    page.press("primary", **{"s0-doubt0": "not_available"})
    assert "Bench Not with Fjord" in page.says
    assert "Deck Not with Tundra" in page.says


@pytest.mark.parametrize("sheet", [INSIDE, PAIRS, TABLE, COVER, [["Variable", "Values"], ["Door", "a, b"]]])
def test_the_form_as_it_is_shown_imports_with_one_click(preview, sheet):
    page = preview(Prices=PRICES, Other=sheet, Rules=RULES)
    assert "Import the rest" in page.says
    page.press("primary")
    assert "is imported" in page.says


def test_an_answer_whose_field_has_left_the_page_costs_no_second_click(preview):
    page = preview(Prices=PRICES, Pairs=PAIRS, Rules=RULES)
    page.press("again", **{"s1-side": "Model", "s1-top": "Light"})
    page.press("again", **{"s1-kind": "left_out"})
    page.press("primary")
    assert "is imported" in page.says


def test_a_click_that_led_to_a_new_preview_is_explained_after_the_wait(preview, client, monkeypatch):
    page = preview(Prices=PRICES, Rules=RULES)
    monkeypatch.setattr(tasks, "_is_workbook", lambda data: True)
    monkeypatch.setattr(tasks, "send_soon", lambda task, job_id: None)
    page.press("primary", **{"s1-rule3": "Ladle requires Stars"})
    assert "Waiting for a worker" in page.says
    tasks.advance_import(str(Import.objects.get().id))
    page = FormPage(client, page.address)
    assert "Nothing is imported yet" in page.says
    page.press("primary")
    assert "is imported" in page.says


def test_a_reading_that_fails_can_be_undone(preview):
    page = preview(Prices=PRICES, Pairs=PAIRS)
    page.press("again", **{"s1-kind": "rule_list"})
    assert "No column is read as the rule" in page.says
    page.press("undo=s1")
    assert "which pairs of Model / Light go together" in page.says


def test_the_rest_is_imported_without_a_faulty_sheet_and_nothing_is_retired(preview):
    lights = [PRICES[0], *PRICES[3:5]]
    preview(Prices=PRICES[:4], More=[PRICES[0], ["Cabin", "Light", "Stars", "L2", 690]]).press("primary")
    dearer = [PRICES[0], ["Cabin", "Light", "Lantern", "L1", 70]]
    page = preview(sauna(), Prices=dearer, More=[*lights, [None, None, "Neon", "L3", "#REF!"]])
    assert "The sheet “More” cannot be read, and is left out Cell E4:" in page.says
    assert "retire" not in page.fields
    page.press("primary")
    assert "Nothing was imported from “More”" in page.says
    assert variables()["Light"].attributes_of("Lantern")["Price"] == 70
    assert not retirements_in(sauna())


def test_a_sheet_that_fails_only_after_the_preview_makes_it_stale(preview, owner):
    preview(Prices=PRICES).press("primary")
    page = preview(sauna(), Table=TABLE, Rules=[["Rule"], ["Window requires Tundra"]])
    editing.rename(moderator=owner, kb=sauna(), name="Light", value="Lantern", to="Candle")
    page.press("primary")
    assert "stale" in page.says
    assert sauna().rules.count() == 1


def test_a_long_product_comes_in_pages_that_keep_the_changes(preview, monkeypatch):
    monkeypatch.setattr(product_groups, "_GROUPS_A_PAGE", 2)
    page = preview(Prices=PRICES)
    assert "Ladle E2" not in page.says.partition("How the sheet")[0]
    page.press("page", **{field_with(page, "Light", "-name"): "Lamp"})
    page.press("again", **{field_with(page, "Extras", "-name"): "Gear"})
    page.press("primary")
    assert "Lamp" in variables()
    assert "Gear" in variables().sections


def test_of_many_wide_sheets_the_later_ones_get_their_menus_on_request(preview):
    rules = [["Rule", *(f"Remark {column}" for column in range(50))], ["Stars requires Window"]]
    page = preview(Prices=PRICES, **{f"Rules {number}": rules for number in range(5)})
    assert "s5-role0" not in page.menus
    page.press("page")
    assert "s5-role0" in page.menus
    page.press("primary")
    assert "is imported" in page.says


def test_a_preview_that_an_earlier_version_stored_opens_and_is_confirmed(preview, client):
    page = preview(Prices=PRICES, Pairs=PAIRS)
    job = Import.objects.get()
    earlier_fields = (
        "name kind is_known header_line roles top grid dash unread can_swap_marks doubts sentences"
    )
    job.report["sheets"] = [
        {key: sheet[key] for key in earlier_fields.split()} for sheet in job.report["sheets"]
    ]
    for key in ("product", "readings", "more_readings", "rules_by_sheet", "options_by_sheet"):
        del job.report[key]
    job.report["first_variables"] = [{"name": "Model", "values": [["Fjord", "5400 EUR"]], "more": 1}]
    job.save()
    page = FormPage(client, page.address)
    assert "Model pick one Fjord 5400 EUR" in page.says
    assert client.get(f"/api/v1/imports/{job.id}/").json()["report"]["sheets"][1]["kind"] == "matrix"
    page.press("primary")
    assert "is imported" in page.says


def test_the_api_reports_the_product_and_the_marks_and_refuses_a_faulty_sheet(client, owner):
    def report(**sheets):
        data = saved(workbook(**sheets))
        job = tasks.start_import(user=owner, target=Settings(name="Sauna"), filename="a.xlsx", data=data)
        tasks.advance_import(str(job.id))
        client.force_login(owner)
        return client.get(f"/api/v1/imports/{job.id}/").json()["report"]

    sound = report(Prices=PRICES, Inside=INSIDE)
    assert [(group["name"], group["pick"]) for group in sound["product"]["groups"]][-1] == ("Extras", "any")
    assert {"text": "S", "availability": "standard", "cells": 1, "legend": ""} in sound["sheets"][1]["marks"]
    faulty = report(Prices=PRICES, Pairs=[*PAIRS, ["Tundra", "x", "x"]])
    assert "Sheet “Pairs”, cell A4" in faulty["errors"][0]["message"]


def test_a_product_that_exists_shows_what_is_new_dropped_and_retired(preview):
    preview(Prices=PRICES).press("primary")
    next_year = [*PRICES[:4], ["Cabin", None, "Neon", "L3", 300], *PRICES[5:]]
    page = preview(sauna(), Prices=next_year)
    assert "Stars L2 no longer in the file 690 EUR Neon L3 new 300 EUR" in page.says
    page.press("primary")
    assert "Stars L2 retired" in preview(sauna(), Prices=next_year).says


def test_what_is_unticked_stays_so_when_the_file_is_read_again(preview):
    preview(Prices=PRICES, Rules=[["Rule"], ["Stars requires Window"]]).press("primary")
    rules = {"Rules": [["Rule"], ["Ladle requires Lantern"]], "Ideas": [["Rule"], ["Ask the workshop"]]}
    page = preview(sauna(), Prices=[*PRICES[:2], *PRICES[3:]], **rules)
    [fate] = [name for name in page.radios if name.startswith("fate")]
    del page.fields["retire"], page.fields["help"]
    page.press("again", **{fate: "keep"})
    page.press("primary")
    assert "is imported" in page.says
    assert not retirements_in(sauna())
    assert not sauna().help_requests.exists()
    assert not sauna().rules.filter(standing="rejected").exists()


def test_a_sheet_that_is_left_out_does_not_put_its_questions_first(preview):
    spares = [["Category", "Option", "Price (EUR)"], ["Seal", "Cork", "€1,200"]]
    assert "The likelier answer is ticked" in preview(Prices=PRICES[:3], Spares=spares).says
    page = preview(Prices=PRICES[:3], Spares=[*spares, ["Seal", "Felt", "#REF!"]])
    assert "The likelier answer is ticked" not in page.says
    assert page.fields["s1-doubt0"] == "thousands"
