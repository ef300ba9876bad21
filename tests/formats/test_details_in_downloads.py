"""A downloaded workbook holds sections, defaults, and amounts for each unit or with a condition."""

import io
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import load_workbook

from analysis import Document, write_document
from analysis.language.editing import checked_vocabulary
from analysis.vocabulary import Choice, ConditionalAmounts, Default, Variable
from tests.formats.support import SAMPLES, read, refusal, saved, workbook
from tests.formats.test_round_trips import NAMES, VALUES

DESK = read((Path(__file__).parents[1] / "data" / "desk.kb").read_bytes(), "desk.kb")
CONDITIONS = "Defaults and amounts"
HEADER = ["variable", "value", "when", "is", "default", "price (EUR)"]
WORDS = [
    "each unit",
    "Each Unit",
    "none",
    "Total",
    "Note: a",
    "Extras (pick any)",
    "-",
    "x",
    "2-4",
    "1.250",
    "is",
]
ATTRIBUTES = ["price", "Price", "weight", "List price 2027", "default", "when", "section", "odd (name)", "=x"]
AMOUNTS = ["0", "45", "-20", "1.234", "1000", "79.90", "0.12345678901234567"]


def random_vocabulary(rng):
    def amounts():
        return {name: Decimal(rng.choice(AMOUNTS)) for name in rng.sample(attributes, rng.randint(1, 2))}

    attributes = rng.sample(ATTRIBUTES, 3)
    domains = {}
    for name in rng.sample(NAMES + WORDS, 6):
        counts = ("none", "1", "2", "3")
        domains[name] = rng.choice([("yes", "no"), ("false", "true"), counts, rng.sample(VALUES + WORDS, 3)])
    sections = ["", *rng.sample(NAMES + WORDS, 2)]
    variables = []
    for name, values in domains.items():
        others = [Choice(other, rng.choice(domains[other])) for other in domains if other != name]
        conditions = rng.sample(others, rng.randint(0, 2)) + rng.choice([[], [None]])
        lines = [
            ConditionalAmounts(rng.choice(values), rng.choice(others), amounts())
            for _ in range(rng.randint(0, 3))
        ]
        variable = Variable(
            name,
            tuple(values),
            section=rng.choice(sections),
            defaults=tuple(Default(rng.choice(values), when) for when in conditions),
            each=amounts() if "3" in values else {},
            conditional_amounts=tuple(lines),
        )
        if rng.random() < 0.3 and variable.yes:
            variable = replace(variable, attributes=amounts())
        elif rng.random() < 0.3 and not variable.yes:
            variable = replace(variable, value_attributes={rng.choice(values): amounts()})
        variables.append(variable)
    return checked_vocabulary(variables, None, rng.choice([{}, {attributes[0]: "EUR"}]))


def download(document=DESK):
    return load_workbook(io.BytesIO(write_document(document, "xlsx").data))


@pytest.mark.parametrize("seed", [*range(22), 203, 209, 259])
def test_the_vocabulary_is_read_back_exactly(seed):
    vocabulary = random_vocabulary(random.Random(seed))
    written = write_document(Document(vocabulary), "xlsx")
    back = read(written.data, "a.xlsx").vocabulary
    assert list(back) == list(vocabulary)
    assert (back.units, written.notices) == (vocabulary.units, ())
    for sheet in load_workbook(io.BytesIO(written.data)):
        assert "f" not in {cell.data_type for row in sheet for cell in row}


def test_names_that_belong_to_other_kinds_of_sheet_are_read_back():
    text = """variables
  Frame: Manual, Motor
  "requires": yes, no
    @attributes {when 1, is 2}
    @default yes when Frame = Motor
"""
    document = read(text, "a.kb")
    assert list(read(saved(download(document)), "a.xlsx").vocabulary) == list(document.vocabulary)


def test_the_sheets_can_be_read_by_a_person():
    book = download()
    assert list(book["Variables"].values)[2][:4] == ("Width", "120, 150, 180", "Desk", "150")
    assert [list(row) for row in book[CONDITIONS].values][:5] == [
        HEADER,
        ["Width", "180", "Frame", "Motor", "yes", None],
        ["Monitor arms", "each unit", None, None, None, 45],
        ["Cable tray", "yes", "Comfort package", "yes", None, 0],
        ["Cable tray", "yes", "Frame", "Motor", None, 20],
    ]
    assert read(saved(book), "a.xlsx").warnings == ()


def test_a_product_without_any_of_this_gets_no_further_sheet_or_column():
    book = download(read(SAMPLES["bike.kb"], "bike.kb"))
    assert CONDITIONS not in book.sheetnames
    assert next(book["Variables"].values)[:3] == ("variable", "values", "description")


def test_a_csv_file_says_what_it_cannot_hold():
    assert "holds no sections, no defaults" in " ".join(write_document(DESK, "csv").notices)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (
            ["Drawr", "yes", "Frame", "Motor", None, 1],
            "A7: There is no variable “Drawr”. Did you mean “Drawer”?",
        ),
        (["Drawer", "yes", "Frame", "Moter", None, 1], "D7: “Moter” is not a value of “Frame”"),
        (["Drawer", "yes", "Frame", None, None, 1], "D7: Name a value of “Frame”"),
        (["Drawer", "yes", "Drawer", "yes", None, 1], "C7: A condition must name another variable"),
        (["Drawer", "yes", None, None, None, 1], "C7: This amount has no condition"),
        (["Width", 150, "Frame", "Motor", "x"], "B7: “Width” has another default for the same condition"),
        (["Width", 150, "Frame", "Manual", 150], "E7: “150” is neither yes nor no"),
        (["Frame", "each unit", None, None, None, 5], "B7: “Frame” has an amount for each unit, so"),
        (["Width", "each unit", "Frame", "Motor", None, 5], "can have no condition"),
        (["Drawer", "yes", "Frame", "Motor", None, "5 kg"], "F7"),
    ],
)
def test_a_wrong_row_is_refused_at_its_cell(row, words):
    book = download()
    book[CONDITIONS].append(row)
    assert words in str(refusal(saved(book), "a.xlsx"))


def test_a_sheet_of_conditions_alone_is_read_with_given_variables():
    data = saved(workbook(Prices=[HEADER, ["drawer", None, "frame", "motor", None, "incl."]]))
    vocabulary = read(data, "a.xlsx", DESK.vocabulary).vocabulary
    assert vocabulary["Drawer"].conditional_amounts == (("yes", ("Frame", "Motor"), {"price": 0}),)
    assert vocabulary["Width"] is DESK.vocabulary["Width"]


def test_a_stray_default_in_a_sheet_of_ones_own_is_told():
    document = read("variable;values;section;default\nTop;oak, ash;Desk;Oak\nLegs;3, 4;;ask Sales\n", "a.csv")
    assert [(it.section, it.defaults) for it in document.vocabulary] == [("Desk", (("oak", None),)), ("", ())]
    assert "“ask Sales” is not a value of “Legs”" in document.warnings[0].message
