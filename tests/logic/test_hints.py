import pytest

from analysis import InputError
from analysis.formats.kb import read_variables
from analysis.language.parser import parse_rule

BIKES = read_variables(
    '"Frame size": S, M\ncolour: red, "matt black"\nwheel: 26, 27.5\ntype: city, cargo\nrack: yes, no'
).vocabulary


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        ("if Frame size = S then rack", 'if "Frame size" = S then rack'),
        ("colour = matt black and rack", 'colour = "matt black" and rack'),
        ("wheel = 27,5", "wheel = 27.5"),
        ("type = city or cargo", "type = city or type = cargo"),
        ("When rack then type = city", "if rack then type = city"),
        ("type = city -> no rack", "type = city -> not rack"),
    ],
)
def test_the_suggestion_mends_a_beginners_slip(typed, mended):
    with pytest.raises(InputError) as refused:
        parse_rule(typed, BIKES)
    [problem] = refused.value.problems
    start = problem.column - 1
    assert typed[:start] + problem.suggestion + typed[start + problem.length :] == mended


@pytest.mark.parametrize(
    ("line", "advice"), [("w: 26, 27,5", "“27,5”"), ("p: 1,500", "“1,500”"), ("g: 1-7", "1..7")]
)
def test_typed_values_that_could_be_misread_are_refused(line, advice):
    with pytest.raises(InputError, match=f"^2:1: .*{advice}"):
        read_variables(f"a: yes, no\n{line}")


def test_typed_values_that_are_plain_are_not():
    vocabulary = read_variables('a: 1,2,3\nb: "1,5", 2\nc: "1-7"\nd: 1-7, 8-9').vocabulary
    assert [len(variable.values) for variable in vocabulary] == [3, 2, 1, 2]
