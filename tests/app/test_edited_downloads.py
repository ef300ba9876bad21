"""A download that comes back edited: each edit comes in, is named as left out, or is refused."""

import io

import openpyxl
import pytest

from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.jobs import advance
from community_kb.transfer.tasks import confirm_import, start_import
from tests.support.community import kb_from, merged, unchanged

DESK = """@unit price "EUR"
variables
  top: oak, "rider's glass"
    @value oak "Oiled" {price 400, "net.weight" 20}
    @value "rider's glass" {price 300}
  legs: 3, 4, 6
  length: "1 m", "2 m"
  width: "80 cm", "120 cm"
  drawer: yes, no
    @attributes {price 80}
  lamp: yes, no
rules
  lamp -> total(price) <= 70 * legs + 100
  drawer -> length + 0 < 2
  drawer -> width + 0 > 100
"""
BIKE = """variables
  size: s, l
    @value l {price 20}
structure
  Bike
    optional
      Light
        @attributes {price 30}
        optional
          Dynamo
            @attributes {price 45}
"""


def preview(user, kb, filename, data):
    job = start_import(user=user, target=kb, filename=filename, data=data)
    advance(job.id)
    job.refresh_from_db()
    return job


def edited(user, kb, key, old, new):
    file = DownloadRequest(kb, key, all_rules=True).file
    assert old.encode() in file.data
    return preview(user, kb, file.filename, file.data.replace(old.encode(), new.encode(), 1))


def with_constraint(user, kb, constraint):
    data = DownloadRequest(kb, "uvl", all_rules=True).file.data
    heading = b"" if b"\nconstraints" in data else b"constraints\n"
    return preview(user, kb, "desk.uvl", data + heading + f"\t{constraint}\n".encode())


def said(job, what="warnings"):
    return " ".join(problem["message"] for problem in job.report[what])


@pytest.mark.parametrize(
    ("text", "constraint", "rule"),
    [
        (DESK, "sum(price) <= 450", "total(price) <= 450"),
        (
            DESK,
            "top_oak => sum(price, top) + drawer.price < 450",
            "top = oak -> price(top) + price(drawer) < 450",
        ),
        (DESK, "sum(net_weight) < 5 * sum(number, legs)", "total(net.weight) < 5 * legs"),
        (DESK, "sum(number, length) > sum(number, width)", "100 * length > width"),
        (BIKE, "sum(price, Light) + Light.price < 100", "total(price, Light) + price(Light) < 100"),
        (BIKE, "size_l => sum(price, Bike) < 90", "size = l -> total(price) < 90"),
    ],
)
def test_a_sum_added_to_uvl_comes_in(owner, text, constraint, rule):
    kb = kb_from(text, owner)
    before = kb.rules.count()
    job = confirm_import(with_constraint(owner, kb, constraint))
    assert job.step == "done"
    assert [it.text for it in kb.rules.filter(number__gt=before)] == [rule]
    assert merged(kb).up_to_date


@pytest.mark.parametrize(
    ("text", "constraint", "words"),
    [
        (DESK, "top_oak.price < 450", "cannot add up the price of “top_oak”"),
        (DESK, "sum(number) < 9", "cannot add up the number."),
        (DESK, "sum(number, length) + sum(number, width) < 300", "is in m and “width” in cm"),
        (
            "variables\n a: yes, no\n  @value yes {price 2}\n  @value no {price 1}",
            "sum(price) < 2",
            "differently",
        ),
    ],
)
def test_a_sum_that_would_mean_something_else_here_is_refused_at_its_line(owner, text, constraint, words):
    [error] = with_constraint(owner, kb_from(text, owner), constraint).report["errors"]
    assert words in error["message"]
    assert error["line"] > 1


@pytest.mark.parametrize(
    ("key", "old", "new", "words"),
    [
        ("uvl", "price 400", "price 420", "price of top = oak: from 400 to 420"),
        ("uvl", "{price 80}", "", "price of drawer = yes: from 80 to none"),
        ("uvl", "\tlamp\n", "\tlamp {price 25}\n", "price of lamp = yes: from none to 25"),
        ("uvl", "net_weight 20", "net_weight 22", "net.weight of top = oak: from 20 to 22"),
        ("uvl", "Oiled", "Waxed", "description of top = oak"),
        ("uvl", "\ttop\n", "\ttop {height 5}\n", "so their attributes are left out: “top”"),
        ("featureide", 'value="400"', 'value="420"', "price of top = oak: from 400 to 420"),
        ("featureide", "Oiled", "Waxed", "description of top = oak"),
        ("kb", "price 400", "price 420", "price of top = oak: from 400 to 420"),
        ("kb", "    @attributes {price 80}\n", "", "price of drawer = yes: from 80 to none"),
        ("kb", "Oiled", "Waxed", "description of top = oak"),
        ("kb", "\nrules\n", "\nlocked\n", "the file does not lock it"),
    ],
)
def test_an_edit_that_is_not_imported_is_named(owner, key, old, new, words):
    kb = kb_from(DESK, owner)
    with unchanged(kb):
        job = confirm_import(edited(owner, kb, key, old, new))
    assert words in said(job)


