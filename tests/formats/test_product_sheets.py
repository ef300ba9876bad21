"""Option lists, matrices, and the richer cells of variant tables."""

import csv
import io
import itertools
from decimal import Decimal

import pytest

from analysis import Status, analyze, read_document, write_document
from analysis.formats.reading import read_orders
from analysis.formats.sheets.interview import Answers, Interview
from analysis.formats.sheets.writing.template import template
from tests.formats.support import SAMPLES, domains, read, refusal, saved, short, texts, valid, workbook
from tests.support.logic import kb

DESK = kb("variables\n top: oak, glass, steel\n legs: 2..6\n lamp: yes, no\n edge: round, none").vocabulary
OPTIONS = [
    ["Option", "SKU", "Label", "Price (EUR)", "Weight [kg]", "Supplier"],
    ["Größe", "G-1", '27,5"', 1200.5, 2.125, "North"],
    ["", "007", "small, round", 0, "", "South"],
    ["Lamp", "L", "Yes", 59.9, 1, ""],
]
MATRIX = [["", 2, 3], ["oak", "✓", ""], ["glass", "✓", "1"]]
ORDERS = [["id", "top", "legs", "count"], ["Ä-1", "oak", 2.0, 3], ["B", "", 4, 1]]
WAYS = list(itertools.product([",", ";", "\t"], ["utf-8", "utf-8-sig", "utf-16", "cp1252"], [0, 2], ".,"))


def as_text(rows, separator, encoding, titles, point):
    file = io.StringIO()
    rows = [["Our desks"], []][:titles] + rows
    csv.writer(file, delimiter=separator).writerows(
        [str(cell).replace(".", point) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return file.getvalue().replace("✓", "✓" if "utf" in encoding else "X").encode(encoding)


def files(rows):
    yield saved(workbook(Sheet=[["Our desks"], [], *([None, *row] for row in rows)]))
    yield from (as_text(rows, *way) for way in WAYS)


def pairs(document, *names):
    return {tuple(values[name] for name in names) for values in valid(document)}


def test_an_option_list_reads_alike_however_it_is_saved():
    for data in files(OPTIONS):
        document = read(data, "options.csv")
        size, lamp = document.vocabulary
        assert (size.name, dict(size.value_attributes)) == (
            "Größe",
            {
                '27,5"': {"code": "G-1", "Price": Decimal("1200.5"), "Weight": Decimal("2.125")},
                "small, round": {"code": "007", "Price": 0},
            },
        )
        assert (lamp.values, lamp.attributes["Price"]) == (("yes", "no"), Decimal("59.9"))
        assert document.vocabulary.units == {"Price": "EUR", "Weight": "kg"}
        assert document.warnings[-1].message.endswith("These columns are not read: “Supplier”.")


def test_a_matrix_reads_alike_however_it_is_saved_and_says_nothing_of_what_it_leaves_out():
    every = set(itertools.product(DESK["top"].values, DESK["legs"].values))
    for data in files(MATRIX):
        assert every - pairs(read(data, "matrix.csv", DESK), "top", "legs") == {("oak", "3")}


def test_orders_read_alike_however_they_are_saved():
    for data in files(ORDERS):
        file = read_orders(data, DESK)
        assert [(column.variable, column.values) for column in file.columns] == [
            ("top", ["oak"]),
            ("legs", ["2", "4"]),
        ]
        assert [(row.label, row.weight) for row in file.rows] == [("Ä-1", 3), ("B", 1)]


def test_a_matrix_that_names_its_variables_declares_them_and_can_be_swapped():
    data = b"top / lamp;yes;no\noak;x;x\nglass;-;x"
    assert pairs(read(data, "a.csv"), "top", "lamp") == {("oak", "yes"), ("oak", "no"), ("glass", "no")}
    swapped = read_document(data, "a.csv", interview=Interview({"": Answers(marks_forbidden=True)}))
    assert pairs(swapped, "top", "lamp") == {("glass", "yes")}


def test_a_table_of_yes_and_no_is_not_taken_for_a_matrix():
    assert list(domains(read("top,lamp,fan\noak,yes,no\nglass,no,no", "a.csv"))) == ["top", "lamp", "fan"]


@pytest.mark.parametrize("given", [DESK, None])
def test_merged_cells_ranges_lists_and_any(given):
    rows = [["top", "legs"], ["oak", "[2..3]"], [None, 6], ["oak; glass", 4], ["glass", 5], ["any", 5]]
    book = workbook(Table=rows)
    book["Table"].merge_cells("A2:A3")
    document = read(saved(book), "a.xlsx", given)
    expected = {
        *(("oak", legs) for legs in "23456"),
        ("glass", "4"),
        ("glass", "5"),
        *[("steel", "5")] * bool(given),
    }
    assert pairs(document, "top", "legs") == expected
    assert "B2: “[2..3]” is read as “2” or “3”." in str([it.message for it in document.warnings])


def test_a_dash_is_a_value_with_a_warning_unless_the_person_says_otherwise():
    data = b"top,edge\noak,-\nglass,round"
    assert "2:2: “-” is taken as a value" in str(read(data, "a.csv").warnings[-1])
    for dash, expected in {"any": "(oak, *)", "none": "(oak, none)"}.items():
        assert (
            expected
            in texts(read_document(data, "a.csv", DESK, interview=Interview({"": Answers(dash=dash)})))[0]
        )


def test_a_price_that_is_no_number_gets_a_warning():
    document = read("option;value;Price\ntop;oak;12,50 €\n;glass;1.200 €\n;steel;ask us", "a.csv")
    assert [it["Price"] for it in document.vocabulary["top"].value_attributes.values()] == [
        Decimal("12.5"),
        1200,
    ]
    assert (document.vocabulary.units, document.warnings[0].line) == ({"Price": "€"}, 4)


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        ("option;value;price\ntop;oak;1.200", None, "2:3: “1.200” can be read in two ways"),
        ("option;value\ntop;oak\n;oak", None, "3:2: “top” has “oak” already, in row 2"),
        ("option;value;price\nlamp;;5", None, "2:2: This row has no value"),
        ("option;value;w (kg)\ntop;oak;500 g", None, "2:3: “500 g” is not in “kg”"),
        (";2;3\noak;x;\nglass;;x", None, "1:1: This looks like a matrix. Name its variables"),
        ("top / legs;2;3\noka;x;\nglass;;x", DESK, "2:1: “oka” is not a value of “top”. Did you mean “oak”?"),
        ("top / legs;2;3;4\noak;x;?;x\nglass;x;x;x", DESK, "2:3: “?” is no mark"),
        ("top;legs\noak;7..9", DESK, "2:2: No value of “legs” lies in “7..9”"),
        ("top;legs\noak, glas;2", DESK, "2:1: “glas” is not a value"),
        ("top;legs\noak;-", DESK, "2:2: “-” is not a value of “legs”. Write *"),
    ],
    ids=short,
)
def test_refusals(text, given, message):
    assert str(refusal(text, "a.csv", given)).startswith(message)


