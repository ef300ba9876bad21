"""Rule lists, variable lists and variant tables, as text files."""

import pytest

from tests.formats.support import domains, read, refusal, short, texts
from tests.support.logic import kb, yes_no

CAR = kb(
    'variables\n type: city, limo\n "roof rack": yes, no\n litres: 1, 1.5, 4, 1000\n größe: S, M'
).vocabulary
RULE = 'type in {city, limo} -> "roof rack"'
QUOTED = '"type in {city, limo} -> ""roof rack"""'


@pytest.mark.parametrize(
    "text",
    [
        f"id,rule,votes\n4,{QUOTED},12\n",
        f"Rules\n\nExported;today\n;;\n ID ; Rule:;VOTES;;\n;;\n4.0;{RULE};12,0;;\n",
        f"votes\tother\trules\tid\n+12\tx\t{RULE}\t4",
        f"Rules,of today\nid,rule,votes\n4,{QUOTED},12",
        f"id|rule|votes\n4|{RULE}|12",
        f"sep=|\nid|rule|votes\n4|{RULE}|1.2E+01",
        f'"id" , "rule" , "votes"\n"4" , {QUOTED} , "12"\n"id" , "rule" , "votes"\n',
    ],
    ids=short,
)
def test_one_rule_list_saved_in_many_ways(text):
    document = read(text, "rules.csv", CAR)
    assert [(rule.label, rule.text, rule.votes) for rule in document.rules] == [("4", RULE, 12)]
    assert [it.message for it in document.warnings] == ["These columns are not read: “other”."] * (
        "other" in text
    )


def test_typed_rules_keep_their_commas_and_quotes():
    rules = [RULE, '"roof rack" | type = city', '"roof rack" -> not "roof rack"']
    assert texts(read("Rules\nrule\n" + "\n".join(rules), "rules.csv", CAR)) == rules


@pytest.mark.parametrize("header", ["rule", "Rules", "Our car\nrule", "Rules;2026\nrule"])
@pytest.mark.parametrize("rules", [["a | b | c", "true"], ["atmost(1, a, b, c)"], ["a", "true"]], ids=str)
def test_a_rule_is_never_taken_for_a_header_of_variables(header, rules):
    given = kb(yes_no(*"abc")).vocabulary
    assert texts(read("\n".join([header, *rules]), "a.csv", given)) == rules


def test_votes_set_the_order_as_numbers():
    votes = ["9", "10", "", "−1", "1 000", "10", "9,5"]
    document = read("rule;votes\n" + "".join(f"true;{vote}\n" for vote in votes), "a.csv", CAR)
    assert document.by_preference() == [4, 1, 5, 6, 0, 2, 3]


def test_statuses_keep_what_was_set_aside_from_coming_back():
    rows = ["true,Locked", "gone = old,rejected", "true,withdrawn", "true,waiting", "true,held", "true,core"]
    document = read("\n".join(["rule,status", *rows, "true,rejcted", ",core"]), "a.csv", CAR)
    assert [(rule.line, rule.locked, rule.approved) for rule in document.rules] == [
        (2, True, True),
        (5, False, False),
        (6, False, False),
        (7, False, True),
        (8, False, True),
    ]
    assert [warning.line for warning in document.warnings] == [3, 4, 8, 9]


def test_a_rule_that_lost_a_conflict_or_was_never_merged_is_not_approved():
    document = read("rule,status\ntrue,conflict\ntrue,pending\ntrue,redundant", "a.csv", CAR)
    assert [rule.approved for rule in document.rules] == [False, False, True]


def test_lines_are_counted_through_a_cell_of_several_and_every_bad_rule_is_named():
    text = 'note,rule\n"two\nlines",type = ctiy\n,true\n,type ='
    with pytest.raises(
        ValueError, match=r"^2:2: .*“city”\? \(In the rule, at character 8\.\)\n5:2: Expected"
    ):
        read(text, "a.csv", CAR)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ('"city, roof rack"', ("city", "roof rack")),
        ("city,limo,,", ("city", "limo")),
        ('"1,5; 2,0"', ("1.5", "2")),
        ('"1,2,3"', ("1", "2", "3")),
        ('"{-1..1, 5}"', ("-1", "0", "1", "5")),
        ('"a\nb"', ("a", "b")),
        ('"""a; b"", 27"", 29"""', ("a; b", '27"', '29"')),
        ("a\nx,b", ("a", "b")),
    ],
    ids=short,
)
def test_the_values_of_a_variable_list(cells, values):
    assert domains(read(f"Variable,Values\nx,{cells}", "a.csv")) == {"x": values}


