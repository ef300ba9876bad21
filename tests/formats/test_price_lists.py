"""Price lists: their columns, groups, sections and defaults."""

import pytest

from analysis import read_document
from analysis.formats.sheets.interview import Answers, Interview
from analysis.vocabulary import Default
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

YES_NO = ("yes", "no")
SHED = """\
Category,Option,Part no.,Price (£),Standard?,Notes
Roof,Felt,R1,incl.,Std,
,Sedum,R2,1800,,A living roof
Extras (pick up to 2),Deck,X1,850,,
,Skylight,X2,no charge,yes,
,Stove,X3,3400,,
"""
SHED_DOMAINS = {"Roof": ("Felt", "Sedum"), "Deck": YES_NO, "Skylight": YES_NO, "Stove": YES_NO}


def sections(document):
    return {
        name: [variable.name for variable in members]
        for name, members in document.vocabulary.sections.items()
    }


def prices(document, name):
    variable = document.vocabulary[name]
    return [variable.attributes_of(value).get("Price") for value in variable.values]


def previewed(content, vocabulary=None, **answers):
    interview = Interview({"": Answers(**answers)}, is_lenient=True)
    document = read_document(content.encode(), "a.csv", vocabulary, interview=interview)
    return document, interview.findings[""]


def test_a_price_list_gives_variables_ticks_defaults_and_bounds():
    document = read(SHED, "a.csv")
    roof = document.vocabulary["Roof"]
    assert domains(document) == SHED_DOMAINS
    assert sections(document) == {"Extras": ["Deck", "Skylight", "Stove"]}
    assert prices(document, "Roof") == [0, 1800]
    assert prices(document, "Skylight") == [0, None]
    assert roof.codes == {"Felt": "R1", "Sedum": "R2"}
    assert roof.value_descriptions == {"Sedum": "A living roof"}
    assert roof.defaults == (Default("Felt"),)
    assert document.vocabulary["Skylight"].defaults == (Default("yes"),)
    assert len(valid(document)) == 2 * 7
    assert [(rule.line, rule.topic) for rule in document.rules] == [(4, "number of Extras")]
    assert not document.warnings


def test_the_preview_has_each_group():
    _, finding = previewed(SHED)
    assert [
        (group.heading, group.name, group.pick, group.options, group.most) for group in finding.groups
    ] == [
        ("Roof", "Roof", "one", ["Felt", "Sedum"], None),
        ("Extras (pick up to 2)", "Extras", "any", ["Deck", "Skylight", "Stove"], 2),
    ]


def test_the_person_changes_picks_and_names():
    extras = "Extras (pick up to 2)"
    document, _ = previewed(
        SHED, groups={"Roof": "any", extras: "one"}, names={extras: "Gift", "Roof": "Covers"}
    )
    assert domains(document) == {"Felt": YES_NO, "Sedum": YES_NO, "Gift": ("Deck", "Skylight", "Stove")}
    assert sections(document) == {"Covers": ["Felt", "Sedum"]}
    assert not document.rules


@pytest.mark.parametrize(
    "content",
    [
        "Group,Item,Price,Pick\nRoof,Felt,0,one\n,Sedum,9,\nMore,Deck,1,any\n,Skylight,2,\n,Stove,3,",
        "Category,Option,Type\nRoof,Felt,Radio\nRoof,Sedum,Radio\n"
        "More,Deck,Checkbox\nMore,Skylight,Checkbox\nMore,Stove,Checkbox",
        "Feature,Option,Multiple?\nRoof,Felt,no\n,Sedum,\nMore,Deck,yes\n,Skylight,\n,Stove,",
        "Category,Option,Max. choices\nRoof,Felt,1\n,Sedum,\nMore,Deck,3\n,Skylight,\n,Stove,",
        "Option,Value\nRoof (select one),Felt\n,Sedum\nMore (multi),Deck\nMore,Skylight\nMore,Stove",
        "Category,Option,Price\nRoof,,\n,Felt,0\n,Sedum,9\nMore (pick any),,\n,Deck,1\n,Skylight,2\n,Stove,3",
        "Option,Price\nRoof:,\nFelt,0\nSedum,9\nMore (pick any),\nDeck,\nSkylight,2\nStove,3",
        "Ref,Description,Price\n,Roof,\nR1,Felt,0\nR2,Sedum,9\n,More - choose any,\n"
        "X1,Deck,1\nX2,Skylight,2\nX3,Stove,3",
        "Code,Option,Price\nRoof,,\nR1,Felt,0\nR2,Sedum,9\nMore (tick all that apply),,\n"
        "X1,Deck,1\nX2,Skylight,2\nX3,Stove,3",
    ],
    ids=short,
)
def test_layouts_of_one_product(content):
    document = read(content, "a.csv")
    assert domains(document) == SHED_DOMAINS
    assert sections(document) == {"More": ["Deck", "Skylight", "Stove"]}
    assert not document.rules
    assert not document.warnings


