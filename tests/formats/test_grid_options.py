"""Which variables the rows and columns of an availability grid become, beside known ones."""

import pytest

from analysis.formats.sheets.interview import Pick
from tests.formats.grids import defaults_of, grid, interviewed, prices_by_model, sheet
from tests.formats.support import answered, domains, read, refusal, saved, short, texts, warnings_of, workbook
from tests.support.logic import kb

CAR = kb(
    """variables
 Trim: Base, Sport, Luxury
 Paint: Black, Red
 Wheels: Steel, Black
 Hitch: yes, no
  @attributes {code "H1"}
"""
).vocabulary
HEADER = "Option,Base,Sport"
SEATS = "Seats, front, with a frame of steel, a cover of cloth and an adjuster for"


def book(**sheets):
    rows = {name: [line.split(",") for line in text.splitlines()] for name, text in sheets.items()}
    return saved(workbook(**rows))


@pytest.mark.parametrize(
    ("header", "new_values"),
    [
        ("Option,base,SPORT", ()),
        ("Option / Version,Base,Sport", ()),
        ("Option,Base,Sport,GT", ("GT",)),
        ("Option,Base,Sport,GT,RS,Van", ("GT", "RS", "Van")),
        ("Option / Trim,Base,GT,RS", ("GT", "RS")),
    ],
)
def test_the_models_are_found_among_the_known_values_and_none_is_taken_away(header, new_values):
    document = grid(header, "Hitch,-" + ",O" * (header.count(",") - 1), given=CAR)
    assert domains(document)["Trim"] == ("Base", "Sport", "Luxury", *new_values)
    assert texts(document) == ["Hitch -> Trim != Base"]
    assert ("is a new value of “Trim”" in warnings_of(document)) == bool(new_values)


def test_models_that_two_variables_have_are_asked_about():
    given = kb("variables\n Front: Base, Sport\n Rear: Base, Sport").vocabulary
    text = sheet(HEADER, "Hitch,-,O")
    assert "could be values of “Front” or “Rear”" in refusal(text, "a.csv", given).message
    assert texts(answered(text, "Rear", given)) == ["Hitch -> Rear != Base"]


def test_a_row_names_a_known_choice_by_its_words_its_category_or_its_code():
    lines = [
        "Category,Code,Option,Base,Sport",
        ",,red,-,S",
        ",,Paint: Black,S,-",
        "Wheels,,Black,-,O",
        "Towing,h1,Tow bar,O,-",
    ]
    document = grid(*lines, given=CAR)
    assert domains(document) == {variable.name: variable.values for variable in CAR}
    assert texts(document) == [
        "Paint = Red -> Trim != Base",
        "Paint = Black -> Trim != Sport",
        "Wheels = Black -> Trim != Base",
        "Hitch -> Trim != Sport",
    ]
    assert defaults_of(document.vocabulary["Paint"]) == [("Red", "Sport"), ("Black", "Base")]
    assert "has no column for these models, and forbids nothing on them: “Luxury”" in warnings_of(document)
    assert ("Trim", "Luxury") not in document.options_by_sheet[""]


@pytest.mark.parametrize(
    ("rows", "answer", "rule"),
    [
        ("Black,-,O", "Wheels: Black", "Wheels = Black -> Trim != Base"),
        ("Calipers\nRed,-,O", "new", "Red -> Trim != Base"),
        ("Paint\nRed,O,O\nWax,-,O", "option", "Wax -> Trim != Base"),
        ("Paint\nRed,O,O\nBlue,-,O", "value", "Paint = Blue -> Trim != Base"),
        ("Hittch,-,O", "same", "Hitch -> Trim != Base"),
    ],
    ids=short,
)
def test_a_row_that_could_be_several_things_is_asked_about(rows, answer, rule):
    assert texts(answered(sheet(HEADER, rows), answer, CAR)) == [rule]


def test_a_heading_or_the_person_makes_a_group_pick_one():
    text = sheet(
        "Category,Option,Base,Sport",
        "Outside",
        "Roof (pick one),Flat,S,O",
        ",Tall,-,S",
        "Colour,Red,O,O",
        ",Blue,O,O",
        "Extras (pick up to 1),Hitch,O,O",
        ",Net,O,O",
    )
    document, finding = interviewed(
        text, groups={"Colour": "one"}, names={"Colour": "Paint", "Outside": "Body"}
    )
    assert texts(document) == ["Roof = Tall -> Model != Base", "atmost(1, Hitch, Net)"]
    assert [(group.name, group.pick, group.options) for group in finding.groups] == [
        ("Body", None, ["Roof", "Paint"]),
        ("Roof", Pick.ONE, ["Flat", "Tall"]),
        ("Paint", Pick.ONE, ["Red", "Blue"]),
        ("Extras", Pick.ANY, ["Hitch", "Net"]),
    ]
    assert defaults_of(document.vocabulary["Roof"]) == [("Flat", "Base"), ("Tall", "Sport")]


def test_known_yes_no_options_of_which_one_is_picked_stay_what_they_are():
    document = grid(HEADER, "Towing (pick one)", "Hitch,O,O", "Hook,O,O", given=CAR)
    assert texts(document) == ["exactly(1, Hitch, Hook)"]


def test_a_model_without_any_value_or_with_two_standard_ones_is_told():
    notices = warnings_of(grid(HEADER, "Roof (pick one)", "Flat,S,-", "Tall,S,-"))
    assert "“Sport” has no value of “Roof”, so it cannot be built" in notices
    assert "“Flat” and “Tall” are both standard on “Base”" in notices


