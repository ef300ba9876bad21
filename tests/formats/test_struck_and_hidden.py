"""What is struck out is cancelled, what is hidden counts, and both are said."""

import re
import zipfile
from io import BytesIO

import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from tests.formats.support import (
    answered,
    asked,
    domains,
    partly_struck,
    read,
    refusal,
    repacked,
    saved,
    strike,
    texts,
    valid,
    warnings_of,
    workbook,
)
from tests.support.logic import kb

BIKE = kb("variables\n motor: city, speed\n battery: small, large").vocabulary
RULES = [["No.", "Rule", "Note"], [1, "battery = small", "old"], [2, "battery = large", "new"]]
OPTIONS = [
    ["Option", "Value", "Price", "Price"],
    ["motor", "city", 1, 2],
    [None, "speed", 3, 4],
    ["battery", "small", 5, 6],
    [None, "large", 7, 8],
]
MATRIX = [["motor / battery", "small", "large"], ["city", "x", "x"], ["speed", None, "x"]]
TABLE = [["motor", "battery"], ["city", "small"], [None, "large"], ["speed", "large"]]


def struck(rows, *areas, merged=None):
    book = workbook(Sheet=rows)
    for area in areas:
        strike(book["Sheet"], area)
    if merged:
        book["Sheet"].merge_cells(merged)
    return saved(book)


def pairs(document):
    return {f"{values['motor']} {values['battery']}" for values in valid(document)}


@pytest.mark.parametrize("area", ["A2", "B2", "A2:C2"])
def test_a_struck_out_rule_is_left_out(area):
    document = read(struck(RULES, area), "a.xlsx", BIKE)
    assert texts(document) == ["battery = large"]
    assert "2: This row is struck out" in warnings_of(document)


def test_a_struck_out_note_leaves_its_rule_in_force():
    document = read(struck(RULES, "C2"), "a.xlsx", BIKE)
    assert [rule.note for rule in document.rules] == ["", "new"]
    assert "C2: This cell is struck out" in warnings_of(document)


def test_the_person_sees_the_struck_out_row_and_can_say_that_it_counts():
    [doubt], _ = asked(struck(RULES, "B2"), BIKE, "Sheet")
    line, cells = doubt.rows[1]
    assert (line, [cell.text for cell in cells if cell.is_in_doubt]) == (2, ["battery = small"])
    document = answered(struck(RULES, "B2"), "read", BIKE, "Sheet")
    assert (len(document.rules), document.warnings) == (2, ())


def with_shared_strings(data):
    """As Excel stores texts. openpyxl writes each in its cell."""
    table = []

    def share(found):
        table.append(b"<si>%b</si>" % found[1])
        return b't="s"><v>%d</v>' % (len(table) - 1)

    data = repacked(data, lambda xml: re.sub(rb't="inlineStr"><is>(.*?)</is>', share, xml))
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    entry = b'<Override PartName="/xl/texts.xml" ContentType="%b"/></Types>' % kind
    data = repacked(data, lambda xml: xml.replace(b"</Types>", entry), part="[Content_Types].xml")
    with zipfile.ZipFile(file := BytesIO(data), "a") as archive:
        space = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        archive.writestr("xl/texts.xml", b'<sst xmlns="%b">%b</sst>' % (space, b"".join(table)))
    assert table
    return file.getvalue()


@pytest.mark.parametrize("stored", [bytes, with_shared_strings])
def test_struck_out_words_are_left_out_of_their_cell(stored):
    book = workbook(
        Rules=[["rule"], [partly_struck("size = ", "S", " M")], [partly_struck("", "size = L")]],
        Variables=[["variable", "values"], ["size", partly_struck("S, M, ", "XL", ", L")]],
    )
    document = read(stored(saved(book)), "a.xlsx")
    assert (texts(document), domains(document)) == (["size = M"], {"size": ("S", "M", "L")})
    assert "A2: A part of this cell is struck out, so it is read as “size = M”" in warnings_of(document)


@pytest.mark.parametrize(
    ("area", "merged", "expected"),
    [
        ("B2", None, {"motor": ("speed",), "battery": ("small", "large")}),
        ("A4:D4", None, {"motor": ("city", "speed"), "battery": ("large",)}),
        ("A4:B4", "A4:A5", {"motor": ("city", "speed"), "battery": ("large",)}),
        ("A4", None, {"motor": ("city", "speed")}),
        ("A4", "A4:A5", {"motor": ("city", "speed")}),
    ],
)
def test_a_struck_out_value_leaves_its_variable_to_the_rows_below(area, merged, expected):
    assert domains(read(struck(OPTIONS, "C1", area, merged=merged), "a.xlsx")) == expected


