"""Values whose unit stands only in the number format of their cells."""

import pytest

from analysis.formats.reading import read_orders
from tests.formats.support import domains, read, saved, texts, warnings_of, workbook
from tests.support.logic import kb

RULES = [["rule"], ["length > width"]]
LAYOUTS = {
    "options": (
        [["option", "value"], ["length", 1.125], [None, 3], ["width", 90], [None, 200]],
        {"B2": "m", "B3": "m", "B4": "cm", "B5": "cm"},
    ),
    "variables": (
        [["variable", "values"], ["length", 1.125, 3], ["width", 90, 200]],
        {"B2": "m", "C2": "m", "B3": "cm", "C3": "cm"},
    ),
    "table": (
        [["length", "width"], [1.125, 90], [3, 200]],
        {"A2": "m", "A3": "m", "B2": "cm", "B3": "cm"},
    ),
    "matrix": (
        [["length / width", 90, 200], [1.125, "x", None], [3, "x", "x"]],
        {"A2": "m", "A3": "m", "B1": "cm", "C1": "cm"},
    ),
}


def formatted(rows, units, **more):
    book = workbook(Sheet=rows, **more)
    for cell, unit in units.items():
        book["Sheet"][cell].number_format = f'General "{unit}"'
    return saved(book)


def lengths(*values, units, name="length", given=None, **more):
    rows = [["option", "value"], *([name, value] for value in values)]
    return read(formatted(rows, units, **more), "a.xlsx", given and kb(given).vocabulary)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_values_keep_their_unit_and_a_comparison_converts(layout):
    document = read(formatted(*LAYOUTS[layout], Rules=RULES), "a.xlsx")
    assert domains(document) == {"length": ("1.125 m", "3 m"), "width": ("90 cm", "200 cm")}
    assert texts(document)[-1] == "100 * length > width"


def test_the_files_rules_may_name_such_a_value_by_its_number():
    rules = [["rule"], ["length = 2 -> length != 3"], ["length in {2, 3}"], ["length > 2"]]
    document = lengths(2, 3, units={"B2": "m", "B3": "m"}, Rules=rules)
    assert texts(document) == ['length = "2 m" -> length != "3 m"', 'length in {"2 m", "3 m"}', "length > 2"]


def test_a_cell_without_the_format_gets_the_unit_of_the_others_with_a_warning():
    document = lengths(2, 3, units={"B2": "m"})
    assert domains(document) == {"length": ("2 m", "3 m")}
    assert "B3: “3” has no unit, and is read as in “m”" in warnings_of(document)


def test_a_unit_in_the_variables_name_is_not_repeated():
    document = lengths(2, 3, units={"B2": "m", "B3": "m"}, name="Length (m)")
    assert domains(document) == {"Length (m)": ("2", "3")}
    assert warnings_of(document) == ""


def test_a_known_variable_gets_new_values_in_its_own_spelling():
    document = lengths(2, 3, units={"B2": "metres", "B3": "metres"}, given='variables\n length: "2 m"')
    assert domains(document) == {"length": ("2 m", "3 m")}


@pytest.mark.parametrize(
    ("other", "given", "values"),
    [
        (3, "variables\n length: 2, 3", ("2", "3")),
        (4, "variables\n length: 1, 4", ("2", "4")),
        ("3..4", None, ("2", "3", "4")),
    ],
)
def test_where_the_unit_cannot_be_kept_a_warning_names_the_cell(other, given, values):
    document = lengths(2, other, units={"B2": "m"}, given=given)
    assert domains(document) == {"length": values}
    assert "B2: The unit “m” is only in this cell's number format" in warnings_of(document)


def test_one_number_in_two_units_is_two_values_in_tables_and_orders():
    data = formatted([["length", "use"], [2, "mast"], [2, "pin"]], {"A2": "m", "A3": "cm"})
    document = read(data, "a.xlsx")
    assert texts(document) == ['(length, use) in {("2 m", mast), ("2 cm", pin)}']
    columns = read_orders(data, document.vocabulary).columns
    assert {*columns[0].values} == {"2 m", "2 cm"}
