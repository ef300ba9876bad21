"""The routes that outside programs rely on, from an upload to a release."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from community_kb.knowledge.models import KnowledgeBase
from tests.support.api import Caller
from tests.support.community import CAR, merged


def test_from_an_upload_to_a_release(owner, outsider):
    mine, theirs = Caller(owner), Caller(outsider)
    file = SimpleUploadedFile("car.kb", CAR.encode())
    created = mine.post("/kbs/", {"slug": "car", "name": "Car", "file": file}, 201)
    assert (created["is_public"], created["is_open"], created["up_to_date"]) == (True, True, False)
    assert created["me"]["role"] == "owner"
    mine.get("merges/latest/", status=404)

    kb = merged(KnowledgeBase.objects.get(slug="car"))
    assert theirs.get("")["up_to_date"]
    assert theirs.all("rules/", status="core") == [1, 2, 3, 4, 5]
    assert theirs.get("rules/6/")["because"] == [2]

    new = theirs.post("rules/", {"text": "not (4-wheel and type != xdrive)"}, 201)
    assert (new["id"], new["status"], new["score"], new["support"]) == (7, "pending", 1, 1)
    assert not theirs.get("")["up_to_date"]
    merged(kb)
    assert theirs.all("rules/", status="redundant") == [1, 6]

    for _ in range(2):
        voted = mine.put("rules/1/vote/", {"value": 1})
        assert (voted["score"], voted["support"], voted["my_vote"]) == (1, 2, 1)
    merged(kb)
    assert theirs.all("rules/", status="redundant") == [6, 7]

    mine.delete("rules/1/vote/")
    assert mine.post("rules/5/decision/", {"action": "reject", "reason": "No."})["status"] == "rejected"
    merged(kb)
    release = mine.post("releases/", {"merge": mine.get("merges/latest/")["id"], "notes": "First."}, 201)
    assert Caller().get("releases/")["results"] == [release]
    assert Caller().all("releases/1/rules/") == [7, 2, 3, 4]


@pytest.mark.parametrize(
    ("text", "verdict", "evidence"),
    [
        ("pdc or not pdc", "always-true", {}),
        ("type = city -> not skibag", "same-meaning", {"twin": 2}),
        ("skibag and type = city", "conflict", {"because": [2]}),
        ("fuel = 4l -> not skibag", "implied", {"because": [2, 3]}),
        ("not pdc", "kills-value", {"value": {"variable": "pdc", "value": "yes"}}),
        ("type = limo -> pdc", "new", {"witness": {"type": "limo", "pdc": "no"}}),
    ],
)
def test_the_check_gives_the_first_verdict_that_fits(car, outsider, text, verdict, evidence):
    found = Caller(outsider).post("check/", {"text": text})
    assert found.items() >= {"verdict": verdict, **evidence}.items()
    assert car.rules.count() == 6


def test_a_decision_on_a_stale_revision_gets_409(owner, moderator):
    seen = Caller(moderator).get("rules/6/")["revision"]
    Caller(owner).post("rules/6/decision/", {"action": "lock", "revision": seen})
    late = {"action": "reject", "reason": "No.", "revision": seen}
    assert "owner locked it" in Caller(moderator).post("rules/6/decision/", late, 409)["detail"]
