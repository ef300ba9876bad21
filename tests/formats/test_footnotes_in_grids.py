"""A grid's footnotes become rules on the models that their marks name, and never stop the file."""

import csv
import io

import pytest

from analysis import read_document
from analysis.formats.sheets.footnotes.splitting import footnotes_under_table, split_footnotes
from analysis.formats.sheets.grid import Row

HEADER = ["Code", "Option", "Base", "Sport", "Luxe"]
OTHERS = [["PK1", "Pack", "A", "A", "A"], ["RF2", "Roof", "A", "A", "--"], ["TB3", "Tow bar", "A", "A", "S"]]


def read(*rows):
    text = io.StringIO()
    csv.writer(text).writerows([HEADER, *OTHERS, *rows])
    return read_document(text.getvalue().encode(), "guide.csv")


def footnote_rules(document):
    return {rule.topic: rule.text for rule in document.rules if rule.topic.startswith("footnote")}


def warnings_of(document):
    return " ".join(warning.message for warning in document.warnings)


@pytest.mark.parametrize(
    ("cell", "description", "footnotes"),
    [
        ("Lamp\n1. Needs A.\n2. Needs\nB.", "Lamp", {"1": "Needs A.", "2": "Needs B."}),
        ("Lamp\n1. Needs A. 2. Needs B.", "Lamp", {"1": "Needs A.", "2": "Needs B."}),
        ("Lamp 1. Requires A.", "Lamp", {"1": "Requires A."}),
        ("Lamp\n(1) Needs A\n² Needs B\n* Needs C", "Lamp", {"1": "Needs A", "2": "Needs B", "*": "Needs C"}),
        ("Engine\n2.0 litres\n4 cylinders", "Engine\n2.0 litres\n4 cylinders", {}),
        ("Lamp\n1. Needs Kit 1. Not with B.", "Lamp", {"1": "Needs Kit 1. Not with B."}),
        ("1. Lamp", "1. Lamp", {}),
    ],
)
def test_a_cell_is_split_into_its_description_and_its_footnotes(cell, description, footnotes):
    assert split_footnotes(cell) == (description, footnotes)


def test_a_footnote_under_the_table_may_have_its_number_in_a_cell_of_its_own():
    rows = [Row(8, ["1", "Needs A"]), Row(9, ["", "† Needs B"]), Row(10, ["Prices without VAT"])]
    found = footnotes_under_table(rows)
    assert {number: footnote.text for number, footnote in found.items()} == {"1": "Needs A", "†": "Needs B"}


def test_each_sentence_holds_on_the_models_of_its_numbers():
    cell = "Lamp\n1. Requires (PK1) pack. Not available with RF2.\n2. Requires (PK1) pack."
    document = read(["LP4", cell, "A1", "A2", "--"])
    assert footnote_rules(document) == {
        "footnote of LP4: requires": "Lamp -> Pack",
        "footnote of LP4: excludes": "Model = Base -> not (Lamp and Roof)",
    }
    assert document.rules[-1].sentence == "Footnote of LP4 on Base: Not available with RF2."


def test_topics_stay_when_footnotes_are_renumbered_moved_and_changed():
    before = read(["LP4", "Lamp\n1. Requires PK1.\n2. Not available with RF2.", "A1", "A2", "A"])
    after = read(["LP4", "Lamp", "A7", "A1", "A1"], ["1. Requires TB3."], ["7. Not available with PK1."])
    assert footnote_rules(before).keys() == footnote_rules(after).keys()


def test_an_unread_sentence_and_a_remark_are_told_and_lose_no_other():
    cell = "Lamp\n1. Requires RF2 in Norway. See dealer. Not available with (ZZ9) winch or (PK1) pack."
    document = read(["LP4", cell, "A1", "A1", "A1"])
    assert list(footnote_rules(document).values()) == ["not (Lamp and Pack)"]
    assert document.vocabulary["Lamp"].description == "Requires RF2 in Norway. See dealer."
    assert all(words in warnings_of(document) for words in ("RF2 in Norway", "See dealer", "ZZ9"))


def test_numbers_that_do_not_match_are_told():
    document = read(["LP4", "Lamp\n1. Requires PK1.", "A2", "A", "A"])
    assert not footnote_rules(document)
    assert "No mark has the number of footnote 1" in warnings_of(document)
    assert "has the number 2, but there is no such footnote" in warnings_of(document)


def test_what_is_included_gives_way_to_what_replaces_it():
    lamp = ["LP4", "Lamp\n1. Included with PK1. Deleted when RF2 is ordered.", "A1", "A1", "A1"]
    laser = ["LS5", "Laser\n1. Replaces (LP4) lamp.", "A1", "A1", "A1"]
    rules = footnote_rules(read(lamp, laser))
    assert rules["footnote of LP4: is included with"] == "Pack -> Lamp or Roof or Laser"


def test_what_is_included_gives_way_to_an_option_whose_description_removes_it():
    lamp = ["LP4", "Lamp\n1. Included with PK1.", "A1", "A1", "A1"]
    without = ["LD0", "Lamp delete, removes (LP4) lamp, includes (TB3) tow bar", "A", "A", "A"]
    bar = ["TB3", "Tow bar\n1. Included with RF2.", "A1", "A1", "S"]
    rules = footnote_rules(read(lamp, without, bar))
    assert rules["footnote of LP4: is included with"].startswith('Pack -> Lamp or "Lamp delete')
    assert "delete" not in rules["footnote of TB3: is included with"]


def test_footnotes_that_need_what_the_file_lacks_share_one_warning():
    rows = [[f"XX{n}", f"Part {n}\n1. Requires (ZZ{n}) trim or PK1.", "A1", "A1", "A1"] for n in range(3)]
    [warning] = read(*rows).warnings
    assert "“XX0”, “XX1” and “XX2” are not read" in warning.message
    assert "“ZZ0”, “ZZ1” and “ZZ2”" in warning.message


def test_a_condition_of_a_deletion_is_not_taken_for_what_it_deletes():
    lamp = ["LP4", "Lamp\n1. Included and only available with PK1.", "A1", "A1", "A1"]
    laser = ["LS5", "Laser\n1. Deletes (LP4) lamp when ordered with (PK1) pack.", "A1", "A1", "A1"]
    horn = ["HN6", "Horn\n1. Included and only available with PK1.", "A1", "A1", "A1"]
    larger = ["PK7", "Large pack\n1. Replaces (PK1) pack.", "A1", "A1", "A1"]
    rules = footnote_rules(read(lamp, laser, horn, larger))
    assert rules["footnote of LP4: comes only with"] == "(Lamp -> Pack) and (Pack -> Lamp or Laser)"
    assert rules["footnote of HN6: comes only with"] == "Horn <-> Pack"


def test_many_footnotes_that_are_no_rules_give_few_warnings():
    rows = [[f"X{n}", f"Part {n}\n1. Ask agent {n}. Needs PK1 at sea.", "A1", "A", "A"] for n in range(1100)]
    document = read(*rows)
    assert len(document.warnings) < 35
    assert "1,075 more sentences" in warnings_of(document)
