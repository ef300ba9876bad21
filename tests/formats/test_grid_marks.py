"""The marks, legends and prices in the cells of an availability grid."""

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from analysis import InputError, read_document
from analysis.formats.sheets.interview import Availability, Interview
from analysis.formats.sheets.kinds.availability.cells import split_cell
from tests.formats.grids import defaults_of, grid, interviewed, prices_by_model, sheet
from tests.formats.support import answered, read, refusal, saved, short, texts, warnings_of, workbook
from tests.support.logic import kb

HEADER = "Option,Base,Sport"


@pytest.mark.parametrize(
    ("cell", "parts"),
    [
        ("1", ("1", "", ())),
        ("A1", ("A", "", ("1",))),
        ("A/D2", ("A/D", "", ("2",))),
        ("■1", ("■", "", ("1",))),
        ("S1,2", ("S", "", ("1", "2"))),
        ("S 1, 12", ("S", "", ("1", "12"))),
        ("S¹,²", ("S", "", ("1", "2"))),
        ("1¹", ("1", "", ("1",))),
        ("O(3)", ("O", "", ("3",))),
        ("O**", ("O", "", ("**",))),
        ("--1", ("--", "", ("1",))),
        ("-¹", ("-", "", ("1",))),
        ("P1", ("P", "", ("1",))),
        ("-1", ("", "-1", ())),
        ("+50", ("", "+50", ())),
        ("€1", ("", "€1", ())),
        ("CHF 12", ("", "CHF 12", ())),
        ("450²", ("", "450", ("2",))),
        ("€450*", ("", "€450", ("*",))),
        ("O (€450)", ("O", "€450", ())),
        ("A 450", ("A", "450", ())),
        ("120 kg", ("120 kg", "", ())),
    ],
)
def test_a_cell_is_parted_into_its_mark_its_price_and_its_footnotes(cell, parts):
    assert split_cell(cell, {"d"}) == parts


def test_raised_digits_in_a_workbook_are_footnotes_and_no_prices():
    def raised(text):
        return CellRichText([text, TextBlock(InlineFont(vertAlign="superscript"), "1")])

    rows = [
        HEADER.split(","),
        [raised("Hitch"), raised("-"), raised("€450")],
        ["Net", "O", "S"],
        ["1. Requires Net."],
    ]
    document = read(saved(workbook(Grid=rows)), "a.xlsx")
    assert texts(document) == ["Hitch -> Model != Base", "Hitch -> Net"]
    assert document.vocabulary["Hitch"].attributes == {"price": 450}


@pytest.mark.parametrize(
    "text",
    [
        sheet("P = Part of a package  Z = Not offered", HEADER, "Hitch,Z,P", "Net,P,P"),
        sheet(HEADER, "Hitch,Z,P", "Net,P,P", "", "Z,Not available", "P,Optional"),
        sheet(HEADER, "Hitch,Z,P", "Net,P,P", "Z,=,Not available", "P,=,No-cost option"),
        sheet(HEADER + ",,", "Hitch,Z,P,,Z = not available", "Net,P,P,,P = optional"),
        sheet("Option (x = not available),Base,Sport", "Hitch,x,O", "Net,O,O"),
        sheet(HEADER, "Hitch,x,✓", "Net,✓,✓"),
        sheet(HEADER, "Hitch,✗,", "Net,,"),
        sheet(HEADER, "Hitch,0,1", "Net,1,1"),
    ],
    ids=short,
)
def test_legends_and_signs_that_depend_on_the_others(text):
    assert texts(read(text, "a.csv"))[0] == "Hitch -> Model != Base"


def test_a_legend_may_stand_on_its_own_sheet_or_over_another_grid():
    first = [["Z = Not offered"], HEADER.split(","), ["Hitch", "Z", "P"]]
    second = [HEADER.split(","), ["Net", "O", "Z"]]
    document = read(saved(workbook(First=first, Second=second, Legend=[["P", "optional"]])), "a.xlsx")
    assert texts(document) == ["Hitch -> Model != Base", "Net -> Model != Sport"]


