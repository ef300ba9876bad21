"""What the heading of a group says about how many of its options are chosen."""

import itertools

import pytest

from analysis.formats.sheets.cells.group_headings import bounds_formula, read_group_heading, read_instruction
from analysis.language.formulas import Is
from tests.formats.support import holds


@pytest.mark.parametrize(
    ("instruction", "expected"),
    [
        ("(pick any)", ("any", 0, None)),
        ("(Pick up to 2)", ("any", 0, 2)),
        ("(choose 1 to 2)", ("any", 1, 2)),
        ("(choose one or two)", ("any", 1, 2)),
        ("[select 2-3]", ("any", 2, 3)),
        ("(choose any two)", ("any", 2, 2)),
        ("(select at least one)", ("any", 1, None)),
        ("(one or more)", ("any", 1, None)),
        ("(min. 1, max. 3)", ("any", 1, 3)),
        ("(max. 2)", ("any", 0, 2)),
        ("(multi)", ("any", 0, None)),
        ("(multi-select)", ("any", 0, None)),
        ("(tick all that apply):", ("any", 0, None)),
        ("(optional, pick one)", ("any", 0, 1)),
        ("- choose as many as you like", ("any", 0, None)),
        ("pick any", ("any", 0, None)),
        ("(select one)", ("one", 0, None)),
        ("(please choose only 1 of the following)", ("one", 0, None)),
        ("(single choice)", ("one", 0, None)),
    ],
)
def test_a_heading_says_how_many_are_chosen(instruction, expected):
    assert read_group_heading(f"Extras {instruction}") == ("Extras", *expected)


@pytest.mark.parametrize(
    "heading",
    [
        "Doors (2)",
        "Age (3-6)",
        "Load (max. 200 kg)",
        "Bed (single)",
        "Width (mm)",
        "Pick-up",
        "Multi",
        "Size: 1",
    ],
)
def test_other_words_are_a_part_of_the_name(heading):
    assert read_group_heading(heading) == (heading, None, 0, None)


def test_an_instruction_may_come_before_the_name():
    assert read_group_heading("Choose up to 2 toppings:") == ("Toppings", "any", 0, 2)
    assert read_group_heading("Choose your colour").pick is None


@pytest.mark.parametrize("options", [["1", "2", "3", "4"], ["Bench", "Buckets"]])
def test_a_limit_that_cannot_be_one_on_the_options_is_a_part_of_the_name(options):
    assert read_group_heading("Seats (max. 3)", options).name == "Seats (max. 3)"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("One", ("one", 0, None)), ("0..1", ("any", 0, 1)), ("Checkbox", ("any", 0, None)), ("3-1", None)],
)
def test_an_instruction_may_fill_a_cell(cell, expected):
    assert read_instruction(cell) == expected


@pytest.mark.parametrize(("least", "most"), [(0, None), (0, 2), (0, 3), (1, None), (1, 2), (2, 2), (2, 5)])
def test_bounds_allow_just_so_many(least, most):
    formula = bounds_formula([Is(name, "yes") for name in "abc"], least, most)
    for values in itertools.product(["yes", "no"], repeat=3):
        is_allowed = formula is None or holds(formula, dict(zip("abc", values, strict=True)))
        assert is_allowed == (least <= values.count("yes") <= (most or 3))
