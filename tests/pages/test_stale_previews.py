"""Confirming a preview does what the preview showed, or is refused as stale."""

import html
import re

import pytest

from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.corrections import correct
from community_kb.proposals.retirements import retirements_in
from community_kb.proposals.writing import withdraw
from community_kb.transfer.models import Wishes
from community_kb.transfer.tasks import confirm_import, read_again, start_import, start_order_import
from community_kb.variables import editing, suggestions
from tests.support.api import Caller
from tests.support.community import (
    act,
    kb_from,
    merged,
    ordered,
    person,
    proposal,
    released,
    revision,
    rule,
    unchanged,
    vote,
)

DESK = """variables
  top: oak, glass, pine
    @value oak {price 400}
  legs: 3, 4
  lamp: yes, no
rules
  lamp -> top = oak
"""
LIST = "option,value,price\ntop,oak,420\ntop,glass,\n"


@pytest.fixture
def desk(owner, client):
    client.force_login(owner)
    return kb_from(DESK, owner)


def start(owner, kb, text, filename="list.csv"):
    return start_import(user=owner, target=kb, filename=filename, data=text.encode(), can_ask=True)


def set_price(owner, price):
    change = {"variable": "top", "value": "oak", "attributes": {"price": price}}
    Caller(owner).patch("attributes/", {"changes": [change]}, 204)


def add_steel(owner, kb):
    editing.add_values(moderator=owner, kb=kb, name="top", values=["steel"])


def hidden_in(page):
    fields = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page.text)
    return {name: html.unescape(value) for name, value in fields}


def apply_button(page):
    return {"apply": re.search(r'name="apply" value="(\w+)"', page.text)[1]}


def assert_stale(kb, job):
    with unchanged(kb):
        job = confirm_import(job)
    assert job.step == "refused"
    assert "since the preview" in job.report["errors"][0]["message"]


def test_an_option_list_retires_only_what_its_preview_offered(desk, owner):
    job = start(owner, desk, LIST)
    add_steel(owner, desk)
    assert Caller(owner).post(f"/imports/{job.id}/confirmation/")["step"] == "done"
    assert list(retirements_in(desk)) == [("top", "pine")]


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda owner, kb: set_price(owner, "410"),
        lambda owner, kb: editing.rename(moderator=owner, kb=kb, name="top", value="glass", to="clear"),
        lambda owner, kb: editing.rename(moderator=owner, kb=kb, name="top", value=None, to="surface"),
        lambda owner, kb: proposal(kb, owner, "legs = 3 -> top = pine"),
    ],
    ids=["another price", "a renamed value", "a renamed variable", "a rule that it would approve"],
)
def test_an_option_list_that_would_now_do_more_is_refused_and_can_be_read_again(desk, owner, meanwhile):
    job = start(owner, desk, LIST)
    meanwhile(owner, desk)
    assert_stale(merged(desk), job)
    assert confirm_import(read_again(job, Wishes())).step == "done"


def test_a_rule_that_a_new_value_gives_another_meaning_is_not_imported(desk, owner):
    job = start(owner, desk, "rules\n  legs = 3 -> top != glass", "rules.kb")
    add_steel(owner, desk)
    assert_stale(desk, job)


def test_a_rule_that_the_preview_skipped_is_not_imported(desk, owner):
    known = proposal(desk, owner, "legs = 3 -> top != glass")
    job = start(owner, desk, "rules\n  legs = 3 -> top != glass", "rules.kb")
    withdraw(author=owner, rule=known)
    assert_stale(desk, job)


def test_proposals_do_not_become_approved_rules_by_a_promotion(desk, outsider):
    job = start(outsider, desk, "rules\n  legs = 3 -> top != glass", "rules.kb")
    desk.memberships.create(user=outsider, role="moderator")
    assert_stale(desk, job)


def test_an_import_goes_ahead_where_others_have_done_a_part_of_it_or_something_else(desk, owner):
    job = start(owner, desk, "rules\n  legs = 3 -> top != glass\n  lamp -> legs = 4", "rules.kb")
    proposal(desk, owner, "lamp -> legs = 4")
    set_price(owner, "410")
    assert confirm_import(job).step == "done"
    assert desk.rules.count() == 3


def test_ticks_count_only_for_the_preview_that_they_stood_in(desk, owner, client):
    job = start(owner, desk, "option,value\ntop,oak\ntop,glass\nlegs,4\n")
    page = client.get(f"/imports/{job.id}/")
    add_steel(owner, desk)
    read_again(job, Wishes())
    with unchanged(desk):
        answer = client.post(f"/imports/{job.id}/", {**hidden_in(page), "retire": "1"}, follow=True)
    assert "read again meanwhile" in answer.text


def test_orders_that_came_in_under_another_name_meanwhile_are_not_counted_twice(desk, owner):
    orders = "top,legs\noak,4\n"
    job = start_order_import(moderator=owner, kb=desk, filename="mine.csv", data=orders.encode())
    ordered(desk, owner, orders, "theirs.csv")
    assert_stale(desk, job)


@pytest.mark.parametrize(
    ("query", "asked", "button"),
    [("name=top", {"values": "steel"}, "add"), ("name=top&value=pine", {}, "retire")],
)
def test_a_change_of_values_approves_no_rule_that_its_preview_lacked(
    desk, owner, client, query, asked, button
):
    address = f"/kb/car/variables/edit/?{query}"
    seen = hidden_in(client.post(address, {**asked, button: "preview"}))
    proposal(desk, owner, "legs = 3 -> top = pine")
    proposal(desk, owner, "legs = 4 -> top in {oak, glass}")
    with unchanged(merged(desk)):
        assert "since the preview" in client.post(address, {**seen, button: "confirmed"}).text

    seen = hidden_in(client.post(address, {**asked, button: "preview"}))
    vote(desk, person("voter"), 1)
    assert client.post(address, {**seen, button: "confirmed"}).status_code == 302


