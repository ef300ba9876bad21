from decimal import Decimal

import pytest

from analysis import InputError, read_document

TREE = "features\n\tBike\n\t\toptional\n\t\t\tA\n\t\t\tB\n\t\t\tC\n"


def uvl(text):
    return read_document(text.encode(), "model.uvl")


@pytest.mark.parametrize(
    ("constraint", "text"),
    [
        ("A | B & !C", "A or (B and not C)"),
        ("A <=> B => C | A", "A <-> (B -> C or A)"),
        ('!(A &\n"B") /* one */ => /* two\nlines */ C // end', "not (A and B) -> C"),
        ("A => B => C", "(A -> B) -> C"),
    ],
)
def test_constraints(constraint, text):
    assert [rule.text for rule in uvl(f"{TREE}constraints\n\t{constraint}").rules] == [text]


def test_a_chain_of_arrows_gets_a_warning():
    [warning] = uvl(f"{TREE}constraints\n\tA => B => C").warnings
    assert (warning.line, warning.column, "from the left" in warning.message) == (8, 9, True)


def test_names_attributes_and_groups_are_kept():
    document = uvl(
        """namespace Shop
include
    Boolean.group-cardinality
features
    Boolean Bike {abstract, Price 5, Box {Name 'a // b'}, description "Two wheels"}
        [1..*]
\t    it's {constraints [it's => "or", !"or"]}
            "or"
        alternative
            C
constraints
    C"""
    )
    bike = document.vocabulary["Bike"]
    assert (document.name, bike.description) == ("Shop", "Two wheels")
    assert bike.attributes == {"abstract": True, "Price": Decimal(5), "Box": {"Name": "a // b"}}
    assert [group.children for group in document.vocabulary.structure.groups] == [("it's", "or"), ("C",)]
    assert [rule.text for rule in document.rules] == ['"it\'s" -> "or"', 'not "or"', "C"]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("// To do", 1, "no features"),
        ("imports\n\tother\n" + TREE, 2, "Imports are among"),
        (TREE + "\t\t\tInteger D", 7, "Typed features"),
        (TREE + "\t\t\tD cardinality [0..2]", 7, "feature cardinality"),
        (TREE + "\t\t\t12B", 7, "needs double quotes"),
        (TREE + '\t\t\t"a.b"', 7, "cannot hold a dot"),
        (TREE + "\t\t\tA", 7, "already declared on line 4"),
        (TREE + "\t\t\t\tD", 7, "Expected a group under “C”"),
        (TREE + "\t\t[3..1]\n\t\t\tD", 7, "between 3 and 1"),
        (TREE + "\t\tor", 7, "has no features"),
        (TREE + "\t\t  D", 7, "indentation"),
        (TREE + "\tCar", 7, "one root"),
        (TREE + "constraints\n\tA => b", 8, "no feature “b”. Did you mean “B”?"),
        (TREE + "constraints\n\tsum(Price) > 3", 8, "no numeric attribute"),
        (TREE + "constraints\n\tA.Price == 3", 8, "no numeric attribute"),
        (TREE + "constraints\n\tA /* open\n\tB", 8, "never closed"),
        (TREE + "constraints\n\t" + " => ".join("A" * 500), 8, "200 deep"),
        (TREE + "constraints\nA => B", 8, "indented"),
    ],
    ids=lambda value: str(value)[-15:],
)
def test_refusals(text, line, words):
    with pytest.raises(InputError) as caught:
        uvl(text)
    [problem] = caught.value.problems
    assert words in problem.message
    assert problem.line == line
