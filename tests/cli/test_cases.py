"""Small files, many of them after faults that other tools have had. expected.json says why each is here."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("cases")
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


def cases(*, refused):
    chosen = [case for case in CASES if ("refused" in case) == refused]
    return pytest.mark.parametrize("case", chosen, ids=[case["file"] for case in chosen])


@pytest.fixture
def analyzed(run, monkeypatch, case):
    monkeypatch.chdir(FOLDER)
    return run("analyze", case["file"], "--json", "--explain", *case.get("options", []))


@cases(refused=False)
def test_statuses_and_reasons(analyzed, case):
    rules = dict(enumerate(json.loads(analyzed[1])["rules"], 1))
    assert len(rules) == case["rules"]
    for status in ("redundant", "conflict", "locked"):
        assert [n for n, rule in rules.items() if rule["status"] == status] == case.get(status, []), case[
            "why"
        ]
    for n, reasons in case.get("because", {}).items():
        assert rules[int(n)]["because"] == [rules[reason]["id"] for reason in reasons], case["why"]


@cases(refused=True)
def test_refusals(analyzed, case):
    code, _, said = analyzed
    assert (code, [words for words in case["refused"] if words not in said]) == (2, []), said
