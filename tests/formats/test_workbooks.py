import datetime
import io
import zipfile

import pytest

from analysis import limits
from tests.formats.support import domains, read, refusal, repacked, saved, texts, workbook
from tests.support.logic import kb

VARIABLES = [["variable", "values", "description"], ["type", "city, limo", "Body"], ["seats", "2..4"]]


def with_rules(*rows):
    return saved(workbook(Rules=[["rule", "other"], *rows], Variables=VARIABLES))


def test_a_workbook_with_everything():
    book = workbook(
        Notes=[["Ask sales"]],
        Rules=[["Our rules"], [], [None, " ID", "Rule ", "Votes"], [None, 7.0, "type = city", 3.0]],
        Seating=[["Type", "Seats"], ["limo", 4.0], ["*", 2]],
        Old=[["rule"], ["false"]],
        Variables=VARIABLES,
    )
    book["Old"].sheet_state = "hidden"
    document = read(saved(book), "anything.bin")
    assert [(rule.label, rule.text, rule.votes, rule.line) for rule in document.rules] == [
        ("7", "type = city", 3, 4),
        ("Seating", "(type, seats) in {(limo, 4), (*, 2)}", None, 1),
    ]
    assert document.vocabulary["type"].description == "Body"
    assert [warning.message for warning in document.warnings] == [
        "Sheet “Notes”, cell A1: This sheet has no known header, so it is left out.",
        "Sheet “Old”, cell A1: This sheet is hidden, so it is left out.",
    ]


def test_given_variables_count_only_where_the_workbook_agrees_with_them():
    same, other = (
        kb(f"variables\n type: limo, city\n seats: 2..{n}\nstructure\n Car").vocabulary for n in (4, 5)
    )
    assert read(with_rules(), "a.xlsx", same).vocabulary is same
    assert domains(read(with_rules(), "a.xlsx", other))["seats"] == ("2", "3", "4")


def test_cells_are_read_as_they_show():
    book = workbook(Table=[list("abcde"), [0.1 + 0.2, 0.07, 7, datetime.datetime(2026, 1, 2), True]])
    book["Table"]["B2"].number_format, book["Table"]["C2"].number_format = "0%", "000"
    assert texts(read(saved(book), "a.xlsx")) == ['(a, b, c, d, e) in {(0.3, "7%", 007, 2026-01-02, yes)}']


@pytest.mark.parametrize(("result", "rules"), [(b"seats = 2", ["seats = 2"]), (b"", [])])
def test_a_formula_counts_as_its_stored_result(result, rules):
    def calculated(xml):
        return xml.replace(b'<c r="A2">', b'<c r="A2" t="str">').replace(b"<v />", b"<v>%b</v>" % result)

    assert texts(read(repacked(with_rules(["=B9"]), calculated), "a.xlsx")) == rules


@pytest.mark.parametrize(("cell", "words"), [("=B9", "no stored result"), ("#REF!", "the error “#REF!”")])
def test_a_cell_without_a_value_is_refused_only_where_it_matters(cell, words):
    assert texts(read(with_rules(["true", cell]), "a.xlsx")) == ["true"]
    problem = refusal(with_rules(["true"], [cell]), "a.xlsx")
    assert problem.message.startswith("Sheet “Rules”, cell A3: ")
    assert words in problem.message


def test_a_wrongly_stated_size_loses_no_rows():
    data = repacked(with_rules(["true"], ["false"]), lambda xml: xml.replace(b'"A1:B3"', b'"A1:A2"'))
    assert texts(read(data, "a.xlsx")) == ["true", "false"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml + b" " * limits.FILE_BYTES, "Unpacked, the workbook is larger than 50 MB"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "XML entities"),
        (lambda xml: xml.replace(b"</row>", b"<c/>" * 1_600_000 + b"</row>"), "3,000,000 XML elements"),
        (lambda xml: xml[:-30], "damaged"),
    ],
)
def test_hostile_and_damaged_workbooks(change, words):
    assert words in refusal(repacked(with_rules(["true"]), change), "a.xlsx").message


def test_a_row_far_down_counts_against_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "SHEET_ROWS", 100)
    data = repacked(with_rules(["true"]), lambda xml: xml.replace(b'<row r="2"', b'<row r="99999999999"'))
    assert "more than 100 rows" in refusal(data, "a.xlsx").message


def test_other_archives_are_refused():
    assert "packed in a way" in refusal(repacked(with_rules(), bytes, zipfile.ZIP_BZIP2), "a.xlsx").message
    for name, words in (("content.xml", "OpenDocument"), ("model.uvl", "not an .xlsx workbook")):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            archive.writestr(name, "")
        assert words in refusal(file.getvalue(), "a.zip").message