@pytest.mark.parametrize(
    "content",
    [
        "Section,Category,Option\nDesk,Top,Oak\n,,Ash\n,Legs,Steel\n,,Wood\nChair,Seat,Mesh\n,,Wool",
        "Category,Option,Value\nDesk,Top,Oak\n,,Ash\n,Legs,Steel\n,,Wood\nChair,Seat,Mesh\n,,Wool",
        "Category,Option\nDesk,\nTop,Oak\n,Ash\nLegs,Steel\n,Wood\nChair,\nSeat,Mesh\n,Wool",
        "Item,Price\nDesk:\nTop:\nOak,1\nAsh,2\nLegs:\nSteel,1\nWood,2\nChair:\nSeat:\nMesh,1\nWool,2",
    ],
    ids=short,
)
def test_headings_over_groups_are_sections(content):
    document, finding = previewed(content, names={"Chair": "Seating"})
    assert sections(document) == {"Desk": ["Top", "Legs"], "Seating": ["Seat"]}
    assert [group.options for group in finding.groups if group.pick is None] == [["Top", "Legs"], ["Seat"]]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Accessories,Lamp,\n,Hook,", "its name suggests otherwise"),
        ("Sides (pick 2 a side),Lamp,\n,Hook,", "its name suggests otherwise"),
        ("Inside,Lamp,Std\n,Hook,Std", "several are standard"),
        ("Comfort,Lamp,\n,Hook,", "its name may cover several"),
        ("Cabin,Lamp,\n,Hook,\nTop,Oak,Std\n,Ash,", "none of them is standard"),
        ("Cabin,Lamp,", "is the only option of “Cabin”"),
    ],
    ids=short,
)
def test_a_doubtful_group_is_not_pick_one_in_silence(rows, words):
    content = f"Category,Option,Standard\n{rows}"
    document = read(content, "a.csv")
    assert "Lamp" not in document.vocabulary
    assert words in warnings_of(document)
    assert domains(answered(content, "any"))["Lamp"] == YES_NO


def test_several_standard_extras_are_pick_any():
    document = read("Category,Option,Standard\nEquipment,Lamp,✓\n,Hook,✓\n,Bell,x", "a.csv")
    assert [bool(variable.defaults) for variable in document.vocabulary] == [True, True, False]
    assert "several standard options" in warnings_of(document)


def test_options_without_a_category_are_ticks_unless_the_person_says_otherwise():
    content = "Option,Price\nRed,0\nBlue,40"
    assert domains(read(content, "a.csv")) == {"Red": YES_NO, "Blue": YES_NO}
    assert "have no category" in warnings_of(read(content, "a.csv"))
    assert domains(answered(content, "one")) == {"Options": ("Red", "Blue")}


def test_a_row_that_may_be_a_heading_or_an_option_is_asked_about():
    content = "Category,Option,Price\nTop,Oak,400\n,Ash,300\n,ADD-ONS,\n,Lamp,40\n,Hook,5"
    doubts, document = asked(content)
    assert domains(document) == {"Top": ("Oak", "Ash"), "ADD-ONS": ("Lamp", "Hook")}
    _, document = asked(content, **{doubts[0].question.key: "option"})
    assert domains(document) == {"Top": ("Oak", "Ash", "ADD-ONS", "Lamp", "Hook")}


def test_options_that_would_share_a_name_get_their_groups_added():
    content = (
        "Category,Option\nRoof,Felt\n,Tin\nInside (pick any),Light\n,Roof\n,None\n"
        "Outside (pick any),Light\n,Bell"
    )
    first = read(content, "a.csv")
    assert list(domains(first)) == ["Roof", "Light (Inside)", "Roof (Inside)", "Light (Outside)", "Bell"]
    assert domains(read(content, "a.csv", first.vocabulary)) == domains(first)


def test_a_category_in_two_sections_is_two_groups_unless_the_person_says_otherwise():
    content = "Section,Category,Option\nDesk,Colour,Oak\n,,Ash\nChair,Colour,Red\n,,Blue"
    assert domains(read(content, "a.csv")) == {"Desk Colour": ("Oak", "Ash"), "Chair Colour": ("Red", "Blue")}
    assert domains(answered(content, "one")) == {"Colour": ("Oak", "Ash", "Red", "Blue")}


def test_a_sheet_without_categories_may_price_the_options_of_another():
    priced = [["Code", "Description", "Price"], ["R2", "Sedum", 5], ["X1", "Deck", 6]]
    book = workbook(Prices=priced, Options=[line.split(",")[:3] for line in SHED.splitlines()])
    document = read(saved(book), "a.xlsx")
    assert domains(document) == SHED_DOMAINS
    assert prices(document, "Roof") == [None, 5]
    assert not document.warnings


