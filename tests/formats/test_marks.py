"""Ticks, crosses, letters and legends, in every kind of sheet."""

import itertools

import pytest
from openpyxl.styles import Font

from analysis.formats.sheets.cells.marks import Mark, read_mark
from tests.formats.support import (
    answered,
    asked,
    domains,
    read,
    refusal,
    saved,
    short,
    texts,
    valid,
    warnings_of,
    workbook,
)
from tests.support.logic import kb

BIKE = kb("variables\n motor: city, speed\n battery: small, large").vocabulary
LIT = kb("variables\n motor: city, speed\n lights: yes, no").vocabulary


def matrix(allowing, forbidding, above="", below="", other=None):
    """In which the speed motor does not go with the small battery."""
    other = allowing if other is None else other
    return (
        f"{above}motor / battery,small,large\ncity,{allowing},{other}\nspeed,{forbidding},{allowing}\n{below}"
    )


def forbidden(document):
    allowed = {(values["motor"], values["battery"]) for values in valid(document)}
    assert domains(document) == {"motor": ("city", "speed"), "battery": ("small", "large")}
    return set(itertools.product(("city", "speed"), ("small", "large"))) - allowed


@pytest.mark.parametrize(
    ("cells", "mark"),
    [
        ("✓|✔️|✅|Y|yes|TRUE|1|1.0|x|X|×|Ｘ|●", Mark.YES),
        ("○|O|A|opt|Opt.|optional|Available|€120|450", Mark.OPTIONAL),
        ("S|std|Std.|standard|included|incl.|no charge|■", Mark.STANDARD),
        ("✗|✘|❌|N|no|0|-|--|–|—|N/A|not available|", Mark.NO),
        ("?|P|x1|maybe|12O", None),
    ],
    ids=short,
)
def test_the_usual_marks(cells, mark):
    assert {read_mark(cell) for cell in cells.split("|")} == {mark}


@pytest.mark.parametrize("given", [BIKE, None], ids=["given", "declared"])
def test_a_matrix_means_the_same_in_any_marks(given):
    allowing = "✓ ✔ ✅ Y yes 1 ○ O A opt optional available S std standard included ■ ● x X × €90".split()
    forbidding = [*"✗ ✘ ❌ N no - -- – — N/A".split(), "not available", ""]
    for yes, no in itertools.product(allowing, forbidding):
        assert forbidden(read(matrix(yes, no), "a.csv", given)) == {("speed", "small")}, (yes, no)


@pytest.mark.parametrize("tick", ["✓", "✔", "✅", "Y", "yes", "TRUE", "○", "O", "●"])
@pytest.mark.parametrize("cross", ["x", "X", "×", "✕"])
def test_beside_ticks_a_cross_forbids_and_that_is_said(tick, cross):
    document = read(matrix(tick, cross), "a.csv")
    assert forbidden(document) == {("speed", "small")}
    assert f"Beside “{tick}”, “{cross}” is read as “not allowed”" in warnings_of(document)


def test_the_person_can_say_that_a_cross_beside_ticks_allows():
    document = answered(matrix("✓", "x"), "allowed")
    assert (forbidden(document), warnings_of(document)) == (
        set(),
        "Every mark of this matrix is read as “allowed”, so it forbids nothing.",
    )


@pytest.mark.parametrize(
    "text",
    [
        matrix("", "x", below="x = not possible"),
        matrix("", "X", above="Legend: X = incompatible\n"),
        matrix("", "●", above="● not available\n\n"),
        matrix("", "x", below="\nLegend\nx,cannot be combined"),
        matrix("", "x", below="\nx,=,forbidden\nblank,=,allowed"),
        matrix("", "x", above="Incompatible combinations\n"),
        matrix("", "1", above="Exclusions\n"),
        matrix("✓", "✗", above="Exclusions\n"),
        matrix("", "x").replace("battery", "battery (x = not allowed)"),
        matrix("WAHR", "FALSCH"),
        matrix("", "✗"),
        matrix("🟢", "🔴"),
        matrix("450", "-"),
        matrix("Y", "N").replace(" / ", "/"),
        matrix("x", "", above="Allowed pairs (all others are forbidden)\n"),
        matrix("x", "", other="✓", below="x = optional  ✓ = standard"),
        matrix("x", "o", below='"x = available, o = not available"'),
        matrix("B", "Z", other="S", above="S = Standard  B = Available  Z = Not offered\n"),
        matrix("●", "○", below="● Available   ○ Not available"),
        matrix("x", "", below="Total,1,2\nExported on 3 March"),
        matrix("x", "", below="* Prices on request"),
        "motor / battery,small,large,Total,Price\ncity,1,1,2,0\nspeed,0,1,1,450",
        "motor / battery,small,large,,\ncity,,,,x = not allowed\nspeed,x,,,",
    ],
    ids=short,
)
@pytest.mark.parametrize("given", [BIKE, None], ids=["given", "declared"])
def test_legends_titles_totals_and_footnotes(text, given):
    assert forbidden(read(text, "a.csv", given)) == {("speed", "small")}


