"""Upgrading a site on which the short way of version 0.2.0 went wrong.

That version made the backup: random proposals `x = a -> y != b` about 8 variables, each merged as it came.
Both releases are of short merges. The second is of the latest merge, and is wrong.
"""

import random
import re

import pytest

from testbed.site import Installation, Site, eventually
from tests.support.cluster import health
from tests.support.dense_crowd import SquareWorld
from tests.support.expected import expected_merge
from tests.support.logic import DATA
from tests.support.remote import answer
from tests.support.truth import Rule


def right_statuses(rules):
    """By the truth tables. Every vote in the backup is an up-vote."""
    world = SquareWorld(random.Random(0), variables=8)
    tables = []
    for rule in rules:
        x, a, y, b = re.fullmatch(r"(\w+) = (\w) -> (\w+) != (\w)", rule["text"]).groups()
        tables.append(Rule(rule["text"], world.everything - world.having([(x, a), (y, b)])))
    votes = [dict.fromkeys(range(rule["score"]), "prefer") for rule in rules]
    expected = expected_merge(world, tables, ["open"] * len(rules), votes)
    return {rules[n]["id"]: status for n, status in expected.status.items()}


@pytest.fixture
def restored(tmp_path):
    installation = Installation(tmp_path)
    installation.run("restore", DATA / "wrong-release-0.2.0.backup")
    return installation


def test_the_site_mends_its_latest_merge_by_itself_and_the_operator_finds_the_wrong_release(restored):
    with Site(restored.folder, COMMUNITY_KB_CHECK_SECONDS="1") as site:
        (api,) = site.enrol("newcomer")

        def get(path):
            return answer(api.get(f"kbs/dense/{path}"))

        eventually(lambda: not get("merges/latest/")["is_short"])
        rules = sorted(get("rules/?page_size=500")["results"], key=lambda rule: rule["id"])
        right = right_statuses(rules)
        assert {rule["id"]: rule["status"] for rule in rules} == right
        assert "A whole merge differs from the short merge" in site.output
        report = health(site.url)
        assert (report["status"], report["merges_agree"]) == ("degraded", False)
        released = {rule["id"] for rule in get("releases/2/rules/?page_size=500")["results"]}

        # The scheduler has a new short merge checked too. Each of the worker's processes first merges whole.
        for value in [1, -1] * 5:
            answer(api.put("kbs/dense/rules/1/vote/", json={"value": value}))
            eventually(lambda: get("")["up_to_date"])
            latest = get("merges/latest/")
            if latest["is_short"]:
                break
        assert latest["is_short"]
        eventually(lambda: get("merges/latest/") == latest | {"is_checked": True})

    code, output, errors = restored.attempt("recheck")
    core = {rule for rule, status in right.items() if status == "core"}
    lacking = ", ".join(map(str, sorted(core - released)))
    surplus = ", ".join(map(str, sorted(released - core)))
    assert output.splitlines() == [
        "dense, release 1: right.",
        f"dense, release 2: WRONG. It lacks: {lacking}. It should not have: {surplus}.",
    ]
    assert (code, errors) == (1, "CommandError: Releases: 2. Wrong: 1. Not known: 0.\n")