def test_names_are_short_and_distinct_and_the_whole_text_is_the_description():
    rows = [
        ["Code", "Description", "Base", "Sport"],
        ["W1", "NEW!  Winter Package, includes a block heater, a heated seat and a scraper", "S", "O"],
        ["", f"{SEATS} the height", "S", "O"],
        ["", f"{SEATS} the lumbar support", "S", "O"],
        ["L1", "Lamp bar with a bracket and a cable, for the roof or the bumper, white", "O", "O"],
        ["L2", "Lamp bar with a bracket and a cable, for the roof or the bumper, amber", "O", "O"],
        ["M1", "Mats", "O", "O"],
        ["M2", "Mats", "O", "O"],
        ["-", "Model", "O", "O"],
        ["-", "Net", "O", "O"],
    ]
    document = read(saved(workbook(Grid=rows)), "a.xlsx")
    assert list(domains(document))[1:] == [
        "Winter Package (W1)",
        "Seats, front, with a frame of steel … height",
        "Seats, front, with a frame of steel … lumbar support",
        "Lamp bar with a bracket and a cable … white (L1)",
        "Lamp bar with a bracket and a cable … amber (L2)",
        "Mats (M1)",
        "Mats (M2)",
        "Model (option)",
        "Net",
    ]
    assert document.vocabulary["Winter Package (W1)"].description.endswith("and a scraper")
    assert domains(read(saved(workbook(Grid=rows)), "a.xlsx", document.vocabulary)) == domains(document)


def test_the_same_words_under_two_headings_are_two_options():
    text = sheet(HEADER, "Paint", "Black,O,-", "Wheels", "Black,-,O")
    document = read(text, "a.csv")
    assert texts(document) == ['"Black (Paint)" -> Model != Sport', '"Black (Wheels)" -> Model != Base']
    assert texts(read(text, "a.csv", document.vocabulary)) == texts(document)


def test_next_year_finds_an_option_by_its_code_or_its_reworded_description():
    first = grid("Code,Option,Base,Sport", "H1,Hitch,O,S", f',"{SEATS} the height",O,S')
    second = grid(
        "Code,Option,Base,Sport",
        "H1,Tow bar,O,S",
        f',"{SEATS} the depth",O,S',
        "H2,Hitch,O,S",
        given=first.vocabulary,
    )
    assert list(domains(second)) == [*domains(first), "Hitch (H2)"]
    assert second.vocabulary["Hitch"].description == "Tow bar"


def test_a_new_name_beside_a_known_code_is_offered_as_a_rename_but_a_long_description_is_not():
    _, finding = interviewed("Code,Option,Base,Sport\nH1,Tow bar,O,S", CAR)
    assert [(rename.variable, rename.to) for rename in finding.new_names] == [("Hitch", "Tow bar")]
    _, finding = interviewed(f'Code,Option,Base,Sport\nH1,"{SEATS}",O,S', CAR)
    assert finding.new_names == []


def test_a_description_without_a_code_is_one_option_under_any_subheading():
    document = grid(HEADER, "Standard", '"Seat, heated",-,S', "Further", '"NEW! Seat, heated",O,-')
    assert (list(domains(document)), texts(document)) == (["Model", "Seat, heated"], [])


def test_rows_of_one_option_that_disagree_are_told_and_forbid_nothing_that_one_allows():
    data = book(One="Code,Option,Base,Sport,GT\nH1,Hitch,-,-,S", Two="Option,Base,Sport,GT\nHitch,-,O,S")
    document = read(data, "a.xlsx")
    [rule] = document.rules
    assert (rule.text, rule.sheet, rule.topic) == ("Hitch -> Model != Base", "One", "availability of Hitch")
    assert "“Hitch” is also in row 2 of the sheet “One”, with another mark for “Sport”" in warnings_of(
        document
    )


def test_grids_with_other_models_or_another_variable_in_one_workbook():
    data = book(
        Cars="Option,Base,Sport\nHitch,-,O",
        Vans="Option,Van,Bus\nHitch,O,-",
        Engines="Option / Engine,petrol,diesel\nHitch,-,O",
        More=",Base,Van\nHitch,,x\nNet,x,",
        Table="Engine,Model\npetrol,Base\ndiesel,*",
    )
    document = read(data, "a.xlsx")
    assert [(rule.topic, rule.text) for rule in document.rules][:3] == [
        ("availability of Hitch", "Hitch -> Model not in {Base, Bus}"),
        ("availability of Hitch by Engine", "Hitch -> Engine != petrol"),
        ("availability of Net", "Net -> Model != Van"),
    ]
    assert document.rules[3].sheet == "Table"
    assert "read as further values of “Model”" in warnings_of(document)


def test_a_grid_adds_to_the_price_list_of_its_workbook():
    data = book(
        Grid="Category,Option,Studio,Lodge\nSize,small,S,O\n,large,O,S\nExtras,Skylight,O,S",
        Prices="Category,Option,Price (£),Standard?\nModel,Studio,8900,\n,Lodge,9900,\n"
        "Size,small,0,Std\n,large,2100,\nExtras (pick any),Skylight,780,",
    )
    _, size, skylight = read(data, "a.xlsx").vocabulary
    assert (skylight.attributes, prices_by_model(skylight)) == ({"Price": 780}, {"Lodge": 0})
    assert defaults_of(size) == [("large", "Lodge"), ("small", None)]
