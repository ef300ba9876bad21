import pytest

from tests.formats.support import outline, read, refusal, short

TREE = """\
r: Bike (bike)
\t:m R&D (lab)
\t:m Frame
\t\t:g [1,1]
\t\t\t:m Steel (old) (hub-x)
\t\t\t: Other(o1)
\t\t\t\t:o Paint
\t:o Lights (l)
\t\t:g Kinds (g2) [2,*]
\t\t\t: Other (o2)
\t\t\t: Lamp (lamp)
"""


def model(tree=TREE, constraints=""):
    meta = '<meta><data name="description">For town</data></meta>'
    return (
        f'<feature_model name="Shop">{meta}<feature_tree>\n{tree}</feature_tree>'
        f"<constraints>\n{constraints}</constraints></feature_model>"
    )


@pytest.mark.parametrize("indent", ["\t", "  "])
def test_a_model_with_the_quirks_of_real_ones(indent):
    document = read(model(TREE.replace("\t", indent), "c1: ~hub-x or o2\n\nc1:Paint OR ~ lab\nl"), "m.splx")
    assert outline(document) == (
        "Bike <mandatory> R&D Frame <alternative> Steel (old) Other <optional> Paint "
        "<optional> Lights <[2..*]> Other (o2) Lamp"
    )
    assert [(rule.label, rule.text, rule.line) for rule in document.rules] == [
        ("c1", 'not "Steel (old)" or "Other (o2)"', 14),
        ("c1_2", 'Paint or not "R&D"', 16),
        ("", "Lights", 17),
    ]
    assert (document.name, document.description) == ("Shop", "For town")
    assert [warning.line for warning in document.warnings] == [11, 16]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (model(""), 1, "no features"),
        (model(":o A\n"), 2, "one root"),
        (model(":r A\n\t:r B\n"), 3, "one root"),
        (model(":r A\n:o B\n"), 3, "indentation"),
        (model(":r A\n\t\t:o B\n\t:o C\n"), 4, "indentation"),
        (model(":r A\n\t: B\n"), 3, "marked :m or :o"),
        (model(":r A\n\t:x B\n"), 3, "Expected :r"),
        (model(":r A\n\t:g\n\t\t: B\n"), 3, "with bounds"),
        (model(":r A\n\t:g [3,1]\n\t\t: B\n"), 3, "between 3 and 1"),
        (model(":r A\n\t:g [1,1]\n"), 3, "has no features"),
        (model(":r A (x)\n\t:o B (x)\n", "c: x"), 5, "Several features have the id “x”"),
        (model(constraints="c: ~lab or lmap"), 14, "Did you mean “lamp”?"),
        (model(constraints="c: lab and lamp"), 14, "one clause"),
    ],
    ids=short,
)
def test_refusals(text, line, words):
    problem = refusal(text, "m.sxfm")
    assert words in problem.message
    assert problem.line == line
