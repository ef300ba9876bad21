"""In an import's preview each footnote can be changed, and next year's file is read in the same way."""

import csv
import io

import pytest

from community_kb.transfer.tasks import start_import
from tests.support.community import kb_from
from tests.support.forms import FormPage

LAMP = "Lamp\n1. Requires RF2 in Norway. Included with (PK1) pack. See dealer. Not available with TB3."
ROWS = [
    ["LP4", LAMP, "A1", "A1", "A"],
    ["PK1", "Pack", "A", "A", "A"],
    ["RF2", "Roof", "A", "A", "--"],
    ["TB3", "Tow bar", "A", "A", "S"],
]
UNREAD, INCLUDED, REMARK, EXCLUDED = (f"s0-rule2-{part}" for part in range(1, 5))
ON_TWO = "Model in {Base, Sport} -> "


@pytest.fixture
def car(owner):
    return kb_from("variables\n  Model: Base, Sport, Luxe\n", owner)


@pytest.fixture
def preview(client, car, owner):
    def preview(rows=ROWS):
        text = io.StringIO()
        csv.writer(text).writerows([["Code", "Option", "Base", "Sport", "Luxe"], *rows])
        data = text.getvalue().encode()
        job = start_import(user=owner, target=car, filename="guide.csv", data=data, can_ask=True)
        client.force_login(owner)
        return FormPage(client, f"/imports/{job.id}/")

    return preview


def rules_of_lamp(kb):
    return {text.removeprefix(ON_TWO) for text in kb.rules.values_list("text", flat=True) if "Lamp" in text}


def test_each_footnote_shows_with_its_option_its_models_and_its_reading(preview, car):
    page = preview()
    for words in ("Lamp (LP4)", "on Base, Sport", "Pack requires Lamp", "Lamp requires Roof", "See dealer."):
        assert words in page.says
    page.press("primary")
    assert rules_of_lamp(car) == {"(Pack -> Lamp)", 'not (Lamp and "Tow bar")'}
    assert car.help_requests.get().text == "Lamp (LP4): Requires RF2 in Norway."


def test_what_the_person_made_of_footnotes_stands_next_year(preview, car):
    page = preview()
    page.press(f"turn={INCLUDED}", **{f"{UNREAD}-reading": f"{ON_TWO}(Lamp -> Roof)"})
    page.press(f"dismiss={EXCLUDED}")
    page.press(f"reopen={REMARK}")
    assert "1 rule could not be read" in page.says
    page.press("again", **{REMARK: "Requires Pack or Tow bar"})
    page.press("primary")
    decided = {"(Lamp -> Roof)", "(Lamp -> Pack)", '(Lamp -> Pack or "Tow bar")'}
    assert rules_of_lamp(car) == decided

    moved = [*ROWS[1:], ["LP4", LAMP.replace("1. ", "3. "), "A3", "A3", "A"], ["WN5", "Winch", "A", "A", "A"]]
    page = preview(moved)
    assert (page.says.count("Settled earlier"), page.says.count("Marked as no rule")) == (3, 1)
    page.press("primary")
    assert rules_of_lamp(car) == decided

    page = preview(moved)
    page.press("reopen=s0-rule5-4")
    page.press("primary")
    assert rules_of_lamp(car) == {*decided, 'not (Lamp and "Tow bar")'}


def test_an_unread_footnote_can_be_marked_as_no_rule(preview, car):
    page = preview()
    page.press(f"dismiss={UNREAD}")
    assert "could not be read" not in page.says
    page.press("primary")
    assert "could not be read" not in preview().says
