import html
import re

import pytest

from analysis.vocabulary import Choice, Default
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.variables.arranging import put_in_section
from tests.support.community import desk_kb, kb_from, revision, unchanged
from tests.support.forms import FormPage

AT = "/kb/car/variables/"


@pytest.fixture
def desk(owner, client):
    client.force_login(owner)
    return desk_kb(owner)


def stored(kb, name):
    kb.refresh_from_db()
    return vocabulary_of(kb)[name]


def test_the_grid_shows_each_and_conditions_and_neither_bakes_them_in_nor_loses_them(desk, client):
    arms, tray = stored(desk, "Monitor arms"), stored(desk, "Cable tray")
    assert 'value="" placeholder="135"' in client.get(f"{AT}attributes/").text
    page = FormPage(client, f"{AT}attributes/")
    assert "has conditions" in page.says
    field = next(name for name, text in page.fields.items() if text == "40")
    page.press("primary", **{field: "41"})
    page.press("apply")
    assert stored(desk, "Monitor arms") == arms
    assert stored(desk, "Cable tray").attributes == {"price": 41}
    assert stored(desk, "Cable tray").conditional_amounts == tray.conditional_amounts


def test_a_condition_is_typed_among_thousands_of_values(owner, client):
    client.force_login(owner)
    kb = kb_from("variables\n  Length: 1..4000\n  Ends: 1..900\n", owner)
    address = f"{AT}defaults/?name=Ends"
    assert client.get(address).text.count("<option") == 0
    typed = {"save": "1", "value": "700", "revision": revision(kb)}
    with unchanged(kb):
        refusal = client.post(address, typed | {"when": "Length > 3000"})
    assert "is not one single choice" in refusal.text
    assert 'value="Length &gt; 3000"' in refusal.text
    client.post(address, typed | {"when": "length is 3999"})
    assert stored(kb, "Ends").defaults == (Default("700", Choice("Length", "3999")),)


def test_a_form_that_has_gone_stale_saves_nothing_and_can_be_sent_again(desk, client, owner):
    page = FormPage(client, f"{AT}arrange/?variable=Drawer")
    put_in_section(moderator=owner, kb=desk, names=["Width"], section="Top")
    with unchanged(desk):
        page.press("to=Frame\tDesk")
    assert "changed while you were writing" in page.says
    page.press("to=Frame\tDesk")
    assert (stored(desk, "Drawer").section, page.address) == ("Desk", f"{AT}arrange/?page=1#variable-0")


def test_a_variable_is_carried_to_another_page_of_a_long_list(owner, client):
    client.force_login(owner)
    kb_from(
        "variables\n" + "".join(f'  v{n}: yes, no\n    @section "S{n // 150}"\n' for n in range(260)), owner
    )
    page = FormPage(client, f"{AT}arrange/?variable=v0&page=2")
    page.press("to=\tS1")
    assert page.address == f"{AT}arrange/?page=2#variable-259"


def test_a_refused_removal_links_to_what_depends_on_the_value(desk, client):
    text = client.post(f"{AT}edit/?name=Frame&value=Motor", {"remove": "1"}).text
    links = re.findall(r'href="/kb/car/variables/(\w+/\?name=[^"]+)">([^<]+)', html.unescape(text))
    assert links == [
        ("defaults/?name=Width", "The default of Width is 180 with Motor"),
        ("amounts/?name=Cable%20tray", "Cable tray has 20 EUR with Motor"),
    ]


def test_an_unclear_condition_gets_offers_and_the_picked_one_is_previewed_and_locked(desk, client):
    page = FormPage(client, f"{AT}new/")
    with unchanged(desk):
        page.press("primary", name="Speed", values="slow, fast", condition="motor please")
        assert "Frame is Motor" in page.says
        page.press("pick=Frame = Motor")
    assert "Speed would be “none” unless Frame is Motor" in page.says
    page.press("apply")
    assert "Only when Frame is Motor" in page.says
    assert stored(desk, "Speed").values == ("slow", "fast", "none")


def test_the_list_joins_like_conditions_and_shows_an_options_note(owner, client):
    client.force_login(owner)
    lines = [
        "variables",
        "  Model: Uno, Duo, Trio",
        "  Timer: yes, no",
        '    @section "Extras"',
        '    @value yes "Counts seconds"',
        "    @default yes when Model = Duo",
        "    @default yes when Model = Trio",
    ]
    kb_from("\n".join(lines), owner)
    text = client.get(AT).text
    assert "Default with Duo or Trio" in text
    assert "Counts seconds" in text