def test_an_unknown_mark_is_refused_at_its_cell_and_asked_about_in_the_browser():
    text = sheet(HEADER, "Hitch,P1,S", "Net,O,P")
    problem = refusal(text, "a.csv")
    assert (problem.line, problem.column, problem.message[:14]) == (2, 2, "“P” is no mark")
    interview = Interview(is_lenient=True)
    with pytest.raises(InputError):
        read_document(text.encode(), "a.csv", interview=interview)
    marks = [(mark.text, mark.availability, mark.cells) for mark in interview.findings[""].marks]
    assert marks == [("P", None, 2), ("S", Availability.STANDARD, 1), ("O", Availability.OPTIONAL, 1)]
    assert texts(answered(text, "not_available")) == ["Hitch -> Model != Base", "Net -> Model != Sport"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (sheet(HEADER, "Hitch,0,€450", "Net,-,S"), "0 could be free or not available"),
        (sheet(HEADER, "Hitch,O,S", "Net,O,S", "S = Sport package only"), "which is not understood"),
        (sheet("Exclusions", HEADER, "Hitch,x,", "Net,,x"), "“x” may forbid"),
        (sheet(HEADER, "Hitch,€450,$450", "Net,-,S"), "“$450” is not in “€”"),
        (sheet(HEADER, "Hitch,1.200,-", "Net,-,S"), "can be read in two ways"),
        (sheet(HEADER, "Hitch,#REF!,-", "Net,O,S"), "shows the error"),
        (sheet("Option / Trim,Base", *[f"Part {n},{n} kg" for n in range(40)]), "nor are 39 other texts"),
    ],
    ids=short,
)
def test_what_cannot_be_known_is_refused(text, words):
    assert words in refusal(text, "a.csv").message


def test_the_person_overrides_the_legend_and_can_make_a_mark_compulsory():
    text = sheet("S = standard  O = optional", HEADER, "Hitch,O,S", "Net,S,S")
    document, finding = interviewed(text, marks={"s": "compulsory", "o": "not_available"})
    assert texts(document) == [
        "Hitch -> Model != Base",
        "Model = Sport -> Hitch",
        "Model in {Base, Sport} -> Net",
    ]
    assert [mark.legend for mark in finding.marks] == ["optional", "standard"]
    assert defaults_of(document.vocabulary["Net"]) == [("yes", None)]


def test_a_default_or_a_price_has_a_condition_only_where_the_models_differ():
    document = grid(
        "Option,Base,Tour,Sport",
        "Base price,€9000,€9500,€9900",
        "Belts,S,S,S",
        "Hitch,€650,-,€650",
        "Roof,€400,€300,€300",
        "Net,€50,no charge,S",
    )
    model, belts, hitch, roof, net = document.vocabulary
    assert model.attributes_of("Tour") == {"price": 9500}
    assert (defaults_of(belts), belts.conditional_amounts) == ([("yes", None)], ())
    assert (hitch.attributes, hitch.conditional_amounts) == ({"price": 650}, ())
    assert (roof.attributes, prices_by_model(roof)) == ({"price": 300}, {"Base": 400})
    assert (defaults_of(net), prices_by_model(net)) == ([("yes", "Sport")], {"Tour": 0, "Sport": 0})
    assert document.vocabulary.units == {"price": "€"}


def test_a_price_beside_the_marks_holds_where_the_option_is_not_standard():
    document = grid("Option,Price (EUR),Base,Sport", "Hitch,650,O,S", "Net,40,O,55")
    _, hitch, net = document.vocabulary
    assert (hitch.attributes, prices_by_model(hitch)) == ({"price": 650}, {"Sport": 0})
    assert (net.attributes, prices_by_model(net)) == ({"price": 40}, {"Sport": 55})
    assert document.vocabulary.units == {"price": "EUR"}


def test_a_grid_without_prices_makes_no_attribute():
    assert not any(variable.has_attributes for variable in grid(HEADER, "Hitch,O,S", "Net,S,S").vocabulary)


def test_prices_go_to_the_known_price_and_must_be_in_its_currency():
    given = read("option,value,RRP (EUR)\nHitch,yes,600\nNet,yes,40", "a.csv").vocabulary
    assert grid(HEADER, "Hitch,650,650", "Net,O,S", given=given).vocabulary["Hitch"].attributes == {
        "RRP": 650
    }
    assert "“Net = yes” would keep its 40" in refusal(sheet(HEADER, "Hitch,$650,S"), "a.csv", given).message


def test_numbers_that_nothing_calls_money_and_prices_on_some_models_only_are_told():
    notices = warnings_of(grid(HEADER, "Hitch,2,O", "Net,S,-"))
    assert "“2” is read as a price" in notices
    assert "a price on some models only" in notices


def test_a_grid_restates_the_defaults_of_its_own_models_only():
    given = kb("variables\n Model: Base, Sport, GT\n Hitch: yes, no\n  @default yes").vocabulary
    hitch = grid(HEADER, "Hitch,O,S", given=given).vocabulary["Hitch"]
    assert defaults_of(hitch) == [("no", "Base"), ("yes", None)]
    assert grid(HEADER, "Hitch,x,x", given=given).vocabulary["Hitch"] == given["Hitch"]
