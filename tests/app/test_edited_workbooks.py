"""A downloaded workbook that is imported again changes just what was edited in it."""

import io
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from analysis.vocabulary import Choice, ConditionalAmounts, Default, Variable
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.jobs import advance
from community_kb.transfer.tasks import confirm_import, start_import
from tests.formats.support import saved, workbook
from tests.support.community import kb_from, merged, statuses, unchanged

DESK = (Path(__file__).parents[1] / "data" / "desk.kb").read_text("utf-8")
CONDITIONS = "Defaults and amounts"
MOTOR = Choice("Frame", "Motor")
PACKAGE = Choice("Comfort package", "yes")


@pytest.fixture
def desk(owner):
    return kb_from(DESK, owner)


def download(kb):
    return load_workbook(io.BytesIO(DownloadRequest(kb, "xlsx").file.data))


def imported(book, kb, owner):
    job = start_import(user=owner, target=kb, filename="desk.xlsx", data=saved(book))
    advance(job.id)
    job.refresh_from_db()
    assert job.report["errors"] == []
    confirm_import(job)
    advance(job.id)
    return job.report


def swap_rows(sheet, first, second):
    for upper, lower in zip(sheet[first], sheet[second], strict=True):
        upper.value, lower.value = lower.value, upper.value


def price(amount, when):
    return ConditionalAmounts("yes", when, {"price": amount})


def test_unedited_it_changes_nothing(desk, owner):
    with unchanged(desk):
        report = imported(download(desk), desk, owner)
    assert (report["options"], report["warnings"], report["skipped"]) == (None, [], 3)


@pytest.mark.parametrize(
    ("sheet", "cells", "name", "changes"),
    [
        ("Variables", {"C7": "Storage"}, "Drawer", {"section": "Storage"}),
        ("Variables", {"C7": None}, "Drawer", {"section": ""}),
        ("Variables", {"D3": 120}, "Width", {"defaults": (Default("180", MOTOR), Default("120"))}),
        ("Variables", {"D2": None}, "Frame", {"defaults": ()}),
        (CONDITIONS, {"F3": 50}, "Monitor arms", {"each": {"price": 50}}),
        (CONDITIONS, dict.fromkeys(["A3", "B3", "F3"]), "Monitor arms", {"each": {}}),
        (CONDITIONS, {"C6": "Frame", "D6": "Motor"}, "Drawer", {"conditional_amounts": (price(0, MOTOR),)}),
    ],
)
def test_an_edited_cell_changes_just_that(desk, owner, sheet, cells, name, changes):
    before = list(vocabulary_of(desk))
    book = download(desk)
    for cell, value in cells.items():
        book[sheet][cell] = value
    assert imported(book, desk, owner)["options"]["details"]
    expected = [replace(it, **changes) if it.name == name else it for it in before]
    assert list(vocabulary_of(merged(desk))) == expected
    assert len(statuses(desk)) == 3


def test_rows_that_change_places_change_the_order(desk, owner):
    book = download(desk)
    swap_rows(book[CONDITIONS], 4, 5)
    imported(book, desk, owner)
    lines = vocabulary_of(merged(desk))["Cable tray"].conditional_amounts
    assert lines == (price(20, MOTOR), price(0, PACKAGE))
    swap_rows(book["Variables"], 2, 3)
    [change] = imported(book, desk, owner)["options"]["details"]
    assert (change["before"], change["after"]) == ("Frame, Width", "Width, Frame")
    assert [it.name for it in vocabulary_of(merged(desk))][:3] == ["Width", "Frame", "Monitor arms"]


def test_a_new_row_is_a_new_variable_in_that_place(desk, owner):
    book = download(desk)
    book["Variables"].append(["Lamp", "yes, no", "Extras", "yes"])
    swap_rows(book["Variables"], 7, 8)
    imported(book, desk, owner)
    assert list(vocabulary_of(merged(desk)))[-2] == Variable(
        "Lamp", section="Extras", defaults=(Default("yes"),)
    )


def test_without_its_sheet_the_conditions_stay(desk, owner):
    book = download(desk)
    del book[CONDITIONS]
    with unchanged(desk):
        assert imported(book, desk, owner)["options"] is None


def test_a_price_list_keeps_the_order_of_the_conditions_of_each_attribute(owner):
    first = "@attributes {price 40}\n"
    kb = kb_from(DESK.replace(first, first + "    @value yes when Frame = Motor {weight 2}\n"), owner)
    before = vocabulary_of(kb)["Cable tray"].conditional_amounts
    book = workbook(Prices=[["variable", "value", "price"], ["Cable tray", "yes", 45]])
    imported(book, kb, owner)
    tray = vocabulary_of(merged(kb))["Cable tray"]
    assert (tray.attributes["price"], tray.conditional_amounts) == (45, before)
