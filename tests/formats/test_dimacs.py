import pytest

from analysis import write_document
from tests.formats.support import domains, read, refusal, short, texts
from tests.support.logic import kb, yes_no


def test_clauses_span_and_share_lines():
    document = read("c 1 bell\nc 2 rear lamp\np cnf 5 3\n-1\n2 0 -2 3 0\nc 3$ aux\n-1\t3 0\n%\n0\n", "a.cnf")
    assert list(domains(document)) == ["bell", "rear lamp", "aux", "x4", "x5"]
    assert [(rule.text, rule.line) for rule in document.rules] == [
        ('not bell or "rear lamp"', 4),
        ('not "rear lamp" or aux', 5),
        ("not bell or aux", 7),
    ]
    assert not document.warnings


def test_an_empty_clause_is_false_and_the_last_zero_may_be_missing():
    assert texts(read("p cnf 2 2\n0\n1 -2", "a.dimacs")) == ["false", "x1 or not x2"]


def test_no_two_variables_share_a_name():
    document = read("c 2026 a remark\nc 1 x3\nc 2 x3\np cnf 3 0\n", "a.cnf")
    assert list(domains(document)) == ["x3", "x3_2", "x3_3"]
    assert [warning.line for warning in document.warnings] == [3]


def test_a_file_that_was_cut_short_gets_a_warning():
    [warning] = read("c\np cnf 2 3\n1 0\n", "a.cnf").warnings
    assert (warning.line, "promises 3 clauses, but there are 1" in warning.message) == (2, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c only a comment", "1:1: There is no header"),
        ("1 2 0\np cnf 2 1", "1:1: Expected a header"),
        ("p wcnf 2 1 9\n9 1 0", "1:1: Expected a header"),
        ("p cnf 0 0", "1:1: There are no variables"),
        ("p cnf 2 1\n1 -3 0", "2:3: There is no variable 3"),
        ("p cnf 2 1\ne 1 0", "2:1: Expected a whole number, but found “e”"),
        ("p cnf 2 1\n1_0 0", "2:1: Expected a whole number"),
        ("p cnf 999999999999 1", "1:1: There are more than 50,000 variables"),
        ("p cnf 1 200001", "1:1: There are more than 200,000 rules"),
    ],
    ids=short,
)
def test_refusals(text, message):
    assert str(refusal(text, "a.cnf")).startswith(message)


def test_simple_rules_are_written_without_helpers():
    document = kb(yes_no("a", "b", "c") + "rules\n  a -> b and c\n  b <-> not c")
    header, *clauses = write_document(document, "dimacs").data.decode().splitlines()[3:]
    assert (header, sorted(clauses)) == ("p cnf 3 4", ["-1 2 0", "-1 3 0", "-2 -3 0", "2 3 0"])
