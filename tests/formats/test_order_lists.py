"""Files of orders, as people save them."""

import io

import pytest
from openpyxl import Workbook

from analysis import InputError
from analysis.formats.reading import read_orders
from analysis.orders import Legend
from tests.support.logic import kb

VOCABULARY = kb('variables\n  größe: 1.5, 2\n  type: city, "long limo"\n  pdc: yes, no\n').vocabulary
CLEAN = "id,größe,type,pdc,count\nA,1.5,city,yes,2\nB,2,long limo,no,1\nC,,van,yes,1\n"
ORDERS = [
    ("A", 2, {"größe": "1.5", "type": "city", "pdc": "yes"}),
    ("B", 1, {"größe": "2", "type": "long limo", "pdc": "no"}),
    ("C", 1, {"type": "van", "pdc": "yes"}),
]


def read(data):
    file = read_orders(data, VOCABULARY)
    legend = Legend(file.columns, VOCABULARY)
    return [(row.label, row.weight, dict(legend.choices(row.cells))) for row in file.rows]


def workbook():
    book, saved = Workbook(), io.BytesIO()
    rows = [["Sales"], [], ["Order", "Größe", "Type", "PDC", "Quantity"], ["A", 1.5, "city", True, 2.0]]
    for row in [*rows, ["B", 2.0, "long limo", False, 1], ["C", None, "van", True, 1]]:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace("1.5", "1,5").encode("cp1252"),
        f"Sales of the year,,,,\n\n{CLEAN}Total,,,,4\n".encode("utf-8-sig"),
        CLEAN.replace("yes", "Y").replace("no", "n").replace("city", " CITY ").encode(),
        CLEAN.replace("yes", "1").replace("no", "0").encode(),
        CLEAN.replace("yes", "x").replace("no", "").encode(),
        workbook(),
    ],
    ids=["clean", "utf-16", "german", "title and total", "letters", "digits", "crosses", "workbook"],
)
def test_each_reads_like_the_clean_file(data):
    assert read(data) == ORDERS


def test_a_blank_is_no_only_among_crosses_and_with_a_notice():
    assert read(b"type,pdc\ncity,yes\ncity,\n")[1][2] == {"type": "city"}
    [notice] = read_orders(b"type,pdc\ncity,x\ncity,\n", VOCABULARY).warnings
    assert "a blank is read as no" in notice.message


def test_a_column_that_names_a_variable_is_one_whatever_it_is_called():
    file = read_orders(b"id,count\na,3\n", kb("variables\n  id: a, b\n  count: 1..3\n").vocabulary)
    assert ([column.variable for column in file.columns], file.rows[0].weight) == (["id", "count"], 1)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("type,TYPE\ncity,city\n", 1, "Two columns"),
        ("type,count\ncity,-1\n", 2, "whole number"),
        ('type,count\ncity,"1,000"\n', 2, "two ways"),
        ("type,pdc\ncity,yes\ncity,yes,no\n", 3, "cells"),
    ],
)
def test_a_fault_is_named_with_its_line(text, line, words):
    with pytest.raises(InputError, match=words) as caught:
        read(text.encode())
    assert caught.value.problems[0].line == line
