"""Next year's option list, questions about sheets, and a knowledge base's own downloads."""

import pytest

from analysis.formats import WRITERS
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.jobs import advance
from community_kb.transfer.models import Wishes
from community_kb.transfer.tasks import confirm_import, start_import
from tests.formats.support import SAMPLES
from tests.support.community import CAR, kb_from, merged, proposal, released, statuses, unchanged

DESK = """@unit price "EUR"
variables
  top: oak, glass, "steel 1.5"
    @value oak {price 400, code "T-O"}
    @value glass {price 300, code "T-G"}
  legs: 3, 4, 6
  drawer: yes, no
    @attributes {price 80}
  lamp: yes, no
rules
  top = glass -> not drawer
  atmost(2, drawer, lamp, legs = 6, top = oak)
  (top, legs) in {(oak, *), (glass, 4), ("steel 1.5", 3), ("steel 1.5", 6)}
  lamp -> total(price) <= 450
"""
NEXT_YEAR = "Option;Value;Price (EUR)\nTop;Oak;420,50\n;bamboo;350\n;steel 1.5;\nshelf;yes;30\n"


def start(user, kb, data, filename="options.csv"):
    return start_import(
        user=user, target=kb, filename=filename, data=data.encode() if isinstance(data, str) else data
    )


def finished(job):
    advance(job.id)
    job.refresh_from_db()
    return job


def test_next_years_list_adds_values_changes_prices_and_retires_what_it_leaves_out(owner):
    desk = kb_from(DESK, owner)
    release = released(desk, owner)
    with unchanged(desk):
        job = start(owner, desk, NEXT_YEAR)
    options = job.report["options"]
    assert [[it["value"] for it in options[key]] for key in ("new_values", "retiring")] == [
        ["bamboo"],
        ["glass"],
    ]
    assert [(it["value"], it["before"], it["after"]) for it in options["attributes"]] == [
        ("oak", "400", "420.50")
    ]
    assert "“bamboo” would be impossible, because of rule 3." in options["consequences"]
    assert confirm_import(job).step == "done"
    top = vocabulary_of(merged(desk))["top"]
    assert (top.values[-1], top.value_attributes["oak"], "shelf" in vocabulary_of(desk)) == (
        "bamboo",
        {"price": 420.5, "code": "T-O"},
        True,
    )
    assert list(retirements_in(desk)) == [("top", "glass")]
    assert b"price 400" in DownloadRequest(desk, "kb", release.number).file.data
    with unchanged(desk):
        assert confirm_import(start(owner, desk, NEXT_YEAR)).report["options"] is None


def test_a_value_that_is_unticked_is_not_retired_and_the_crowds_rules_stay_in_force(owner):
    desk = kb_from(DESK.partition("rules")[0], owner)
    proposal(desk, owner, "legs = 3 -> top = oak")
    proposal(desk, owner, 'legs != 3 -> top in {glass, "steel 1.5"}')
    merged(desk)
    confirm_import(start(owner, desk, NEXT_YEAR), Wishes(retiring=[]))
    assert (statuses(merged(desk)), retirements_in(desk)) == ({1: "core", 2: "core"}, {})


def test_a_contributors_list_changes_no_option(car, contributor):
    assert (
        "a moderator must add it"
        in start(contributor, car, "option,value\ntype,van").report["errors"][0]["message"]
    )
    with unchanged(car):
        job = confirm_import(start(contributor, car, "option,value,price\ntype,city,5"))
    assert "These changes are left out" in str(job.report["warnings"])


@pytest.mark.parametrize("text", [CAR, DESK, SAMPLES["bike.kb"]], ids=["car", "desk", "tree"])
def test_a_download_comes_back_as_nothing_new_in_every_format(owner, text):
    kb = kb_from(text, owner)
    released(kb, owner)
    files = [
        DownloadRequest(kb, key, **what).file
        for key in WRITERS
        for what in ({}, {"release": 1}, {"all_rules": True})
    ]
    first, second = list(vocabulary_of(kb))[-2:]
    proposal(kb, owner, f'"{first.name}" = "{first.values[0]}" <-> "{second.name}" = "{second.values[0]}"')
    for file in files:
        report = finished(start(owner, kb, file.data, file.filename)).report
        news = [report[key] for key in ("errors", "new_variables", "options")]
        assert (news, report["skipped"]) == ([[], 0, None], report["rules"]), file.filename
        assert report["rules"]


def test_a_rule_added_to_a_download_in_another_tool_comes_back_in_the_own_words(car, moderator):
    edited = DownloadRequest(car, "uvl").file.data + b"\ttype_limo => pdc\n"
    assert confirm_import(start(moderator, car, edited, "car.uvl")).report["samples"] == [
        "type = limo -> pdc"
    ]
