"""How an availability grid is recognized, and how its header, columns and rows are found."""

from contextlib import suppress

import pytest

from analysis import InputError, read_document
from analysis.formats.sheets.interview import Interview, Kind
from tests.formats.grids import grid, interviewed, sheet
from tests.formats.support import (
    answered,
    domains,
    read,
    refusal,
    saved,
    short,
    strike,
    texts,
    warnings_of,
    workbook,
)
from tests.support.logic import kb

CAR = kb("variables\n Trim: Base, Sport\n Engine: petrol, diesel\n Hitch: yes, no\n Net: yes, no").vocabulary
BODIES = ("Coupe Base", "Coupe Sport", "Roadster Base")


def kind_of(text, given):
    interview = Interview(is_lenient=True)
    with suppress(InputError):
        read_document(text.encode(), "a.csv", given, interview=interview)
    return interview.findings[""].kind


@pytest.mark.parametrize(
    ("text", "given", "kind"),
    [
        ("Equipment,Base,Sport\nHitch,yes,no\nNet,yes,yes", None, Kind.AVAILABILITY_GRID),
        (",Base,Sport\nHitch,S,O\nNet,S,-", None, Kind.AVAILABILITY_GRID),
        ("Item / Model,Base,Sport\nHitch,S,O\nNet,-,O", None, Kind.AVAILABILITY_GRID),
        ("Category / Model,Base,Sport\nA,€250,€100\nB,-,€250", None, Kind.MATRIX),
        ("Description / Size,Small,Large\nShort,x,\nLong,x,x", None, Kind.MATRIX),
        ("Top,Feature,Hitch,Net\noak,Plus,no,no\nash,Plus,no,yes\noak,Eco,yes,no", None, Kind.VARIANT_TABLE),
        ("Feature,Name,Description\nDescription,Short,Few words\nTrim,Standard,More", None, Kind.OPTION_LIST),
        ("Cover,Bronze,Gold\nDental,-,Included\nOptical,Optional,Included", None, Kind.AVAILABILITY_GRID),
        (",Base,Sport\nHitch,x,\nNet,x,x", CAR, Kind.AVAILABILITY_GRID),
        ("Trim,Base,Sport\nHitch,x,\nNet,x,x", CAR, Kind.AVAILABILITY_GRID),
        ("Option / Trim,Base\nHitch,O\nNet,-", None, Kind.AVAILABILITY_GRID),
        ("Option,S,M,L\nHood,x,x,\nZip,,x,x", None, Kind.AVAILABILITY_GRID),
        ("Category,Option,Base,Sport\nExtras,Hitch,100,80", CAR, Kind.AVAILABILITY_GRID),
        ("Description:,Spring\nOption,Base,Sport\nHitch,S,O\nNet,S,-", None, Kind.AVAILABILITY_GRID),
        ("Engine / Trim,Base,Sport\npetrol,S,O\ndiesel,-,S", None, Kind.MATRIX),
        (",Base,Sport\npetrol,S,O\ndiesel,-,S", CAR, Kind.MATRIX),
        (",Base,Sport\npetrol,x,x\ndiesel,,x", None, Kind.MATRIX),
        ("Trim,Hitch,Net\nBase,x,\nSport,x,x", CAR, Kind.VARIANT_TABLE),
        ("Base,Sport,GT\n-,S,S\nO,S,O\nO,O,-", None, Kind.VARIANT_TABLE),
        ("Model,Hitch,Net\nBase,S,O\nSport,S,-", None, Kind.VARIANT_TABLE),
        ("SKU,Name,Wifi,Radio\nA1,Ant,yes,no\nB1,Bee,yes,yes", None, Kind.VARIANT_TABLE),
        ("Description,Base,Sport\nWheelbase,107.2,107.2\nLength,182.3,184", None, Kind.VARIANT_TABLE),
        ("Order,Name,Hitch,Net\n1,Ant,x,\n2,Bee,x,x", CAR, Kind.VARIANT_TABLE),
        ("Category,Option,Retail,Dealer\nRoof,Flat,100,80\n,Tall,incl.,-", None, Kind.OPTION_LIST),
        ("Category,Option,Price (EUR),Weight (kg)\nRoof,Flat,100,80\n,Tall,incl.,-", None, Kind.OPTION_LIST),
        ("Category,Option,Standard?,In stock\nRoof,Flat,S,x\n,Tall,O,x", None, Kind.OPTION_LIST),
        (
            "category,option,price_adjustment,active,sort_order\nRoof,Flat,5,TRUE,2\n,Tall,9,FALSE,3",
            None,
            Kind.OPTION_LIST,
        ),
        (
            "Category,Option,Part no.,Price,Weight\nExtras,Lamp,A1,690,3\n,Net,A2,45,1\n,Mat,A3,20,2",
            None,
            Kind.OPTION_LIST,
        ),
        ("Option,Value,Web,Shop\nTop,oak,x,x\n,ash,x,", None, Kind.OPTION_LIST),
    ],
    ids=short,
)
def test_a_grid_is_told_from_the_sheets_that_look_like_one(text, given, kind):
    assert kind_of(text, given) is kind