@pytest.mark.parametrize(
    ("text", "filename", "name"),
    [
        ("variables\n top: oak, N/A", "a.kb", "N/A"),
        ("features\n\tTent\n\t\toptional\n\t\t\tRain-fly", "a.uvl", "Rain-fly"),
    ],
)
def test_a_name_with_a_sign_in_it_gets_the_advice_to_quote_it(text, filename, name):
    assert refusal(text, filename).suggestion == f'"{name}"'
    assert name in str(domains(read(text.replace(name, f'"{name}"'), filename)))


def test_the_template_imports_with_no_question_and_shows_every_kind_of_detail():
    interview = Interview(is_lenient=True)
    document = read_document(template(), "template.xlsx", interview=interview)
    assert document.warnings == ()
    assert not any(finding.doubts or finding.unread for finding in interview.findings.values())
    desk = document.vocabulary
    assert [desk.is_pick_any(section) for section in desk.sections] == [False, True, True, True]
    assert desk["Top"].defaults == (("Oak", ("Model", "Studio")), ("Laminate", None))
    assert desk["Monitor arms"].each == {"Price": 45}
    assert desk["Drawer"].conditional_amounts == (("yes", ("Comfort package", "yes"), {"Price": 0}),)
    assert {rule.sheet for rule in document.rules} == {"By model", "Pairs", "Rules"}
    assert len(analyze(document).result.having(Status.CORE)) == len(document.rules) == 10


RICH = """@unit price "EUR"
variables
  size: "27,5\\"", "4.0", " a", "#N/A"
    @description "How large"
    @attributes {note "Its own", tags [1, "a"]}
    @value "4.0" "Four" {price 1.234, code "4.0", "odd (name)" 3, value 7, exact 0.12345678901234567}
    @value " a" {code 12, price -1000}
  flag: true, false
    @value false {price 2}
structure
  Tent
    optional
      "or"
        @attributes {abstract, price 5}
    [1..2]
      Peg
      Rope
locked
  a: Peg -> flag
rules
  b: total(price) <= 6
"""


@pytest.mark.parametrize("text", [RICH, SAMPLES["bike.kb"]], ids=short)
def test_a_workbook_comes_back_without_loss(text):
    def essence(document):
        variables = [
            (
                it.name,
                it.values,
                it.description,
                dict(it.value_descriptions),
                [dict(it.attributes_of(v)) for v in it.values],
                it.yes or dict(it.attributes),
            )
            for it in document.vocabulary
        ]
        rules = [(rule.formula, rule.note, rule.locked) for rule in document.rules]
        return variables, document.vocabulary.structure, document.vocabulary.units, rules, document.rule_ids()

    written = write_document(kb(text), "xlsx")
    assert (essence(read(written.data, "a.xlsx")), written.notices) == (essence(kb(text)), ())


def test_remarks_beside_and_under_a_matrix_are_named_and_not_read():
    document = read("top / legs;2;3;Note\noak;x;;Too heavy\nglass;x;x;\n\nAs of May", "a.csv")
    assert domains(document) == {"top": ("oak", "glass"), "legs": ("2", "3")}
    assert [(it.line, it.column) for it in document.warnings] == [(5, 1), (1, 4)]