@pytest.mark.parametrize("key", ["uvl", "featureide", "dimacs", "kb", "xlsx", "csv"])
def test_an_unedited_download_has_nothing_that_is_left_out(owner, key):
    kb = kb_from(DESK + "locked\n  legs != 6 or lamp\n", owner)
    file = DownloadRequest(kb, key, all_rules=True).file
    job = preview(owner, kb, file.filename, file.data)
    assert job.step == "preview"
    assert "left out" not in said(job)
    assert "does not lock" not in said(job)


def test_a_price_edited_in_a_workbook_comes_in(owner):
    kb = kb_from(DESK, owner)
    book = openpyxl.load_workbook(io.BytesIO(DownloadRequest(kb, "xlsx").file.data))
    [cell] = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == 400]
    cell.value = 420
    book.save(saved := io.BytesIO())
    assert confirm_import(preview(owner, kb, "desk.xlsx", saved.getvalue())).step == "done"
    assert vocabulary_of(merged(kb))["top"].attributes_of("oak")["price"] == 420


def test_a_new_variable_with_amounts_in_another_unit_is_refused(owner):
    text = b'@unit price "USD"\nvariables\n shelf: yes, no\n  @attributes {price 30}'
    job = preview(owner, kb_from(DESK, owner), "more.kb", text)
    assert "“price” in USD, and this knowledge base in EUR" in said(job, "errors")


def test_a_unit_edited_in_uvl_is_refused(owner):
    assert "in USD" in said(edited(owner, kb_from(DESK, owner), "uvl", "'EUR'", "'USD'"), "errors")


def test_only_a_list_that_restates_every_amount_changes_their_unit(owner):
    kb = kb_from(DESK, owner)
    some = b"option,value,Price (USD)\ndrawer,yes,90\n"
    assert "USD" in said(preview(owner, kb, "list.csv", some), "errors")
    job = confirm_import(preview(owner, kb, "list.csv", some + b"top,oak,440\ntop,rider's glass,330\n"))
    assert "was in EUR, and will be in USD" in said(job)
    assert vocabulary_of(merged(kb)).units == {"price": "USD"}


@pytest.mark.parametrize("key", ["csv", "xlsx"])
def test_an_unedited_report_comes_back_without_a_warning(owner, key):
    kb = kb_from(DESK + "  lamp and legs = 3 -> drawer\n  lamp -> drawer\n", owner)
    file = DownloadRequest(kb, key, all_rules=True).file
    assert said(preview(owner, kb, file.filename, file.data)) == ""


def test_a_column_that_was_added_to_a_report_is_named_as_unread(owner):
    kb = kb_from(DESK, owner)
    book = openpyxl.load_workbook(io.BytesIO(DownloadRequest(kb, "xlsx").file.data))
    book["Rules"]["I1"] = "checked by"
    book["Rules"]["I2"] = "sales"
    book.save(saved := io.BytesIO())
    assert said(preview(owner, kb, "desk.xlsx", saved.getvalue())).endswith("not read: “checked by”.")


def test_a_workbook_whose_weights_were_put_into_grams_keeps_its_rules_in_kilograms(owner):
    text = '@unit weight "kg"\nvariables\n lamp: yes, no\n  @attributes {weight 2}\nrules\n total(weight) < 1'
    kb = kb_from(text, owner)
    book = openpyxl.load_workbook(io.BytesIO(DownloadRequest(kb, "xlsx").file.data))
    book["Options"]["D1"] = "weight (g)"
    book["Options"]["D2"] = 1800
    book.save(saved := io.BytesIO())
    job = preview(owner, kb, "desk.xlsx", saved.getvalue())
    assert "B2: This rule calculates with “weight”. Its numbers are read as in “kg”, not in “g”." in said(job)
    assert job.report["skipped"] == 1
    assert job.report["options"]["attributes"][0]["after"] == "1.8"