def test_a_column_with_a_struck_out_heading_is_left_out():
    document = read(struck(OPTIONS, "C1"), "a.xlsx")
    assert document.vocabulary["motor"].value_attributes == {"city": {"Price": 2}, "speed": {"Price": 4}}
    assert "C1: This heading is struck out" in warnings_of(document)


@pytest.mark.parametrize(
    ("area", "expected"),
    [
        ("B2", {"city large", "speed large"}),
        ("A3", {"city small", "city large"}),
        ("B1", {"city large", "speed large"}),
    ],
)
def test_strikes_in_a_matrix(area, expected):
    assert pairs(read(struck(MATRIX, area), "a.xlsx")) == expected


@pytest.mark.parametrize(
    ("area", "expected"),
    [("B4", {"city small", "city large"}), ("A2:B2", {"city large", "speed large"}), ("A2", {"speed large"})],
)
def test_strikes_in_a_variant_table_with_merged_cells(area, expected):
    assert pairs(read(struck(TABLE, area, merged="A2:A3"), "a.xlsx", BIKE)) == expected


def test_a_struck_out_table_gives_way_to_the_one_below_and_a_struck_out_sheet_is_left_out():
    book = workbook(Both=[*TABLE[:2], [], *RULES], Old=RULES)
    strike(book["Both"], "A1:B2")
    strike(book["Old"], "A1:C3")
    document = read(saved(book), "a.xlsx", BIKE)
    assert [rule.line for rule in document.rules] == [5, 6]
    assert "“Old”, cell A1: This sheet is struck out" in warnings_of(document)


def test_the_parts_of_a_struck_out_feature_do_not_move_to_another():
    tree = [["Feature tree"], ["Tent"], ["", "optional"], ["", "", "Peg"], ["", "or"], ["", "", "Rope"]]
    assert "C6: The row above is struck out" in refusal(struck(tree, "B5"), "a.xlsx").message
    assert list(domains(read(struck(tree, "B5:C6"), "a.xlsx"))) == ["Tent", "Peg"]


def test_strikes_that_a_condition_draws_get_a_warning():
    book = workbook(Sheet=RULES)
    book["Sheet"].conditional_formatting.add("B2:B3", FormulaRule(['$C2="old"'], font=Font(strike=True)))
    assert "Conditional formatting" in warnings_of(read(saved(book), "a.xlsx", BIKE))


@pytest.mark.parametrize("look", [b'hidden="1"', b'hidden="true"', b'ht="0" customHeight="1"'])
def test_a_hidden_row_counts_unless_the_person_says_otherwise(look):
    data = repacked(struck(RULES), lambda xml: xml.replace(b'<row r="2"', b'<row r="2" ' + look))
    document = read(data, "a.xlsx", BIKE)
    assert len(document.rules) == 2
    assert "A2: This row is hidden" in warnings_of(document)
    assert texts(answered(data, "leave out", BIKE, "Sheet")) == ["battery = large"]


def test_hidden_columns_count_and_are_named():
    book = workbook(Sheet=MATRIX)
    book["Sheet"].column_dimensions.group("B", "C", hidden=True)
    document = read(saved(book), "a.xlsx", BIKE)
    assert pairs(document) == {"city small", "city large", "speed large"}
    assert re.findall("“(.{5})” is hidden", warnings_of(document)) == ["small", "large"]


def test_an_empty_last_row_with_a_format_is_no_row():
    book = workbook(A=RULES, B=RULES)
    for sheet in book:
        sheet.row_dimensions[1_048_576].height = 12.8
    assert len(read(saved(book), "a.xlsx", BIKE).rules) == 4


def test_a_date_that_the_spreadsheet_made_of_a_value_is_refused():
    book = workbook(Sheet=[["option", "value"], ["age", 46024], [None, "13-14"]])
    book["Sheet"]["B2"].number_format = "d-mmm"
    assert "B2: This cell holds the date 2026-01-02" in refusal(saved(book), "a.xlsx").message