def test_a_suggested_variable_does_not_become_new_values_of_one_added_meanwhile(desk, owner, client):
    suggestion = suggestions.suggest(author=owner, kb=desk, variable="shelf", values=["wide"])
    address = f"/kb/car/suggestions/{suggestion.id}/"
    seen = hidden_in(client.get(address))
    editing.add_variable(moderator=owner, kb=desk, name="shelf", values=["none", "narrow"])
    with unchanged(desk):
        page = client.post(address, {**seen, "accept": "1"})
    assert "since the preview" in page.text
    client.post(address, {**hidden_in(page), "accept": "1"})
    assert vocabulary_of(merged(desk))["shelf"].values == ("none", "narrow", "wide")


def test_a_program_sends_the_revision_of_its_preview(desk, owner):
    me = Caller(owner)
    suggestion = suggestions.suggest(author=owner, kb=desk, variable="top", values=["ash"])
    seen = {"revision": revision(desk)}
    editing.add_values(moderator=owner, kb=desk, name="legs", values=["6"])
    with unchanged(desk):
        me.post("values/?variable=top", {"values": ["steel"], **seen}, 409)
        me.put(f"values/retirement/?variable=top&value=pine&revision={seen['revision']}", status=409)
        me.post(f"suggestions/{suggestion.id}/answer/", {"accept": True, **seen}, 409)
        me.post("rules/", {"text": "lamp -> legs != 3", "replaces": 1, **seen}, 409)
    me.post("values/?variable=top", {"values": ["steel"], "revision": revision(desk)}, 201)


def test_a_correction_is_previewed_again_once_its_rule_is_locked(desk, owner, client):
    address = "/kb/car/rules/1/correct/"
    typed = {"text": "lamp -> top != glass", "revision": desk.revision, "replaces": 1}
    page = client.post(address, typed)
    act(desk, owner, "lock", 1)
    with unchanged(desk):
        page = client.post(address, {**typed, **apply_button(page)})
    assert "Here is the new preview" in page.text
    client.post(address, {**typed, **apply_button(page)})
    assert rule(desk, 2).standing == "locked"


def test_a_price_is_previewed_again_once_it_would_move_another_rule(desk, owner, client):
    address = "/kb/car/variables/attributes/"
    typed = {"revision": desk.revision, "cell0-0": "100"}
    page = client.post(address, typed)
    proposal(desk, owner, "legs = 3 -> total(price) < 300")
    with unchanged(merged(desk)):
        page = client.post(address, {**typed, **apply_button(page)})
    assert "Here is the new preview" in page.text
    assert client.post(address, {**typed, **apply_button(page)}).status_code == 302


def test_an_older_merge_is_not_published_over_a_release_that_came_meanwhile(desk, owner, client):
    seen = hidden_in(client.get("/kb/car/releases/new/"))
    proposal(desk, owner, "legs = 3 -> top != glass")
    released(desk, owner)
    with unchanged(desk):
        assert "Release 1 was published since" in client.post("/kb/car/releases/new/", seen).text


def test_a_decision_on_all_that_match_leaves_out_a_rule_that_came_to_match(desk, owner, outsider, client):
    proposal(desk, owner, "legs = 3 -> top != glass")
    act(desk, owner, "approve", 2)
    vote(desk, owner, 2, 0)
    vote(desk, outsider, 1, -1)
    address = "/kb/car/desk/decide/?queue=flagged"
    seen = hidden_in(client.post(address, {"do": "reject:all", "revision": merged(desk).revision}))
    vote(desk, outsider, 2, -1)
    client.post(address, {**seen, "apply": "1", "reason": "Voted down."})
    assert [rule(desk, number).standing for number in (1, 2)] == ["rejected", "approved"]


def test_a_decision_is_previewed_again_once_it_would_move_another_rule(desk, owner, outsider, client):
    proposal(desk, outsider, "legs = 3")
    address = "/kb/car/desk/decide/"
    seen = hidden_in(client.post(address, {"do": "approve:rule:2", "revision": merged(desk).revision}))
    proposal(desk, outsider, "top = pine -> legs = 4")
    with unchanged(merged(desk)):
        page = client.post(address, {**seen, "apply": "1"})
    assert "Here is the new preview" in page.text
    assert "Would leave the core" in page.text
    client.post(address, {**hidden_in(page), "apply": "1"})
    assert rule(desk, 2).standing == "approved"


def test_a_decision_goes_ahead_after_a_change_that_leaves_its_outcome_alone(desk, owner, outsider, client):
    proposal(desk, outsider, "legs = 3")
    address = "/kb/car/desk/decide/"
    seen = hidden_in(client.post(address, {"do": "approve:rule:2", "revision": merged(desk).revision}))
    act(desk, owner, "lock", 1)
    client.post(address, {**seen, "apply": "1"})
    assert rule(desk, 2).standing == "approved"
    assert "Nothing is saved" not in client.post(address, {**seen, "apply": "1"}, follow=True).text


def test_approving_a_correction_does_not_overrule_a_lock_that_came_meanwhile(desk, owner, outsider):
    correct(author=outsider, rule=rule(desk, 1), text="lamp -> top != glass")
    approval = {"action": "approve", "revision": merged(desk).revision}
    act(desk, owner, "lock", 1)
    with unchanged(merged(desk)):
        refusal = Caller(owner).post("rules/2/decision/", approval, 409)
    assert "Rule 1 has changed since you looked" in refusal["detail"]
    Caller(owner).post("rules/2/decision/", approval | {"revision": revision(desk)}, 200)
    assert rule(desk, 2).standing == "locked"
