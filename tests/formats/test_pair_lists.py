"""Pair lists: two columns of options, and one that says how they go together."""

import pytest

from analysis import read_document
from analysis.formats.sheets.interview import Answers, Interview, Kind, Settlement
from analysis.language.quantities import Attributes
from analysis.vocabulary import Choice
from tests.formats.support import (
    answered,
    asked,
    domains,
    read,
    refusal,
    saved,
    short,
    strike,
    texts,
    valid,
    warnings_of,
    workbook,
)

SHED = read(
    """variables
  Roof: Felt, Sedum, Tin
    @value Sedum {code "R2"}
  Walls: Cedar, Tin
  Heating: none, Stove, Radiator
  Deck: yes, no
    @attributes {code "X1"}
  Skylight: yes, no
  "Wash and wax": yes, no
""",
    "a.kb",
).vocabulary
HEADER = "Option;Relation;Other option\n"


def previewed(content, settled=None, **answers):
    interview = Interview({"": Answers(**answers)}, is_lenient=True, settled=settled or {})
    document = read_document(content.encode(), "a.csv", interview=interview)
    return document, interview


@pytest.mark.parametrize(
    "content",
    [
        "Option,Relation,Other option\nWinch,requires,Springs\nWinch,excludes,Sensors",
        "Rule,A,B\nRequires,Winch,Springs\nINCOMPATIBLE,Winch,Sensors",
        "Links,Rechts,Art\nWinch,Springs,needs\nSensors,Winch,not available with",
        "Target,Type,Source\nSprings,requires,Winch\nSensors,conflicts_with,Winch",
        "Winch,requires,Springs\nWinch,excludes,Sensors",
        "Our rules\nNo.,Feature,,Name\n1,Winch,requires,Springs\n2,,excludes,Sensors",
        "Option,Relation,Value\nSprings,is required by,Winch\nWinch,excludes,Sensors\nSprings,ok,Sensors",
        "Code A,Name A,Code B,Name B,Type\nW1,Winch,S1,Springs,requires\nW1,Winch,S2,Sensors,excludes",
        "Option,Requires,Excludes\nWinch,Springs,Sensors\nSprings,-,",
    ],
    ids=short,
)
def test_layouts_of_the_same_rules(content):
    document = read(content, "a.csv")
    chosen = {
        frozenset(name for name, value in values.items() if value == "yes") for values in valid(document)
    }
    expected = [[], ["Springs"], ["Sensors"], ["Springs", "Sensors"], ["Springs", "Winch"]]
    assert chosen == {frozenset(names) for names in expected}


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("sedum;requires;Cedar", "Roof = Sedum -> Walls = Cedar"),
        ("Roof: Tin;excludes;Tin walls", "not (Roof = Tin and Walls = Tin)"),
        ("X1;requires;Living roof (R2)", "Deck -> Roof = Sedum"),
        ("Deck;requires;Heating", "Deck -> Heating != none"),
        ("Deck;requires;Roof = Felt or Tin", "Deck -> Roof = Felt or Roof = Tin"),
        ("Deck;requires;Felt, Sedum", "Deck -> Roof = Felt or Roof = Sedum"),
        ("Deck;requires;Cedar, Stove and Skylight", "Deck -> Walls = Cedar and Heating = Stove and Skylight"),
        ("Deck;requires one of;Cedar, Skylight", "Deck -> Walls = Cedar or Skylight"),
        ("Deck;includes;Cedar, Skylight", "Deck -> Walls = Cedar and Skylight"),
        ("Deck, Skylight;excludes;Felt/Cedar", "not ((Deck or Skylight) and (Roof = Felt or Walls = Cedar))"),
        ("Deck + Skylight;requires;Cedar", "Deck and Skylight -> Walls = Cedar"),
        ("Deck, Skylight;included in;Cedar", "Walls = Cedar -> Deck and Skylight"),
        ("Deck;only together with;Wash and wax", 'Deck <-> "Wash and wax"'),
    ],
)
def test_known_options_in_a_cell(row, rule):
    document = read(HEADER + row, "a.csv", SHED)
    assert document.vocabulary is SHED
    assert valid(document) == valid(read(f"rules\n  {rule}", "a.kb", SHED))


def test_a_column_may_say_where_a_row_holds():
    content = (
        "Option,Relation,Other,Applies to\nDeck,requires,Skylight,Felt or Sedum\nDeck,excludes,Cedar,All"
    )
    rules = "rules\n  Roof != Tin -> (Deck -> Skylight)\n  Deck -> Walls != Cedar"
    assert valid(read(content, "a.csv", SHED)) == valid(read(rules, "a.kb", SHED))


