"""A program gets a doubt about a sheet as a warning or a refusal. A person's answers leave no cell behind."""

import zlib

from django.core.files.uploadedfile import SimpleUploadedFile

from community_kb.transfer.models import Wishes
from community_kb.transfer.tasks import confirm_import, read_again, start_order_import
from tests.formats.support import partly_struck, saved, strike, workbook
from tests.support.api import Caller


def sent(data, name):
    return {"file": SimpleUploadedFile(name, data)}


def orders():
    book = workbook(
        Sold=[
            ["For Private Title"],
            ["id", "customer", "type", "count"],
            [1, partly_struck("Private ", "Old", "Name"), "city", 1.0],
            [2, "Private Name", "limo", 3],
            [None, "Printed by Private Clerk", None, None, "Private Remark"],
        ],
        Lists=[["type"], ["city"], ["limo"]],
        Notes=[["Private Note"]],
    )
    strike(book["Sold"], "A4:D4")
    return saved(book)


def test_an_import_warns_of_a_likely_reading_and_refuses_an_open_one(car, moderator):
    me = Caller(moderator)
    job = me.post("imports/", sent("type / pdc,yes,no\ncity,✓,✓\nlimo,✓,×".encode(), "pairs.csv"), 201)
    [warning] = job["report"]["warnings"]
    assert (job["step"], warning["line"], warning["column"]) == ("preview", 3, 3)
    job = me.post("imports/", sent(b"option,value,price\nroof,glass,1.200", "options.csv"), 201)
    assert "“1.200” can be read in two ways" in job["report"]["errors"][0]["message"]


def test_an_upload_of_orders_names_what_it_leaves_out(car, owner):
    made = Caller(owner).post("orders/", sent(orders(), "sold.xlsx"), 201)
    said = " ".join(warning["message"] for warning in made["warnings"])
    assert made["rows"] == 1
    assert "“Sold”, cell A4: This row is struck out" in said
    assert "“Lists”, cell A1: This sheet seems to hold lists" in said


def test_orders_are_read_again_with_an_answer_though_other_columns_are_never_stored(car, owner):
    job = start_order_import(moderator=owner, kb=car, filename="sold.xlsx", data=orders())
    assert job.report["orders"]["rows"] == 1
    assert "Private" not in zlib.decompress(job.upload.data).decode() + str(job.report)
    job = read_again(job, Wishes({"Sold": {"choices": {"struck rows": "read"}}}))
    assert job.report["orders"]["rows"] == 4
    assert "“Notes”" in str(job.report["warnings"])
    assert confirm_import(job).step == "done"
    assert car.order_uploads.get().row_count == 2
