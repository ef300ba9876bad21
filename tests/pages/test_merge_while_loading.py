"""A merge ends while a page is being built. An action on the status that the page shows is not stale."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from community_kb.merging.worker import take_turn
from community_kb.pages import access
from community_kb.pages.desk import queues
from tests.support.community import proposal, rule

pytestmark = pytest.mark.django_db(transaction=True)


def merge_before(module, function, kb, monkeypatch):
    """A worker merges, on a connection of its own, just before the page calls this function."""
    real = getattr(module, function)

    def work():
        take_turn(kb.id)
        connection.close()

    def after_a_merge(*arguments):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(work).result()
        return real(*arguments)

    monkeypatch.setattr(module, function, after_a_merge)


@pytest.mark.parametrize("path", ["desk/conflicts/", "rules/7/"])
def test_a_conflict_that_was_only_just_found_can_be_confirmed(client, car, moderator, monkeypatch, path):
    proposal(car, moderator, "fuel = 4l and type = limo")
    client.force_login(moderator)
    merge_before(access, "state_of", car, monkeypatch)
    page = client.get(f"/kb/car/{path}").text
    assert 'value="confirm:rule:7"' in page

    decision_form = page.partition("desk/decide/")[2]
    revision = re.search(r'name="revision" value="(\d+)"', decision_form)[1]
    client.post("/kb/car/desk/decide/", {"do": "confirm:rule:7", "revision": revision})
    assert rule(car, 7).is_confirmed


def test_a_queue_shows_nothing_that_is_newer_than_its_revision(client, car, moderator, monkeypatch):
    proposal(car, moderator, "fuel = 4l and type = limo")
    client.force_login(moderator)
    merge_before(queues, "paged", car, monkeypatch)
    assert 'id="row-7"' not in client.get("/kb/car/desk/conflicts/").text
    assert 'id="row-7"' in client.get("/kb/car/desk/conflicts/").text