def test_a_sheet_that_may_be_something_else_is_asked_about():
    text = "Code,Description,Base,Sport\nH1,Hitch,x,-\nN1,Net,x,x"
    assert "is read as options down the side" in warnings_of(read(text, "a.csv"))
    assert warnings_of(answered(text, "grid")) == ""
    assert "Code" in answered(text, "other").vocabulary


def test_a_matrix_with_options_across_the_top_is_not_read_in_silence():
    assert "put the options down the side" in warnings_of(
        grid("Trim / Option,Hitch,Net", "Base,x,", "GT,x,x")
    )


def test_the_person_chooses_the_kind_the_header_and_the_roles():
    text = sheet("a,b,c,d,e,f", "Ours,What,Tariff,One,Two,Three", "H1,Hitch,650,x,,x")
    roles = ["code", "option", "price", "model", "model", ""]
    document, finding = interviewed(
        text, kind="availability_grid", header_line=2, roles=roles, model_variable="Size"
    )
    assert texts(document) == ["Hitch -> Size != Two"]
    assert document.vocabulary["Hitch"].attributes == {"code": "H1", "price": 650}
    assert (finding.model_variable, finding.models) == ("Size", ["One", "Two"])


@pytest.mark.parametrize(
    ("header", "roles"),
    [
        ("Orderable RPO Code,Ref. Only RPO Code,Description", ["code", "second code", "option"]),
        ("Part no.,Feature,Description", ["code", "option", "description"]),
        ("Option,Group,Description", ["code", "category", "option"]),
        (",,Equipment", ["code", "category", "option"]),
    ],
)
def test_the_roles_of_the_columns_on_the_left(header, roles):
    _, finding = interviewed(sheet(f"{header},Base,Sport,Notes", "H1,Towing,Hitch,S,O,", "N2,Cargo,Net,-,O,"))
    assert finding.roles == [*roles, "model", "model", "note"]


@pytest.mark.parametrize(
    "header",
    [
        ",Coupe,,Roadster\nOption,Base,Sport,Base",
        "Option,Coupe,,Roadster\n,Base,Sport,Base",
        "Body,Coupe,,Roadster\nTrim,Base,Sport,Base",
        ",Models,,\n,Coupe,Coupe,Roadster\nOption,Base,Sport*,Base",
        'Price book,2027,draft\nOption,"Coupe\nBase","Coupe\nSport","Roadster\nBase"',
    ],
    ids=short,
)
def test_a_header_of_several_rows_also_when_it_comes_again(header):
    repeat = header.removeprefix("Price book,2027,draft\n")
    document = grid(header, "Hitch,S,O,-", "Belts,S,S,S", repeat, "Net,-,O,O")
    assert domains(document)["Model"] == BODIES
    assert texts(document) == ['Hitch -> Model != "Roadster Base"', 'Net -> Model != "Coupe Base"']