def test_a_lone_comma_between_digits_gets_a_warning_where_it_may_be_decimal():
    document = read("variable;values\nx;1,5", "a.csv")
    assert (domains(document), [warning.line for warning in document.warnings]) == ({"x": ("1", "5")}, [2])


def test_a_variant_table_over_given_variables():
    document = read("Type\n\nTYPE;Roof Rack;litres\nCity;TRUE;1,5\n*;0;4.0\nlimo;no;1 000", "a.csv", CAR)
    assert texts(document) == [
        '(type, "roof rack", litres) in {(city, yes, 1.5), (*, no, 4), (limo, no, 1000)}'
    ]
    assert document.vocabulary is CAR


@pytest.mark.parametrize("title", ["", "Our cars, 2026\n", "Exported;today\n\n"])
def test_a_variant_table_alone_declares_its_variables(title):
    document = read(f"{title}type;litres;bell\ncity;1,5;Yes\nlimo;4.0;*\ncity;4;yes", "a.csv")
    assert domains(document) == {"type": ("city", "limo"), "litres": ("1.5", "4"), "bell": ("yes", "no")}
    assert texts(document) == ["(type, litres, bell) in {(city, 1.5, yes), (limo, 4, *), (city, 4, yes)}"]
    assert [warning.line for warning in document.warnings] == [title.count("\n") + 1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a;b\n1.125;x", "“1.125” is taken as a decimal"),
        ("variable;values\nx;1,200 | 0.5", "“1,200” is taken as 1200"),
        ("a,b\nRed,x\nred,x", "“Red” and “red” differ only in letter case"),
    ],
    ids=short,
)
def test_new_values_that_may_not_be_what_was_meant_get_a_warning(text, words):
    assert words in read(text, "a.csv").warnings[-1].message


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        ("rule\n#NAME?", CAR, "2:1: This cell shows the error “#NAME?”"),
        ("a,b\n1,#DIV/0!", None, "2:2: This cell shows the error"),
        ("type = city\ntype = limo", CAR, "1:1: No header was found"),
        ("id,rule\n1,type = city", None, "1:1: These rules need variables"),
        ("id,Regel\n1,type = city", None, "2:2: This looks like a rule"),
        ("id,Regel\n1,type = city", CAR, "1:1: There is no variable “id”. With no column “rule”"),
        ("rule,id,rule\ntrue,1,false", CAR, "1:3: Two columns are headed “rule”"),
        ("id,rule\n1,type in {city, limo}", CAR, "2:3: This row has more cells than the header"),
        ('rule,votes\n"type = city,1\ntrue,2', CAR, "2:1: This quotation mark is never closed"),
        ("rule;votes\ntrue;1.000", CAR, "2:2: The votes “1.000” could be 1000 or 1."),
        ("rule;votes\ntrue;many", CAR, "2:2: The votes must be a number"),
        ("variable;values\nx;1,5, 2,5", None, "2:2: The comma in “1,5” could be a decimal one"),
        ("variable;values\nx;a, b;c", None, "2:3: Put all values in one cell"),
        ("variable;values\nx;1..99999999999", None, "2:2: A variable can have at most 10,000"),
        ("variable;values\nx;a\ny;a\nx;b", None, "4:1: “x” is already declared on line 2"),
        ("variable;values\nx", None, "2:1: “x” needs at least one value"),
        ('variable;values\nx;"1,2\n3,4"', None, "2:2: The comma in “1,2” could be a decimal one"),
        (
            "variable;values\nx;a, b\n\nid;rule\n1;x = a",
            None,
            "4:1: Rules need a sheet or a file of their own",
        ),
        ("variable;values", None, "1:1: There are no variables"),
        ("type,litres", CAR, "1:1: There are no rows"),
        ("type,litres,grösze\ncity,1,S", CAR, "1:3: There is no variable “grösze”. Did you mean “größe”?"),
        ("type,litres\ncity,1\n,4", CAR, "3:1: This cell is empty. Write * for any value"),
        ("type,litres\nctiy,1", CAR, "2:1: “ctiy” is not a value of “type”. Did you mean “city”?"),
        ("type;litres\ncity;1,000", CAR, "2:2: “1,000” could mean “1” or “1000”"),
        ("a,,b\n1,2,3", None, "2:2: This cell's column has no variable"),
        ("a,b\n1,*", None, "1:2: “b” needs at least one value"),
    ],
    ids=short,
)
def test_refusals(text, given, message):
    assert str(refusal(text, "a.csv", given)).startswith(message)
