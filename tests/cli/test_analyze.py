import json
import subprocess
import sys
from functools import partial

import pytest
from tqdm import tqdm

from analysis import Budget, analyze
from tests.support.logic import DATA, pigeonhole, yes_no

COMMAND = [sys.executable, "-m", "community_kb", "analyze"]
CAR = DATA / "car.kb"


def test_json(run):
    found = json.loads(run("analyze", CAR, "--json", "--explain")[1])
    assert (found["variables"], found["proven"], set(found["seconds"])) == (5, True, {"read", "core"})
    assert found["rules"][1] == {
        "id": "c2",
        "text": "skibag = yes -> type != city",
        "status": "core",
        "witness": {"skibag": "yes", "type": "city"},
    }
    assert (found["rules"][5]["status"], found["rules"][5]["because"]) == ("redundant", ["c2"])


def test_json_has_no_reasons_unless_asked(run):
    assert all(
        set(rule) == {"id", "text", "status"}
        for rule in json.loads(run("analyze", CAR, "--json")[1])["rules"]
    )


def test_the_report_gives_the_core_the_reasons_and_the_rate(run):
    code, output, said = run("analyze", CAR)
    assert (code, said) == (0, "")
    assert "Core (5)" in output
    assert "already covered by\n        c2: skibag = yes -> type != city" in output
    assert "Redundancy rate: 16.7% (1 of 6 rules)" in output


@pytest.mark.parametrize(("rules", "code"), [("a\nb", 0), ("a\na or b", 1), ("a\nnot a", 1)])
def test_check(run, tmp_path, rules, code):
    (tmp_path / "a.kb").write_text(yes_no("a", "b") + "rules\n" + rules)
    assert run("analyze", "a.kb", "--check")[0] == code


@pytest.mark.parametrize(
    ("content", "message"),
    [(yes_no("bell") + "rules\n  bel", ":4:3: There is no"), (None, ":1:1: The file cannot")],
)
def test_bad_input(run, tmp_path, content, message):
    path = tmp_path / "a.kb"
    if content:
        path.write_text(content)
    code, output, said = run("analyze", path, "--json")
    assert (code, output) == (2, "")
    assert said.startswith(f"{path}{message}")


def test_it_does_not_load_django():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], CAR], capture_output=True, text=True
    )
    assert "pysat" in done.stderr
    assert "django" not in done.stderr


def test_an_undecided_rule_fails_the_check(run, monkeypatch, tmp_path):
    monkeypatch.setattr("community_kb.cli.analyze.analyze", partial(analyze, budget=Budget(conflicts=200)))
    names, impossible = pigeonhole(9)
    (tmp_path / "hard.kb").write_text(f"{yes_no(*names)}rules\n  {impossible}\n  p0h0\n")
    code, output, _ = run("analyze", "hard.kb", "--check")
    assert (code, "too hard to decide in time" in output, "Not proven" in output) == (1, True, True)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_sees_progress(run, monkeypatch, is_terminal):
    monkeypatch.setattr("community_kb.cli.progress.tqdm", lambda **options: tqdm(**options | {"delay": 0}))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert ("Checking for conflicts" in run("analyze", CAR)[2]) == is_terminal
