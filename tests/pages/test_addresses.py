"""Whatever a name holds, and however many choices there are, an address leads to them."""

import html
import re
from urllib.parse import urlencode, urljoin

import pytest

from community_kb.variables.editing import add_variable, remove
from tests.support.api import Caller
from tests.support.community import kb_from, merged, person, proposal

NAMES = [f"Дополнительное оборудование салона номер {number}" for number in range(300)]
CHOICES = {name: "yes" if number % 3 else "no" for number, name in enumerate(NAMES)}


def link(page, words):
    return html.unescape(re.search(rf'href="([^"]*)">{re.escape(words)}<', page.text)[1])


@pytest.mark.parametrize("name", ["..", ".", "..."])
def test_a_name_of_dots_can_be_reached(car, moderator, client, name):
    proposal(car, person(name), "pdc")
    client.force_login(moderator)
    address = urljoin("/", link(client.get("/kb/car/desk/people/"), name))
    client.post(address, {"suspend": "1", "reason": "Spam."})
    assert car.suspensions.get().user.username == name

    Caller(moderator).delete(urljoin("/", f"people/~{name}/suspension/")[1:])
    assert not car.suspensions.exists()


@pytest.fixture
def long_address(owner, client):
    kb_from("variables\n" + "".join(f'  "{name}": yes, no\n' for name in NAMES), owner, "long")
    address = "/kb/long/try/?"
    for start in range(0, len(NAMES), 20):
        picks = [("pick", f"{name}\t{CHOICES[name]}") for name in NAMES[start : start + 20]]
        address = client.get(f"{address}&{urlencode(picks)}")["Location"]
    return address


def test_many_long_names_make_a_short_address(long_address, client, owner):
    client.force_login(owner)
    page = client.get(long_address)
    forbid, keep = link(page, "This should not be possible"), link(page, "This must stay possible")

    assert page.context["address"].choices == CHOICES
    assert max(map(len, (long_address, forbid, keep))) < 200
    assert client.get(forbid).context["form"].initial["text"].count("Дополнительное") == len(NAMES)
    assert client.get(keep).context["address"].choices == CHOICES


def test_a_packed_address_outlasts_changes_to_the_variables(long_address, client, owner):
    kb = owner.memberships.get().kb
    remove(moderator=owner, kb=kb, name=NAMES[0], value=None)
    add_variable(moderator=owner, kb=kb, name="new", values=["yes", "no"])
    merged(kb)
    address = client.get(long_address).context["address"]
    assert (address.unknown, address.choices) == (
        [(NAMES[0], "no")],
        {name: CHOICES[name] for name in NAMES[1:]},
    )


def test_a_damaged_address_or_another_knowledge_bases_is_refused(long_address, car, client):
    for address in (
        long_address[:-3],
        "/kb/long/try/?c=",
        "/kb/long/try/?c=é",
        long_address.replace("long", "car"),
    ):
        page = client.get(address)
        assert (page.status_code, "cut short" in page.text, "оборудование" in page.text) == (400, True, False)


def test_a_few_choices_stay_readable_as_in_old_links(car, client):
    assert client.get("/kb/car/try/?v.type=city&pick=pdc%09yes")["Location"].endswith(
        "?v.type=city&v.pdc=yes"
    )
