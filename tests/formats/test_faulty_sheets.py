"""For the browser, a workbook is read without its faulty sheets. Anyone else is refused."""

import pytest

from analysis import InputError, read_document
from analysis.formats.sheets.interview import Answers, Fault, Interview
from tests.formats.support import domains, read, refusal, saved, texts, workbook

FRAMES = [["Option", "Value", "Price (EUR)"], ["Frame", "steel", 100], [None, "carbon", 900]]
SEATS = [["Option", "Value"], ["Seat", "hard"], [None, "soft"]]
BROKEN_SEATS = [*SEATS, [None, "soft"]]
PAIRS = [["Frame / Seat", "hard", "soft"], ["steel", "x", "x"], ["carbon", "x", None]]
RULES = [["Rule"], ["total(price) <= 500"], ["steel requires soft"]]


def leniently(given=None, answers=None, **sheets):
    interview = Interview(answers or {}, is_lenient=True)
    document = read_document(saved(workbook(**sheets)), "bike.xlsx", given, interview=interview)
    return document, interview.findings


def test_a_faulty_sheet_is_set_aside_with_its_cell_and_what_needs_it():
    sheets = {"Seats": BROKEN_SEATS, "Frames": FRAMES, "Pairs": PAIRS, "Rules": RULES}
    document, findings = leniently(**sheets)
    assert domains(document) == {"Frame": ("steel", "carbon")}
    assert texts(document) == ["total(price) <= 500"]
    assert document.left_out_sheets == ("Seats", "Pairs")
    assert list(findings) == list(sheets)
    assert findings["Seats"].faults == [Fault("B4", "“Seat” has “soft” already, in row 3.")]
    line, cells = findings["Seats"].faulty_cells.rows[-1]
    assert (line, [cell.is_in_doubt for cell in cells]) == (4, [False, True])
    assert findings["Pairs"].needs == "Seats"
    assert [row.text for row in findings["Rules"].unread] == ["steel requires soft"]
    assert "cell B4" in refusal(saved(workbook(**sheets)), "bike.xlsx").message


def test_a_table_is_read_without_a_faulty_list_if_its_options_are_known_already():
    given = read(saved(workbook(Seats=SEATS, Frames=FRAMES)), "bike.xlsx").vocabulary
    document, _ = leniently(given, Seats=BROKEN_SEATS, Pairs=PAIRS)
    assert (len(document.rules), document.left_out_sheets) == (1, ("Seats",))


def test_nothing_is_kept_of_a_sheet_that_fails_halfway():
    rules = [
        ["Rule", "Votes"],
        ["steel requires soft", 1],
        ["Ask the dealer", 1],
        ["carbon requires hard", "?"],
    ]
    document, findings = leniently(Seats=SEATS, Frames=FRAMES, Rules=rules)
    assert (document.rules, document.left_out_sheets) == ((), ("Rules",))
    assert (findings["Rules"].unread, findings["Rules"].sentences) == ([], [])


def test_a_workbook_with_no_sound_sheet_is_refused_with_the_first_fault():
    with pytest.raises(InputError, match="cell B4"):
        leniently(Cover=[["Made by", "Sales"], ["Year", 2026]], Seats=BROKEN_SEATS, Rules=RULES)


@pytest.mark.parametrize(
    ("extra", "answers", "left_out"),
    [
        ([["Made by", "Sales"], ["Year", 2026]], {}, ()),
        ([["Merkmal", "Wert"], ["Sitz", "Soft"]], {}, ("Extra",)),
        (SEATS, {"Extra": Answers(kind="left_out")}, ("Extra",)),
    ],
)
def test_an_unread_sheet_counts_as_missing_if_it_may_hold_a_part_of_the_product(extra, answers, left_out):
    given = read(saved(workbook(Seats=SEATS)), "bike.xlsx").vocabulary
    document, _ = leniently(given, answers, Frames=FRAMES, Extra=extra)
    assert document.left_out_sheets == left_out