def test_one_code_in_two_groups_is_one_option_and_has_one_price():
    content = "Category,Option,Code,Price\nIn (pick any),Light,L1,5\nOut (pick any),Light,L1,"
    assert list(domains(read(content + "5", "a.csv"))) == ["Light"]
    assert "in row 2 too, with another code or amount" in refusal(content + "6", "a.csv").message


@pytest.mark.parametrize(
    ("rows", "each", "expected"),
    [
        ("Arms,0..2,45 each", 45, [0, 45, 90]),
        ("Arms,0..2,£45 per unit", 45, [0, 45, 90]),
        ("Arms,none,\n,1..2,45/arm", 45, [None, 45, 90]),
        ("Arms,1..2 m,45 per metre", 45, [45, 90]),
        ("Arms,1..2,45 each\n,3..4,40 each", None, [45, 90, 120, 160]),
        ("Arms,1..2,45", None, [45, 45]),
    ],
)
def test_an_amount_for_each_unit(rows, each, expected):
    document = read(f"Category,Option,Price\n{rows}", "a.csv")
    assert document.vocabulary["Arms"].each.get("Price") == each
    assert prices(document, "Arms") == expected
    assert not document.warnings


def test_a_heading_that_speaks_of_units_is_asked_about():
    content = "Category,Option,Unit price,Default\nArms,0..2,45,1"
    arms = read(content, "a.csv").vocabulary["Arms"]
    assert arms.each == {"Unit price": 45}
    assert arms.defaults == (Default("1"),)
    assert not answered(content, "once").vocabulary["Arms"].each


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Top,Oak,POA\n,Ash,5", "“POA” is no number"),
        ("Extras (pick any),Hook,5 each", "“5 each” counts once"),
        ("Extras (pick any),Hook,5,Only with Oak", "If it is a rule"),
    ],
)
def test_what_is_not_read_as_meant_gets_a_warning(rows, words):
    assert words in warnings_of(read(f"Category,Option,Price,Notes\n{rows}", "a.csv"))


@pytest.mark.parametrize(
    ("rows", "line", "words"),
    [
        ("Top,Oak,from 900,\n,Ash,5,", 2, "“from 900” is no number"),
        ("Arms,1..3,5 per kg,\nTop,Oak,1,", 2, "is no number"),
        ("Top (pick one),Oak,1,any\n,Ash,5,", 2, "“any” contradicts"),
        ("Top,Oak,1,one\n,Ash,5,some", 3, "does not say how many"),
        ("Sides (pick 3),Oak,1,\n,Ash,5,", 2, "too few options"),
    ],
)
def test_refusals(rows, line, words):
    problem = refusal(f"Category,Option,Price,Pick\n{rows}", "a.csv")
    assert problem.line == line
    assert words in problem.message


def test_a_column_standard_without_marks_is_read_as_before():
    document = read("Option,Value,Standard,Premium\nTop,oak,10,20\n,ash,5,8", "a.csv")
    assert document.vocabulary["Top"].attributes_of("oak") == {"Standard": 10, "Premium": 20}


def test_a_rule_may_name_a_variable_by_its_whole_heading():
    options = [["Option", "Value"], ["Top (select one)", "oak"], [None, "ash"]]
    book = workbook(Options=options, Rules=[["Rule"], ['"Top (select one)" = oak']])
    assert texts(read(saved(book), "a.xlsx")) == ['"Top (select one)" = oak']


def test_bounds_hold_for_a_group_that_goes_on_in_another_sheet():
    header = ["Category", "Option"]
    book = workbook(One=[header, ["Extras (max. 1)", "Deck"]], Two=[header, ["Extras", "Stove"]])
    assert texts(read(saved(book), "a.xlsx")) == ["atmost(1, Deck, Stove)"]


@pytest.mark.parametrize(
    ("header", "shop"),
    [
        ("Handle,Title,Option1 Name,Option1 Value,Variant Price", "Shopify"),
        ("Type,SKU,Name,Regular price,Attribute 1 name", "WooCommerce"),
        ("sku,store_view_code,attribute_set_code,name,price", "Magento"),
    ],
)
def test_a_shops_export_is_refused(header, shop):
    message = refusal(f"{header}\nmug,Mug,Size,Small,9", "a.csv").message
    assert f"an export from {shop}, which holds several products" in message


def test_numbers_in_values_are_written_so_that_rules_can_compare_them():
    document = read('variable,values\nSheet,"2,5 mm; 3 mm"\nLength,900 mm; 1 200 mm', "a.csv")
    assert domains(document) == {"Sheet": ("2.5 mm", "3 mm"), "Length": ("900 mm", "1200 mm")}
