"""Every reader keeps to the limits. Most are lowered here, so that the files can be small."""

import subprocess
import sys

import pytest

from analysis import limits
from analysis.language import cursor
from tests.formats.support import GIVEN, SAMPLES, read, refusal, short

WITH_RULES = ["bike.kb", "bike.uvl", "featureide.xml", "bike.sxfm", "bike.dimacs", "xcsp3.xml", "rules.csv"]
WITH_VARIABLES = [name for name in SAMPLES if name not in ("rules.csv", "variants.tsv")]


@pytest.mark.parametrize(
    ("limit", "words", "names"),
    [
        ("RULES", "rules", WITH_RULES),
        ("VARIABLES", "variables", WITH_VARIABLES),
        ("VALUES", "values in all", ["bike.kb", "xcsp2.xml", "xcsp3.xml", "variables.csv"]),
        ("LINES", "lines", ["bike.kb", "bike.uvl", "bike.dimacs", "rules.csv"]),
        ("XML_ELEMENTS", "XML elements", ["featureide.xml", "bike.sxfm", "xcsp2.xml"]),
        ("SHEET_ROWS", "rows", ["rules.csv", "variants.tsv"]),
        ("CELLS", "cells", ["rules.csv", "xcsp2.xml", "xcsp3.xml"]),
        ("RULE_CHARACTERS", "characters", ["bike.dimacs", "xcsp2.xml"]),
    ],
)
def test_each_limit_in_each_format(monkeypatch, limit, words, names):
    monkeypatch.setattr(limits, limit, 1)
    for name in names:
        assert f"more than 1 {words}" in refusal(SAMPLES[name], name, GIVEN).message, name


def test_a_constraint_is_refused_if_its_text_would_nest_too_deep_to_read_back():
    def model(depth):
        return "features\n\ta\nconstraints\n\t" + "a | a & (" * depth + "a | a" + ")" * depth

    assert read(model(99), "a.uvl").rules[0].text.count("(") == 198
    problem = refusal(model(150), "a.uvl")
    assert (problem.line, "200 deep" in problem.message) == (4, True)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("rules\n " + "„" * 200_000, "a.kb", "2:2: This quotation mark is never closed"),
        ('rules\n "' + '\\"' * 200_000, "a.kb", "2:2: This quotation mark is never closed"),
        ("rule\n" + "„" * 200_000, "a.csv", "2:1: This quotation mark is never closed"),
        ("features\n\ta " + "/* " * 200_000, "a.uvl", "2:4: This comment is never closed"),
        ("features\n\t" + "1" * 200_000 + "a", "a.uvl", "2:2: The name"),
    ],
    ids=short,
)
def test_a_long_run_of_one_sign_is_refused_at_its_start(text, name, message):
    assert str(refusal(text, name, GIVEN)).startswith(message)


LONG = [
    ("rules\n ", " and ".join(["true"] * 40), "a.kb"),
    ("variables\n x: ", ", ".join(f'"v {n}"' for n in range(40)), "a.kb"),
    ("rule\n", " or ".join(["(true)"] * 40), "a.csv"),
    ("features\n\ta\nconstraints\n\t", "a => a => " + " | ".join(["!a"] * 40), "a.uvl"),
]


@pytest.mark.parametrize(("start", "long", "name"), LONG, ids=["rule", "values", "csv", "uvl"])
def test_trying_the_start_of_a_long_line_first_changes_no_outcome(monkeypatch, start, long, name):
    def outcomes():
        document = read(start + long, name, GIVEN)
        faulty = (f"{start}? {long}", f"{start}{long} ?")
        found = [refusal(text, name, GIVEN) for text in faulty]
        return list(document.vocabulary), document.rules, document.warnings, found

    usual = outcomes()
    monkeypatch.setattr(cursor, "LONG_TEXT", 0)
    for tokens in range(20, 26):
        monkeypatch.setattr(cursor, "FIRST_TOKENS", tokens)
        assert outcomes() == usual


def test_a_fault_at_the_start_of_a_huge_line_is_refused_without_splitting_the_rest(monkeypatch):
    sizes, findall = [], cursor.TokenPattern.findall
    monkeypatch.setattr(
        cursor.TokenPattern,
        "findall",
        lambda pattern, text: sizes.append(len(text)) or findall(pattern, text),
    )
    assert refusal("rules\n" + "? " * cursor.LONG_TEXT, "a.kb", GIVEN).line == 2
    assert max(sizes) < cursor.LONG_TEXT


def test_xml_of_another_kind_is_refused_at_its_root():
    assert "root “html”" in refusal("<html><p></html>", "a.xml").message


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on the address space.")
def test_running_out_of_memory_is_a_refusal(tmp_path):
    (tmp_path / "a.xml").write_text("<instance>" + "<a>" * 2_900_000)
    capped = ["sh", "-c", 'ulimit -v 200000 && exec "$@"', "sh", sys.executable, "-m", "community_kb"]
    done = subprocess.run([*capped, "analyze", tmp_path / "a.xml"], capture_output=True, text=True)
    assert (done.returncode, "more memory than there is" in done.stderr) == (2, True), done.stderr
