import csv
import json
import subprocess
import sys

import pytest

from tests.support.logic import DATA, yes_no

CAR = DATA / "car.kb"
MODEL = "features\n\tBike\n\t\toptional\n\t\t\tA\n\t\t\tB\n\nconstraints\n\tA => B\n"


def statuses(output):
    return [rule["status"] for rule in json.loads(output)["rules"]]


@pytest.mark.parametrize("ending", ["kb", "uvl", "xml", "csv", "XLSX"])
def test_a_file_keeps_its_redundant_rule_and_its_core_has_none(run, ending):
    for options, expected in (([], ["core"] * 5 + ["redundant"]), (["--core"], ["core"] * 5)):
        assert run("convert", CAR, f"out.{ending}", *options)[:2] == (0, "")
        assert statuses(run("analyze", f"out.{ending}", "--json", "--variables", CAR)[1]) == expected


def test_a_feature_model_comes_back_with_its_redundant_constraints_gone(run, tmp_path):
    path = tmp_path / "a.uvl"
    path.write_text(MODEL + "\t!A | B\n\tBike\n\t!Bike\n")
    path.chmod(0o640)
    assert run("convert", "a.uvl", "a.uvl", "--core")[2].splitlines() == [
        "a.uvl: note: The core keeps 1 of 4 rules.",
        "a.uvl: note: Rules that contradict preferred ones are left out: “4”.",
    ]
    assert (path.read_text(), path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (MODEL, 0o640, [path])


def test_prefer_chooses_the_core(run, tmp_path):
    run("convert", CAR, "out.kb", "--core", "--prefer", "last")
    assert ["c2:" in (text := (tmp_path / "out.kb").read_text()), "ca:" in text] == [False, True]


def test_a_spreadsheet_is_a_review_report(run, tmp_path):
    (tmp_path / "v.kb").write_text(yes_no("a", "b"))
    (tmp_path / "in.csv").write_text("rule,votes,status\na or b,1,\na,2,locked\nnot a,0,\nb,-1,held\n")
    run("convert", "in.csv", "out.csv", "--variables", "v.kb")
    rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert [(row["id"], row["status"], row["votes"], row["reasons"]) for row in rows] == [
        ("1", "redundant", "1", "already covered by 2"),
        ("2", "locked", "2", ""),
        ("3", "conflict", "0", "contradicts 2"),
        ("4", "waiting", "-1", ""),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([CAR, "out.pdf"], "out.pdf:1:1: The name of the file to write must end in .kb,"),
        ([CAR, "nowhere/out.kb"], "nowhere/out.kb:1:1: The file cannot be written"),
        ([CAR, "folder.kb"], "folder.kb:1:1: The file cannot be written"),
        (["bad.kb", "out.kb"], "bad.kb:2:1: Expected a heading"),
        ([CAR, "out.kb", "--variables", "bad.kb"], "bad.kb:2:1: Expected a heading"),
    ],
)
def test_bad_input_names_its_file_and_changes_nothing(run, tmp_path, arguments, message):
    (tmp_path / "bad.kb").write_text("\nwhat")
    (tmp_path / "out.kb").write_text("precious")
    (tmp_path / "folder.kb").mkdir()
    code, _, said = run("convert", *arguments)
    assert (code, said[: len(message)]) == (2, message)
    assert (len(list(tmp_path.iterdir())), (tmp_path / "out.kb").read_text()) == (3, "precious")


def test_variables_bring_their_tree_and_say_what_they_do_not_bring(run, tmp_path):
    (tmp_path / "tree.kb").write_text("structure\n  Bike\nlocked\n  Bike")
    (tmp_path / "rules.csv").write_text("rule\nBike")
    _, output, said = run("analyze", "rules.csv", "--json", "--variables", "tree.kb")
    assert statuses(output) == ["redundant"]
    assert said.startswith("tree.kb:4:1: warning: Only the variables and the tree")
    assert "before those of --variables" in run("analyze", CAR, "--variables", "tree.kb")[2]


def test_a_workbook_is_written_without_django_and_in_any_locale(tmp_path):
    (tmp_path / "a.kb").write_text("structure\n  Größe\nrules\n  Größe", "utf-8")
    command = [sys.executable, "-X", "importtime", "-m", "community_kb", "convert", "a.kb", "a.xlsx"]
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = subprocess.run(command, cwd=tmp_path, env=ascii_only, capture_output=True, text=True)
    assert (done.returncode, "openpyxl" in done.stderr, "django" in done.stderr) == (0, True, False)