def test_merged_headings_subheadings_and_marks():
    rows = [
        ["Option", "Coupe", None, "Roadster"],
        [None, "Base", "Sport", "Base"],
        ["Towing"],
        ["Hitch", "O", None, "-"],
    ]
    book = workbook(Grid=rows)
    for area in ("A1:A2", "B1:C1", "A3:D3", "B4:C4"):
        book["Grid"].merge_cells(area)
    document = read(saved(book), "a.xlsx")
    assert domains(document)["Model"] == BODIES
    assert texts(document) == ['Hitch -> Model != "Roadster Base"']
    assert (document.vocabulary["Hitch"].section, document.warnings) == ("Towing", ())


@pytest.mark.parametrize("row", ["Accessories,O,-", "Options,Base,Sport"])
def test_a_word_such_as_options_further_down_is_no_header(row):
    document = grid("Outside,Base,Sport", "Hitch,S,O", "Rails,S,S", row, "Net,-,O")
    assert {"Hitch", "Rails", "Net"} < set(domains(document))


def test_a_header_that_comes_again_may_have_a_subheading_in_its_corner():
    document = grid("Outside,Base,Sport", "Hitch,S,O", "Rails,S,S", "Inside,Base,Sport", "Net,-,O")
    assert [variable.section for variable in document.vocabulary] == ["", "Outside", "Outside", "Inside"]


@pytest.mark.parametrize("name", ["Key", "S", "• Standard mats", "Seat: optional cover", "1", "Total care"])
@pytest.mark.parametrize("marks", ["A1,--", "€40,-"])
def test_an_option_is_not_taken_for_a_legend_a_footnote_or_a_total(name, marks):
    document = grid("Option,Base,Sport", "Hitch,S,S", f"{name},{marks}")
    assert name in document.vocabulary
    assert len(document.rules) == 1


def test_totals_and_remarks_are_left_out_with_a_notice():
    document = grid("Option,Base,Sport", "Hitch,S,-", "Total,1,0", "Subject to change")
    assert list(domains(document)) == ["Model", "Hitch"]
    assert len(document.warnings) == 2


def test_among_blanks_a_text_alone_may_be_a_heading_or_an_option():
    text = sheet("Option,Base,Sport", "Hitch,x,", "Hood,,", "Net,x,x")
    assert "“Hood” has no marks, and is read as a heading" in warnings_of(read(text, "a.csv"))
    assert "Hood -> Model not in {Base, Sport}" in texts(answered(text, "option"))


def test_footnotes_under_each_part_of_a_grid_and_in_a_column_of_notes():
    document = grid(
        "Option,Base,Sport,Notes",
        "1. Outside",
        "Hitch,O1,O1,",
        "1. Requires Net.",
        "2. Inside",
        "Net,O,O,Requires Mats",
        "Mats,O,O*,",
        "Hood,O1,O1,",
        "1. Requires Mats.",
        "* = Not available with Hitch",
    )
    assert texts(document) == [
        "Hitch -> Net",
        "Net -> Mats",
        "Model = Sport -> not (Mats and Hitch)",
        "Hood -> Mats",
    ]
    assert list(document.vocabulary.sections) == ["1. Outside", "2. Inside"]


def test_a_row_that_is_struck_out_is_cancelled():
    book = workbook(Grid=[["Option", "Base", "Sport"], ["Hitch", "S", "-"], ["Net", "-", "O"]])
    strike(book["Grid"], "A2")
    assert texts(read(saved(book), "a.xlsx")) == ["Net -> Model != Base"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Option,Base,Sport\n,S,O\n,O,-", "This row has marks, but names no option"),
        ("Option,Base,Base\nHitch,S,O", "“Base” heads two columns"),
        ("Option,Base,Sport\nHitch,S,O\nNet,O,O\n,O,-", "This row has marks, but names no option"),
        ("Option,Base,Sport\nHitch,S,O\nOption,Sport,GT\nNet,O,-", "A header with other models begins here"),
        ("Option,Base,Sport\nHitch,S,O\nNet,O,O\nSeat, heated,O,-", "more cells than the header"),
    ],
    ids=short,
)
def test_a_broken_layout_is_refused(text, words):
    assert words in refusal(text, "a.csv").message
