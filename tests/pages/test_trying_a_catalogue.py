"""Sections, ticks and defaults in the configurator, and defaults that can never be taken."""

import re

import pytest

from community_kb.moderation.actions import Action
from community_kb.variables.retiring import retire
from tests.support.api import Caller
from tests.support.community import act, kb_from, merged, proposal
from tests.support.logic import DATA

DESK = (DATA / "desk.kb").read_text()


@pytest.fixture
def desk(owner):
    return kb_from(DESK, owner)


def test_options_stand_under_their_sections_and_extras_are_ticks(client, desk):
    page = client.get("/kb/car/try/").text
    assert re.findall(r"<h2>(\w+)", page) == ["Desk", "Packages", "Extras", "Your"]
    assert re.findall(r'class="box [^>]*>\s*([\w ]+)', page) == ["Comfort package", "Cable tray", "Drawer"]


def test_the_contents_of_a_package_are_ticked_with_it(client, desk):
    address = "/kb/car/try/?pick=Comfort package%09yes&complete=1"
    page = client.get(address, follow=True).text
    assert page.count("Comes with your choices") == 2


def test_a_package_is_charged_without_its_contents(client, desk):
    page = client.get("/kb/car/try/", {"v.Comfort package": "yes", "v.Frame": "Manual"}).text
    assert re.findall(r"<dd>(.*?)</dd>", page) == ["300 EUR"]


def test_a_completion_takes_the_defaults_and_adds_no_extras(desk):
    def completed(**choices):
        choices["Monitor arms"] = "0"
        return Caller().post("configurator/completion/", {"choices": choices})["configuration"]

    plain = {"Monitor arms": "0", "Comfort package": "no", "Cable tray": "no", "Drawer": "no"}
    assert completed() == {"Frame": "Manual", "Width": "150", **plain}
    assert completed(Frame="Motor") == {"Frame": "Motor", "Width": "180", **plain}


def test_a_variable_that_does_not_apply_is_hidden_until_someone_asks_for_it(client, owner):
    kb_from("variables\n lamp: yes, no\n shade: none, silk\nlocked\n shade != none <-> lamp", owner)
    assert "silk" in client.get("/kb/car/try/").text
    assert "silk" not in client.get("/kb/car/try/?pick=lamp%09no", follow=True).text
    assert "silk" in client.get("/kb/car/try/?pick=lamp%09no&q=shade", follow=True).text


def test_an_impossible_default_is_told_with_its_reason(client, desk, owner):
    client.force_login(owner)
    assert "Impossible defaults" not in client.get("/kb/car/desk/health/").text
    rule = proposal(desk, owner, "Frame = Manual -> Width = 120")
    rule_two = proposal(desk, owner, "Frame = Motor -> Width = 150")
    act(merged(desk), owner, Action.APPROVE, rule.number, rule_two.number)
    merged(desk)

    [finding] = Caller(owner).get("health/defaults/")["results"]
    assert finding["choices"] == [
        {"variable": "Frame", "value": "Motor"},
        {"variable": "Width", "value": "180"},
    ]
    health = client.get("/kb/car/desk/health/?kind=defaults").text
    assert finding["sentence"] in health
    assert f"#{rule_two.number}" in health
    assert finding["sentence"] in client.get("/kb/car/releases/new/").text


def test_a_condition_on_a_retired_value_is_told(desk, owner):
    retire(moderator=owner, kb=desk, name="Frame", value="Motor")
    merged(desk)
    [finding] = Caller(owner).get("health/defaults/")["results"]
    assert finding["variables"] == ["Width", "Cable tray"]
    assert Caller(owner).get("health/")["defaults"] == 1
