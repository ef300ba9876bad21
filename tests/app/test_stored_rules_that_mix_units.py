"""A stored rule that mixes units keeps its meaning, and is flagged."""

import pytest

from analysis.formats.kb import read_kb
from analysis.merging.progress import silently
from community_kb.knowledge.settings import Settings
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.import_plan import plan_document
from community_kb.transfer.importing import import_as_new
from community_kb.transfer.jobs import advance
from community_kb.transfer.tasks import start_import
from tests.support.api import Caller
from tests.support.community import act, kb_from, merged, released

SHELF = """variables
  length: "2 m", "3 m"
  width: "1 cm", "90 cm"
  lamp: yes, no
rules
  lamp -> length > width
"""


@pytest.fixture
def shelf(owner):
    """As 0.2.0 stored it, with no conversion."""
    plan = plan_document(read_kb(SHELF), silently)
    settings = Settings(name="Shelf")
    return merged(import_as_new(owner=owner, settings=settings, plan=plan, filename="old.kb", slug="car"))


def flags(moderator):
    rules = Caller(moderator).get("desk/rules/", {"queue": "flagged"})["results"]
    return {rule["id"]: rule["flags"] for rule in rules}


def is_possible(**where):
    choices = {"lamp": "yes", "length": "2 m", "width": "90 cm"}
    return Caller().post("configurator/options/", {"choices": choices, **where})["possible"]


def test_it_keeps_its_meaning_in_the_core_and_in_a_release_until_it_is_corrected(shelf, owner, client):
    released(shelf, owner)
    assert is_possible() == "no"
    [flag] = flags(owner)[1]
    assert flag.startswith("“length” is in m and “width” in cm. The rule does not convert them.")
    client.force_login(owner)
    assert flag in client.get("/kb/car/rules/1/").text

    mended = Caller(owner).post("rules/", {"text": "lamp -> length > width"}, 201)
    assert mended["text"] == "lamp -> 100 * length > width"
    act(shelf, owner, "reject", 1)
    merged(shelf)
    assert flags(owner) == {}
    assert is_possible() == "yes"
    assert is_possible(release=1) == "no"


@pytest.mark.parametrize("key", ["kb", "uvl", "featureide", "dimacs", "csv", "xlsx"])
def test_its_download_comes_back_as_nothing_new(shelf, owner, key):
    file = DownloadRequest(shelf, key).file
    job = start_import(user=owner, target=shelf, filename=file.filename, data=file.data)
    advance(job.id)
    job.refresh_from_db()
    assert job.report["errors"] == []
    assert job.report["skipped"] == job.report["rules"]


@pytest.mark.parametrize("key", ["csv", "xlsx"])
def test_a_report_comes_back_with_a_rule_that_cannot_be_converted(owner, key):
    kb = kb_from(SHELF.replace("length > width", "length + width < 9"), owner)
    file = DownloadRequest(kb, key, all_rules=True).file
    job = start_import(user=owner, target=kb, filename=file.filename, data=file.data)
    advance(job.id)
    job.refresh_from_db()
    assert job.report["skipped"] == job.report["rules"] == 1
    assert "does not convert them" in job.report["warnings"][0]["message"]


def test_a_new_unit_flags_the_rules_in_which_it_meets_another(owner):
    text = 'variables\n load: "1 kg", "2 kg"\n lamp: yes, no\n  @attributes {weight 2}\n'
    kb_from(text + "rules\n total(weight) <= load", owner)
    Caller(owner).patch("attributes/", {"units": {"weight": "kilos"}}, 204)
    assert flags(owner) == {}
    Caller(owner).patch("attributes/", {"units": {"weight": "g"}}, 204)
    assert list(flags(owner)) == [1]
