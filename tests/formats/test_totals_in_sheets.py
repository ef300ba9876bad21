"""Totals and remarks under a list are no part of it."""

import pytest

from tests.formats.support import domains, read, refusal
from tests.support.logic import kb


@pytest.mark.parametrize(
    "footer",
    [
        "Total,,30",
        ",Total,30",
        "motor,Total,30",
        "motor,Subtotal,",
        "Total,2,",
        "Motor total,,30",
        ",All prices net,",
    ],
)
def test_a_total_or_a_remark_is_no_option(footer):
    document = read(f"option,value,price\nmotor,a,10\n,b,20\n{footer}", "a.csv")
    assert domains(document) == {"motor": ("a", "b")}
    assert [warning.line for warning in document.warnings] == [4]


def test_an_option_may_be_named_like_a_total_or_a_remark():
    text = "option,value,price\ncover,Total,50\n,Average,9\nTotal weight,low,1\nPrinted logo,yes,5"
    assert domains(read(text, "a.csv")) == {
        "cover": ("Total", "Average"),
        "Total weight": ("low",),
        "Printed logo": ("yes", "no"),
    }


@pytest.mark.parametrize("is_given", [False, True])
def test_a_table_with_nothing_but_a_total_is_refused(is_given):
    given = kb("variables\n top: oak, ash\n legs: 3, 4").vocabulary if is_given else None
    assert "There are no rows under this header" in refusal("top,legs\nTotal,3", "a.csv", given).message
