from decimal import Decimal

import pytest

from analysis.formats.sheets.interview import Pick
from analysis.vocabulary import Variable, Vocabulary
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.group_plans import WantedGroup, plan_group
from community_kb.variables.pasted_options import read_options

PRODUCT = Vocabulary([Variable("Lamp", attributes={"RRP": Decimal(5), "Code": "L"})], units={"RRP": "EUR"})


def planned(pasted, pick=Pick.ANY, **bounds):
    return plan_group(PRODUCT, WantedGroup("Extras", pick, read_options(pasted), **bounds))


def test_lines_are_read_as_a_spreadsheet_gives_them():
    plan = planned('Hook; large\t9,50 €\t007\r\n\r\n"27"" arm"\t1.200\r\nMat\tincluded\t\t\r\nBin\t-\tL\r\n')
    assert {variable.name: variable.attributes for variable in plan.vocabulary.sections["Extras"]} == {
        "Hook; large": {"RRP": Decimal("9.5"), "Code": "007"},
        '27" arm': {"RRP": 1200},
        "Mat": {"RRP": 0},
        "Bin": {"Code": "L"},
    }
    assert plan.warnings == ["“L” is also the code of Lamp."]


def test_pick_one_gives_a_variable_and_a_comma_parts_nothing():
    variable = planned("Oak, oiled; 120\nAsh", Pick.ONE, section="Top").vocabulary["Extras"]
    assert (variable.values, variable.section) == (("Oak, oiled", "Ash"), "Top")
    assert variable.value_attributes == {"Oak, oiled": {"RRP": 120}}


@pytest.mark.parametrize(
    ("pasted", "options", "reason"),
    [
        ("Option\tPrice (EUR)\nHook\t5", {}, "Line 1 is a heading"),
        ("Hook\t5\n\nMat\tMT1\t40", {}, "Line 3: “MT1” is no price"),
        ("Hook\t1,200", {}, "Line 1: The price, “1,200”, can be read in two ways"),
        ("Hook\t$5", {}, "must be written in EUR"),
        ("Hook\t5\tH\tblack", {}, "Line 1 has a cell too many: “black”"),
        ("Hook\t5\nMat; 40; M", {}, "Line 2 has semicolons where other lines have tabs"),
        ("\t5", {}, "Line 1 has no name"),
        ("Hook\nMat\nHook", {}, "Line 3 has the name “Hook”, as line 1 has"),
        ("Hook;;H\nMat;;H", {}, "Line 2 has the code “H”"),
        ("Lamp", {}, "Line 1: There is already a variable “Lamp”"),
        (" \n", {}, "at least one option"),
        ("Hook\nMat", {"least": 3}, "more than the number of options"),
        ("Hook\nMat", {"least": 2, "most": 1}, "must be at least 2"),
        ("Hook\nMat", {"pick": Pick.ONE, "most": 1}, "Bounds are for"),
    ],
)
def test_nothing_is_guessed(pasted, options, reason):
    with pytest.raises(InvalidError) as refusal:
        planned(pasted, **options)
    assert reason in str(refusal.value)
