"""A file that is only a part of the product, or someone else's, takes nothing from the earlier ones."""

import pytest

from analysis.merging.progress import silently
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.retirements import retirements_in
from community_kb.runtime.refusals import StaleError
from community_kb.transfer.import_plan import plan_into
from community_kb.transfer.importing import import_into
from community_kb.transfer.tasks import confirm_import, start_import
from tests.support.community import merged, refused
from tests.support.garden_rooms import PriceBook
from tests.support.importing import imported, offers, previewed

HEADER = "Category,Option,Code,Price\n"
ROOFS = "Roof,Felt,1,10\nRoof,Slate,2,20\n"
EXTRAS = "Extras (pick any),Stove,3,5\nExtras (pick any),Porch,4,6\n"
OTHERS = "Door,Timber,1,1\nDoor,Glass,2,2\nLights (pick any),Lamp,3,3\n"
GRID = "Code,Option / Model,Studio,Office,Lodge\nS1,Skylight,-,O,O\nW1,Washroom,-,-,O\nD1,Decking,O,O,O\n"


def workbook(name, text):
    book = PriceBook()
    book.sheets = {name: [line.split(",") for line in text.splitlines()]}
    return book


def sent_by_a_program(kb, user, text):
    job = start_import(user=user, target=kb, filename="sheet.csv", data=text.encode())
    if job.step == "preview":
        assert confirm_import(job).step == "done"
        merged(kb)
    return job.report


@pytest.mark.parametrize("filename", ["prices.csv", "prices.xlsx"])
def test_two_lists_with_one_name_and_the_same_codes_stay_apart(owner, filename):
    files = [HEADER + ROOFS + EXTRAS, HEADER + OTHERS]
    if filename.endswith("xlsx"):
        files = [workbook("Prices", text) for text in files]
    kb = imported(None, owner, files[0], filename)
    imported(kb, owner, files[1], filename)
    assert [variable.name for variable in vocabulary_of(kb)] == ["Roof", "Stove", "Porch", "Door", "Lamp"]
    assert [previewed(kb, owner, file, filename).report["options"] for file in files] == [None, None]


def test_two_departments_rules_stay_apart(owner):
    kb = imported(None, owner, HEADER + ROOFS + EXTRAS)
    engineering = workbook("Rules", "Rule\nStove requires Slate")
    imported(kb, owner, engineering, "engineering.xlsx")
    imported(kb, owner, workbook("Rules", "Rule\nPorch requires Stove"), "sales.xlsx")
    assert offers(previewed(kb, owner, engineering, "engineering.xlsx")) == {}
    reworded = workbook("Rules", "Rule\nSlate requires Stove")
    assert offers(previewed(kb, owner, reworded, "engineering 2027.xlsx")) == {1: "replace"}


def test_a_list_with_a_new_column_of_words_is_still_the_same_list(owner):
    kb = imported(None, owner, workbook("Prices", HEADER + ROOFS + EXTRAS), "old.xlsx")
    rows = (HEADER + ROOFS + EXTRAS).splitlines()[:-1]
    text = "".join(f"{row},Notes\n" for row in rows)
    imported(kb, owner, workbook("Prices", text), "new.xlsx")
    assert (list(retirements_in(kb)), kb.imported_sheets.count()) == ([("Porch", "yes")], 1)


def test_a_list_without_a_pick_one_group_says_nothing_of_it(owner):
    kb = imported(None, owner, HEADER + ROOFS + EXTRAS)
    imported(kb, owner, HEADER + EXTRAS.replace(",5", ",7"))
    assert (vocabulary_of(kb)["Stove"].attributes_of("yes")["Price"], retirements_in(kb)) == (7, {})


def test_a_grid_with_all_its_rows_is_no_excerpt_for_having_fewer_rules(owner):
    kb = imported(None, owner, GRID)
    assert offers(previewed(kb, owner, GRID.replace("-", "O"))) == {1: "reject", 2: "reject"}


def test_a_program_retires_only_values_of_the_variables_that_it_lists(owner):
    kb = imported(None, owner, HEADER + ROOFS + EXTRAS)
    report = sent_by_a_program(kb, owner, HEADER + "Roof,Felt,1,10\nExtras (pick any),Stove,3,5\n")
    assert list(retirements_in(kb)) == [("Roof", "Slate")]
    assert "stay until you retire them: “Porch = yes”" in str(report["warnings"])


def test_a_programs_grid_retires_and_renames_nothing(owner):
    kb = imported(None, owner, GRID)
    report = sent_by_a_program(
        kb, owner, "Code,Option / Model,Office,Lodge\nS1,Rooflight,O,O\nW1,Washroom,-,O\n"
    )
    assert [variable.name for variable in vocabulary_of(kb)] == ["Model", "Skylight", "Washroom", "Decking"]
    assert not retirements_in(kb)
    assert "“Model = Studio” and “Decking = yes”" in str(report["warnings"])


@pytest.mark.parametrize(("price", "problems"), [("11", "warnings"), ("1O", "errors")])
def test_a_program_is_told_of_remembered_answers(owner, price, problems):
    kb = imported(None, owner, HEADER + ROOFS, answers={"": {"names": {"Roof": "Cover"}}})
    report = sent_by_a_program(kb, owner, HEADER + ROOFS.replace("10", price))
    assert "The file is read with what was said for sheet.csv: the names." in str(report[problems])


def test_a_file_is_read_again_if_another_was_imported_while_it_was_read(owner):
    kb = imported(None, owner, HEADER + ROOFS + EXTRAS)
    plan = plan_into(kb, b"Rule\nStove requires Slate", "rules.csv", silently, contributor=None)
    imported(kb, owner, "Rule\nStove requires Slate", "rules.csv")
    with refused(kb, StaleError):
        import_into(importer=owner, kb=kb, plan=plan, filename="rules.csv")
