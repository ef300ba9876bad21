import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis import read_document
from analysis.formats import WRITERS
from community_kb.transfer.jobs import advance
from tests.support.api import Caller
from tests.support.community import CAR, act, merged, proposal, released


def upload(text, name="more.kb"):
    return {"file": SimpleUploadedFile(name, text.encode())}


def fetched(path, **query):
    response = Caller().send("get", path, query, HTTP_ACCEPT="text/csv")
    assert response.status_code == 200, response.content
    return response


def test_an_import_is_previewed_and_then_confirmed(car, moderator):
    me = Caller(moderator)
    job = me.post("imports/", upload("rules\n  type = limo -> pdc\n"), 201)
    assert (job["step"], job["report"]["approved"], me.get("rules/")["count"]) == ("preview", 1, 6)
    assert me.post(f"/imports/{job['id']}/confirmation/") == me.get(f"/imports/{job['id']}/")
    assert me.get("rules/7/")["standing"] == "approved"


def test_a_file_with_errors_lists_them_all(car, moderator):
    job = Caller(moderator).post("imports/", upload("rules\n  tpye = limo\n  fuel = 5l\n"), 201)
    assert (job["step"], [error["line"] for error in job["report"]["errors"]]) == ("refused", [2, 3])
    Caller(moderator).post(f"/imports/{job['id']}/confirmation/", status=400)


def test_a_new_knowledge_base_can_be_previewed_too(owner):
    me = Caller(owner)
    job = me.post("/imports/", {"name": "Car", "quorum": 2, **upload(CAR)}, 201)
    assert (job["kb"], job["report"]["rules"]) == (None, 6)
    assert (me.post(f"/imports/{job['id']}/confirmation/")["kb"], me.get("")["quorum"]) == ("car", 2)


def test_the_core_all_rules_and_a_release_are_downloaded(car, owner):
    released(car, owner)
    act(car, owner, "reject", 1)
    merged(car)
    downloads = [fetched("export/"), fetched("export/", rules="all"), fetched("releases/1/download/")]
    labels = [[found.label for found in read_document(each.content, "x.kb").rules] for each in downloads]
    assert labels == [
        ["c2", "c3", "c4", "c5"],
        ["c2", "ca", "c3", "c4", "c5"],
        ["c1", "c2", "c3", "c4", "c5"],
    ]
    assert downloads[2]["Content-Disposition"] == 'attachment; filename="car-release-1.kb"'


def test_a_download_says_what_its_reader_should_know(car, contributor):
    assert "Notices" not in fetched("export/", rules="all")
    proposal(car, contributor, "false")
    assert "so it may contradict itself" in fetched("export/", rules="all")["Notices"]


@pytest.mark.parametrize("key", WRITERS)
def test_every_format_that_is_downloaded_can_be_uploaded(car, owner, key):
    file = SimpleUploadedFile(f"core{WRITERS[key].ending}", fetched("export/", format=key).content)
    target = "imports/" if key in ("csv", "xlsx") else "/imports/"
    job = Caller(owner).post(target, {"name": "Again", "file": file}, 201)
    advance(job["id"])  # A workbook is always left to a worker.
    report = Caller(owner).get(f"/imports/{job['id']}/")["report"]
    assert (report["errors"], report["rules"] >= 5) == ([], True)
