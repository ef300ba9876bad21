"""An import's preview: offers for the rows that were not read, and the reading of every other."""

import pytest

from analysis.formats.sheets.kinds import unread_rows
from community_kb.transfer.tasks import start_import
from community_kb.variables import editing
from tests.support.forms import FormPage

AMBIGUOUS = "either pdc or skibag"


@pytest.fixture
def preview(client, car, owner):
    def preview(*rows):
        data = "\n".join(["rule", *rows]).encode()
        job = start_import(user=owner, target=car, filename="guide.csv", data=data, can_ask=True)
        client.force_login(owner)
        return FormPage(client, f"/imports/{job.id}/")

    return preview


def imported(kb):
    return list(kb.rules.filter(number__gt=6).order_by("number").values_list("text", "sentence"))


def test_a_taken_offer_is_previewed_and_then_stored_with_its_sentence(preview, car):
    page = preview(AMBIGUOUS, "either pdc or 4-wheel")
    assert "Rules out: pdc with skibag" in page.says
    assert "s0-rule2-reading" not in page.fields
    page.press("primary", **{"s0-rule2-reading": page.radios["s0-rule2-reading"][1]})
    assert "You picked this" in page.says
    assert imported(car) == []
    page.press("primary")
    assert imported(car) == [("exactly(1, pdc, skibag)", AMBIGUOUS)]
    assert [request.text for request in car.help_requests.all()] == ["either pdc or 4-wheel"]


def test_a_pick_is_dropped_on_request_and_by_new_words_and_must_have_been_offered(preview):
    page = preview(AMBIGUOUS)
    page.press("again", **{"s0-rule2-reading": "pdc"})
    assert "1 rule could not be read" in page.says
    page.press("again", **{"s0-rule2-reading": "pdc or skibag"})
    page.press("unpick")
    assert "1 rule could not be read" in page.says
    page.press("again", **{"s0-rule2-reading": "pdc or skibag"})
    page.press("again", **{"s0-rule2": "either pdc or 4-wheel"})
    assert "1 rule could not be read" in page.says


def test_a_turned_sentence_is_stored_without_the_words_that_say_the_opposite(preview, car):
    page = preview("A limo needs pdc", "A combi needs pdc")
    for field in ("s0-rule2", "s0-rule3", "s0-rule3"):
        page.press(f"turn={field}")
    page.press("primary")
    assert imported(car) == [("pdc -> type = limo", ""), ("type = combi -> pdc", "A combi needs pdc")]


def test_a_pick_whose_name_has_gone_makes_the_preview_stale(preview, car, owner):
    page = preview(AMBIGUOUS)
    page.press("again", **{"s0-rule2-reading": "pdc or skibag"})
    editing.rename(moderator=owner, kb=car, name="skibag", value=None, to="ski hatch")
    page.press("primary")
    assert "stale" in page.says
    assert imported(car) == []
    assert not car.help_requests.exists()


def test_hundreds_of_unread_rows_come_in_pages_that_keep_the_picks(preview, car):
    page = preview(*[AMBIGUOUS] * 299, "either pdc or 4-wheel")
    assert "300 rules could not be read" in page.says
    assert sum(name.endswith("-reading") for name in page.radios) == 25
    page.press("unread=0-277", **{"s0-rule2-reading": "pdc or skibag"})
    page.press("again", **{"s0-rule301-reading": "pdc or 4-wheel"})
    page.press("primary")
    assert [text for text, _ in imported(car)] == ["pdc or skibag", "pdc or 4-wheel"]
    assert not car.help_requests.exists()


def test_too_many_unread_rows_refuse_the_file(preview, monkeypatch):
    monkeypatch.setattr(unread_rows, "_MOST_UNREAD_ROWS", 3)
    assert "3 rules could not be read" in preview(*[AMBIGUOUS] * 3).says
    assert "the rest of the file was not tried" in preview(*[AMBIGUOUS] * 4).says


def test_every_sentence_can_be_seen_and_paging_imports_nothing(preview, car):
    page = preview(*["A limo needs pdc"] * 200, "A combi needs pdc")
    assert "Line 201:" in page.says
    page.press("page")
    assert "type = combi -> pdc" in page.says
    assert imported(car) == []
