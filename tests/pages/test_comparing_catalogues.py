"""What the comparison of two releases says of sections, defaults, conditional amounts and new options."""

import re

from django.utils.html import strip_tags

from analysis.formats.kb import read_kb
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act
from community_kb.variables.editing import rename
from community_kb.variables.installing import install
from tests.support.api import Caller
from tests.support.community import kb_from, merged, released
from tests.support.logic import DATA

DESK = (DATA / "desk.kb").read_text()


def test_a_comparison_names_just_the_details_that_changed(client, owner):
    desk = kb_from(DESK, owner)
    released(desk, owner)
    later = DESK.replace("{price 20}", "{price 25}").replace("@default 150", "@default 120")
    later = later.replace("{price 45}", "{price 50}").replace("\nrules", "  Lamp: yes, no\nrules")
    with changing(desk, owner, Need.MODERATE) as change:
        install(change, read_kb(later).vocabulary, ["Cable tray", "Monitor arms", "price"])
        change.record(Act.VARIABLES)
    rename(moderator=owner, kb=merged(desk), name="Frame", value="Motor", to="Electric")
    merged(desk)

    details = Caller().get("comparison/?old=1")["details"]
    assert [(it["variable"], it["before"], it["after"]) for it in details] == [
        ("Width", "150", "120"),
        ("Monitor arms", "45 EUR", "50 EUR"),
        ("Cable tray", "20 EUR", "25 EUR"),
    ]
    page = client.get("/kb/car/releases/compare/").text
    assert "Price of Cable tray with Electric frame 20 EUR 25 EUR" in " ".join(strip_tags(page).split())
    assert re.findall(r"<h2>(New \w+)", page) == ["New options"]
    assert page.count("<li><b>Lamp</b>") == 1
