"""A sheet is found again in next year's file, and the answers go with the words that they were given for."""

from dataclasses import fields

import pytest

from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.interview import Answers, Finding, Kind
from analysis.formats.sheets.remembering.carried_answers import carried_over, lasting
from analysis.formats.sheets.remembering.outlines import Outline
from analysis.formats.sheets.remembering.recognition import recognized

PRICES = "Family|Article|Internal|List 2026\nRoof|Sedum|green one|1800\nRoof|Rubber|black one|0"
ROLES = ["variable", "value", "", "own"]


def sheet(text, name=""):
    return Sheet([Row(line, row.split("|")) for line, row in enumerate(text.split("\n"), 1)], name)


def outline(text, name="", kind=Kind.OPTION_LIST, header_line=1):
    return Outline.of(sheet(text, name), Finding(name, kind, True, header_line, [], []), "old.csv")


def carried(answers, old, new):
    """The answers for the new sheet, or `None` if they are not about it."""
    for match in recognized([new], "new.csv", [old]):
        if match.header_index is not None:
            return carried_over(answers, old, new, match.header_index)
    return None


def test_roles_and_the_header_follow_their_headings():
    new = "Prices\nLIST 2027|Weight|Internal|Article|Family\n1950|80|green one|Sedum|Roof"
    answers = carried(Answers(header_line=1, roles=ROLES), outline(PRICES), sheet(new))
    assert (answers.header_line, answers.roles) == (2, ["own", "own", "", "value", "variable"])


def test_of_two_years_columns_the_later_gets_the_role_of_the_later():
    old = outline("Family|Article|Price 2025|Price 2026\nRoof|Sedum|1|2")
    new = sheet("Family|Article|Price 2027|Price 2026\nRoof|Sedum|3|2")
    assert carried(Answers(roles=ROLES), old, new).roles == ["variable", "value", "own", ""]


def test_a_column_without_a_heading_loses_its_role_if_it_moves():
    old = outline("|Article|Price\nRoof|Sedum|1")
    new = sheet("Article||Price\nSedum|Roof|1")
    assert carried(Answers(roles=["variable", "value", "own"]), old, new).roles == ["value", "", "own"]


def test_sheets_that_differ_in_the_year_move_up_together():
    outlines = [outline(PRICES, "Prices 2025"), outline(PRICES, "Prices 2026")]
    matches = recognized([sheet(PRICES, "Prices 2027"), sheet(PRICES, "Prices 2026")], "new.xlsx", outlines)
    assert {match.sheet.name: match.position for match in matches} == {"Prices 2027": 1, "Prices 2026": 0}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (outline(PRICES, "Sheet1"), sheet("Family|Article|Internal|List 2026\nDoor|Steel|heavy|1", "Sheet1")),
        (outline(PRICES, "Prices"), sheet("Rule|Note\nSedum requires a slab|", "Prices")),
        (outline("|a|b\nflat|x|\ngreen||x", "Roofs", Kind.MATRIX), sheet("|a|b\nflat||x\ngreen|x|", "Roofs")),
    ],
    ids=["other rows", "another header", "the opposite marks"],
)
def test_another_sheet_gets_no_answers(old, new):
    assert carried(Answers(marks_forbidden=True), old, new) is None


def test_a_new_legend_overrules_what_was_said_of_its_mark():
    grid = "Option|Base|Sport\nSunroof|P|Q"
    old = outline(f"P = Optional\n{grid}", "Grid", Kind.AVAILABILITY_GRID, header_line=2)
    answers = Answers(marks={"p": "standard", "q": "optional"}, choices={"mark p": "standard"})
    assert carried(answers, old, sheet(f"P = Optional\n{grid}", "Grid")) == answers
    assert carried(answers, old, sheet(f"P = Not available\n{grid}", "Grid")) == Answers(
        marks={"q": "optional"}
    )


def test_a_groups_name_outlasts_a_new_instruction_and_its_pick_does_not():
    old = outline("Category|Option\nExtras 2026|Decking\nLights|Spots")
    new = sheet("Category|Option\nExtras 2027|Decking\nLights (pick any)|Spots")
    said = Answers(groups={"Extras 2026": "any", "Lights": "one"}, names={"Lights": "Lamps"})
    answers = carried(said, old, new)
    assert (answers.groups.get("Extras 2027"), answers.groups.get("Lights (pick any)")) == ("any", None)
    assert answers.names == {"Lights (pick any)": "Lamps"}


def test_every_answer_is_kept_but_those_about_single_rows():
    everything = Answers(**{field.name: {"key": "answer"} for field in fields(Answers)})
    forgotten = [name for name, answer in vars(lasting(everything)).items() if not answer]
    assert sorted(forgotten) == ["fixes", "is_rule", "picks", "reopened"]