def test_a_legend_on_a_sheet_of_its_own_and_a_font_of_symbols():
    rows = [["motor / battery", "small", "large"], ["city", "P", "P"], ["speed", "O", "P"]]
    explained = workbook(Pairs=rows, Legend=[["P", "possible"], ["O", "not possible"]])
    drawn = workbook(Pairs=rows)
    for row in drawn["Pairs"]["B2:C3"]:
        for cell in row:
            cell.font = Font(name="Wingdings 2")
    for book in (explained, drawn):
        assert forbidden(read(saved(book), "a.xlsx")) == {("speed", "small")}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (matrix("x", "?"), "“?” is no mark"),
        ("motor / battery,small,large\ncity,P,x\nspeed,P,", "“P” is no mark"),
        (matrix("x", "S", below="S = Sport package only"), "“S” is “Sport package only”, which is not"),
        (matrix("no", "yes", above="Incompatible pairs\n"), "“yes” could allow the pair or forbid it"),
        (matrix("-", "x", above="Exclusions\n"), "“x” could allow the pair or forbid it"),
        (matrix("€90", "0"), "0 could be free or not available"),
    ],
    ids=short,
)
def test_an_unclear_mark_is_refused_or_asked_about(text, words):
    assert words in refusal(text, "a.csv").message
    [doubt], _ = asked(text)
    assert not doubt.answer
    assert ("speed", "small") in forbidden(answered(text, "forbidden"))
    assert ("speed", "small") not in forbidden(answered(text, "allowed"))


def test_a_yes_that_the_person_says_excludes_makes_a_no_allow():
    text = matrix("no", "yes", above="Incompatible pairs\n")
    assert forbidden(answered(text, "forbidden")) == {("speed", "small")}


@pytest.mark.parametrize(
    ("yes", "cross_forbids"), [("OK", True), ("🟢", True), ("●", False), ("1", False), ("450", False)]
)
def test_a_cross_among_blanks_and_other_marks_is_never_read_in_silence(yes, cross_forbids):
    document = read(matrix(yes, "×", other=""), "a.csv")
    assert (("speed", "small") in forbidden(document)) == cross_forbids
    assert "“×” is read as" in warnings_of(document)


def test_a_table_whose_first_heading_has_a_slash_is_no_matrix_in_silence():
    text = "Make/Model,ABS,Sunroof\nAlpha,yes,no\nBeta,yes,yes"
    assert "“Make/Model” is read as the two variables" in warnings_of(read(text, "a.csv"))
    assert read(text.replace("/", " / "), "a.csv").warnings == ()


def test_a_label_of_several_lines_is_one_value():
    document = read('motor / battery,"very\nsmall",large\ncity,x,x\nspeed,,x', "a.csv")
    assert texts(document) == ['(motor, battery) not in {(speed, "very small")}']


def test_a_size_after_a_gap_is_no_legend():
    document = read("size / motor,city,speed\nM,x,x\n\nS,standard,", "a.csv")
    assert texts(document) == ["(size, motor) not in {(S, speed)}"]


def test_a_wholly_blank_column_or_row_gets_a_notice():
    notices = warnings_of(read("motor / battery,small,large\ncity,,x\nspeed,,", "a.csv"))
    assert "This column is wholly blank, so no row goes with “small”" in notices
    assert "This row is wholly blank, so no column goes with “speed”" in notices


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",Base,Sport\nSunroof,,x\nTow bar,x,x", "If each row is an option of its own"),
        ("Option,Relation\nWinch,requires", "This looks like a rule"),
    ],
    ids=short,
)
def test_other_kinds_of_sheets_are_not_taken_for_a_matrix_or_a_table(text, words):
    assert words in refusal(text, "a.csv").message


@pytest.mark.parametrize(
    ("yes", "no"), [("✓", "✗"), ("✓", "x"), ("x", ""), ("✓", ""), ("●", "○"), ("x", "-")]
)
def test_ticks_in_a_variant_table(yes, no):
    document = read(f"motor,lights\nspeed,{yes}\ncity,{no}", "a.csv", LIT)
    assert texts(document) == ["(motor, lights) in {(speed, yes), (city, no)}"]


def test_a_column_of_ticks_declares_a_yes_no_variable_and_one_of_letters_does_not():
    document = read("motor,size,lights\nspeed,S,✓\ncity,A,✗", "a.csv")
    assert domains(document) == {"motor": ("speed", "city"), "size": ("S", "A"), "lights": ("yes", "no")}


def test_a_table_under_a_title_that_forbids_lists_the_forbidden_combinations():
    data = saved(workbook(Exclusions=[["motor", "battery"], ["speed", "small"], ["Total", 1]]))
    assert forbidden(read(data, "a.xlsx", BIKE)) == {("speed", "small")}
    assert len(forbidden(answered(data, "allowed", BIKE, "Exclusions"))) == 3


@pytest.mark.parametrize("mark", [True, "TRUE", "x", "✓", "Y", "ja", 1, "optional", "yes/no"])
@pytest.mark.parametrize("header", [["option", "value"], ["variable", "values"]], ids=str)
def test_a_lone_mark_makes_a_yes_no_variable(mark, header):
    assert domains(read(saved(workbook(List=[header, ["rack", mark]])), "a.xlsx")) == {"rack": ("yes", "no")}


def test_a_lone_mark_stands_for_the_yes_of_a_known_variable():
    given = kb("variables\n rack: true, false").vocabulary
    rack = read("option,value,price\nrack,x,40", "a.csv", given).vocabulary["rack"]
    assert (rack.values, rack.attributes_of("true")) == (("true", "false"), {"price": 40})


def test_a_lone_letter_stays_a_value_with_a_warning_and_two_ticks_are_yes_and_no():
    document = read("option,value\nsize,S\nrack,✓\n,✗", "a.csv")
    assert domains(document) == {"size": ("S",), "rack": ("yes", "no")}
    assert "“S” is the only value of “size”" in warnings_of(document)


@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("✓", "x"), ("x", ""), ("TRUE", "FALSE")])
def test_a_rule_that_is_not_active_is_left_out(yes, no):
    document = read(f"rule,active\nmotor = city,{no}\nmotor = speed,{yes}", "a.csv", BIKE)
    assert texts(document) == ["motor = speed"]
    assert "not marked as active" in warnings_of(document)
