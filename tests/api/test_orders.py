"""Uploading orders, what they do to rules, and who sees what of them."""

import zlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis import limits
from community_kb.orders.models import OrderUpload
from community_kb.transfer.models import Upload
from community_kb.variables.editing import add_values, remove, rename
from tests.support.api import Caller
from tests.support.community import ORDERS, act, merged, ordered, proposal, statuses, unchanged


def file(text=ORDERS):
    return {"file": SimpleUploadedFile("orders.csv", text.encode())}


def summary(kb, owner):
    merged(kb)
    counts = Caller(owner).get("orders/summary/")
    return [counts[name] for name in ("rows", "possible", "forbidden", "unknown", "undecided")]


def test_an_upload_is_judged_counts_once_and_can_be_removed(car, owner):
    me = Caller(owner)
    made = me.post("orders/", file(), 201)
    assert (made["rows"], made["ignored"]) == (20, ["customer"])
    with unchanged(car):
        assert me.post("orders/", file())["id"] == made["id"]
    merged(car)
    assert me.get("orders/summary/") == {
        "rows": 20,
        "possible": 15,
        "forbidden": 2,
        "unknown": 3,
        "undecided": 0,
        "retired": 0,
    }
    [found] = me.get("orders/", {"status": "forbidden"})["results"]
    assert (found["label"], found["row"], found["because"]) == ("A-4", 5, [2])
    assert found["decisive"] == {"type": "city", "skibag": "yes"}
    assert me.get("orders/unknown-values/")["results"] == [{"variable": "type", "value": "van", "orders": 3}]
    me.delete(f"orders/uploads/{made['id']}/")
    assert summary(car, owner) == [0] * 5


def test_a_preview_stores_no_other_column_and_adds_nothing_until_it_is_confirmed(car, owner):
    me = Caller(owner)
    job = me.post("orders/imports/", file(), 201)
    assert job["report"]["orders"]["counts"] == {"possible": 15, "forbidden": 2, "unknown": 3, "undecided": 0}
    assert b"A customer" not in zlib.decompress(Upload.objects.get().data)
    assert not OrderUpload.objects.exists()
    assert me.post(f"/imports/{job['id']}/confirmation/")["step"] == "done"
    assert summary(car, owner) == [20, 15, 2, 3, 0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("colour,size\nred,1\n", "No column is headed by the name of a variable"),
        ("type,count\nlimo,2\ncity,many\n", "Line 3, column 2: A count is a whole number"),
        ("type,pdc\n", "no orders"),
        ("type\n" + "limo\n" * 6, "5"),
    ],
)
def test_a_bad_file_changes_nothing(car, owner, monkeypatch, text, words):
    monkeypatch.setattr(limits, "ORDERS", 5)
    with unchanged(car):
        assert words in Caller(owner).post("orders/", file(text), 400)["detail"]
    assert not OrderUpload.objects.exists()


def test_held_rules_are_sorted_by_their_orders_and_setting_one_aside_frees_a_rule(car, owner, contributor):
    me = Caller(owner)
    ordered(car, owner, ORDERS)
    checked = Caller(contributor).post("check/", {"text": "type = city -> not pdc"})
    assert (checked["verdict"], checked["orders_forbidden"]) == ("forbids-orders", 1)
    for text in ("type = city -> not pdc", "type = limo -> pdc", "type = combi -> pdc"):
        proposal(car, contributor, text)
    merged(car)
    held = me.get("desk/rules/", {"queue": "held"})["results"]
    assert [(found["id"], found["orders_forbidden"]) for found in held] == [(8, 9), (7, 1)]
    assert [me.get(f"rules/{number}/")["orders_forbidden"] for number in (9, 2)] == [0, 2]
    assert me.post("decisions/preview/", {"action": "approve", "rules": [8]})["orders_lost"] == 9

    [slip] = me.all("orders/", rule=7)
    me.patch(f"orders/{slip}/", {"is_set_aside": True})
    assert statuses(merged(car))[7] == "core"
    me.patch(f"orders/{slip}/", {"is_set_aside": False})
    act(car, owner, "approve", 8)
    assert (summary(car, owner), statuses(car)[7]) == ([20, 6, 11, 3, 0], "held")


def test_a_stranger_learns_no_figure(car, owner, contributor):
    ordered(car, owner, ORDERS)
    proposal(car, contributor, "type = limo -> pdc")
    merged(car)
    seen = Caller().get("rules/7/")
    assert (seen["status"], seen["orders_forbidden"]) == ("held", None)
    assert not any(character.isdigit() for character in seen["explanation"])


def test_orders_follow_the_variables(car, owner):
    ordered(car, owner, ORDERS)
    where = {"moderator": owner, "kb": car}
    rename(**where, name="type", value=None, to="body")
    rename(**where, name="body", value="limo", to="saloon")
    assert summary(car, owner) == [20, 15, 2, 3, 0]
    add_values(**where, name="body", values=["van"])
    assert summary(car, owner) == [20, 18, 2, 0, 0]
    remove(**where, name="body", value="van")
    rename(**where, name="body", value="combi", to="van")
    assert summary(car, owner) == [20, 15, 2, 3, 0]


def test_a_gap_becomes_a_rule_or_is_dismissed(car, owner, contributor):
    me = Caller(contributor)
    ordered(car, owner, "type,pdc,count\nlimo,yes,30\ncombi,no,10\nxdrive,yes,5\nxdrive,no,15\n")
    first, second = me.get("gaps/")["results"]
    assert (first["choices"], first["expected"]) == ({"type": "limo", "pdc": "no"}, 12.5)
    assert me.post("rules/", {"text": first["text"]}, 201)["id"] == 7
    dismissed = me.post("gaps/dismissals/", {"choices": second["choices"]}, 201)
    assert me.all("gaps/", "rule") == [7]
    me.delete(f"gaps/dismissals/{dismissed['id']}/")
    merged(car)
    assert me.all("gaps/", "choices") == [{"type": "combi", "pdc": "yes"}]


def test_a_reason_goes_with_disagreeing_only_and_shows_on_the_card(car, owner, contributor):
    me, said = (
        Caller(contributor),
        {"reason": "I sold one.", "counter_example": {"skibag": "yes", "type": "city"}},
    )
    me.put("rules/2/opinion/", {"opinion": "agree", **said}, 400)
    assert me.put("rules/2/opinion/", {"opinion": "disagree", **said})["my_vote"] == -1
    card = Caller(owner).get("rules/6/card/")
    assert card["witness"] == said["counter_example"]
    assert [said.items() <= found.items() for found in card["objections"]] == [True]