def test_a_column_may_name_the_variable_of_each_value():
    content = "Group,Value,Relation,Group,Value\nRoof,Tin,requires,Walls,Tin"
    assert texts(read(content, "a.csv", SHED)) == ["Roof = Tin -> Walls = Tin"]


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("Deck;requires;Tin", 3, "could mean “Roof: Tin” or “Walls: Tin”"),
        ("Deck;requires;Roof: Slate", 3, "“Slate” is not a value of “Roof”"),
        ("Colour: red;requires;Deck", 1, "There is no variable “Colour”"),
        ("Deck;requires;Roof", 3, "Say which"),
        ("Deck;requires;Cedar, Skylight", 3, "all of these, or one of them"),
        ("Deck;requires;Felt and Sedum", 3, "No product has all"),
        ("Deck;requires;Felt or Cedar and Skylight", 3, "both “and” and “or”"),
        ("Deck;requires;Skylight, large", 3, "one option or several"),
        ("Deck;requires;no Skylight", 3, "more than the name of an option"),
        ("Deck;requires;Skylihgt", 3, "is not known, but “Skylight” is"),
        ("Deck;requires;deck", 3, "same option on both sides"),
        pytest.param("Deck;requires;" + "Felt or " * 200, 3, "more than 1,000 characters", id="long"),
        ("Deck;requires;", 3, "no second option"),
        ("Deck;goes after;Skylight", 2, "No relation is known by “goes after”"),
        ("Deck;;Skylight", 2, "No relation is known by a blank"),
    ],
)
def test_what_is_unclear_is_refused_by_its_cell(row, column, words):
    problem = refusal(HEADER + row, "a.csv", SHED)
    assert (problem.line, problem.column) == (2, column)
    assert words in problem.message


@pytest.mark.parametrize(
    ("row", "answer", "rule"),
    [
        ("Deck;goes after;Skylight", "required_by", "Skylight -> Deck"),
        ("Deck;requires;Skylihgt", "same", "Deck -> Skylight"),
        ("Deck;requires;Skylights", "new", "Deck -> Skylights"),
        ("Deck;requires;Wax", "same", 'Deck -> "Wash and wax"'),
        ("Deck;requires;Cedar, Skylight", "any", "Deck -> Walls = Cedar or Skylight"),
    ],
)
def test_the_person_answers(row, answer, rule):
    document = answered(HEADER + row, answer, SHED)
    assert valid(document) == valid(read(f"rules\n  {rule}", "a.kb", document.vocabulary))


def test_an_unknown_name_becomes_an_option_with_a_warning():
    document = read(HEADER + "Nuts and bolts;requires;Deck", "a.csv", SHED)
    assert domains(document)["Nuts and bolts"] == ("yes", "no")
    assert "“Nuts and bolts” is not known" in warnings_of(document)


def test_rules_have_their_note_sheet_and_topic_and_serve_other_sheets():
    pairs = [
        ["Option", "Relation", "Other option", "Why"],
        ["Winch", "requires", "Springs", "Weight"],
        ["Winch", "excludes", "Sensors"],
    ]
    book = workbook(Rules=[["Rule"], ["Springs or Winch"]], Pairs=pairs)
    strike(book["Pairs"], "B3")
    _, rule = read(saved(book), "a.xlsx").rules
    assert (rule.note, rule.sheet, rule.topic, rule.line) == (
        "Weight",
        "Pairs",
        "pair of Springs and Winch",
        2,
    )


@pytest.mark.parametrize(
    ("row", "answers", "total"),
    [
        (["Pack", "includes", "Mats, Net"], {}, 149),
        (["Mats, Net", "included in", "Pack"], {}, 149),
        (["Pack", "includes", "Mats, Net"], {"price of Pack": "added"}, 286),
        (["Pack", "requires", "Mats and Net"], {}, 286),
    ],
)
def test_what_a_package_includes_is_not_charged_again(row, answers, total):
    prices = [["Option", "Price"], ["Pack", 149], ["Mats", 100], ["Net", 37]]
    book = workbook(Prices=prices, Pairs=[["Option", "Relation", "Other option"], row])
    _, document = asked(saved(book), sheet="Pairs", **answers)
    attributes = document.vocabulary.derived(Attributes)
    chosen = dict.fromkeys(["Pack", "Mats", "Net"], "yes")
    assert sum(attributes.amount_of("Price", Choice(name, "yes"), chosen) for name in chosen) == total


def test_the_preview_lists_the_rows_and_a_turned_one_stays_turned():
    content = HEADER + "Winch;requires;Springs\nWinch;excludes;Sensors\nSprings;compatible;Sensors"
    _, interview = previewed(content)
    requires, excludes = interview.findings[""].sentences
    assert (requires.sentence, requires.turned) == ("Winch requires Springs", "Springs -> Winch")
    assert not excludes.turned

    document, interview = previewed(content, picks={"2": requires.turned}, fixes={"3": "Sensors needs Winch"})
    assert texts(document) == ["Springs -> Winch", "Sensors -> Winch"]
    settled = {words: Settlement(1, text) for words, text in interview.decided.items()}
    assert texts(previewed(content, settled)[0]) == texts(document)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (
            "Id,Rule,Type,Note\n1,Deck -> Skylight,requires,Light\n2,Deck -> Cedar,requires,Looks",
            Kind.RULE_LIST,
        ),
        ("Roof / Walls,Cedar,Tin\nFelt,compatible,incompatible\nSedum,incompatible,compatible", Kind.MATRIX),
        ("Option,Price,Requires\nBell,5,Deck\nHorn,6,", Kind.OPTION_LIST),
    ],
    ids=short,
)
def test_other_sheets_with_such_words_are_no_pair_lists(content, kind):
    interview = Interview(is_lenient=True)
    read_document(content.encode(), "a.csv", SHED, interview=interview)
    assert interview.findings[""].kind is kind


def test_one_question_serves_all_rows_with_a_relation():
    doubts, _ = asked(HEADER + "Winch;clashes;Springs\nSnorkel;Clashes;Sensors")
    assert [len(doubt.rows) for doubt in doubts] == [3]
