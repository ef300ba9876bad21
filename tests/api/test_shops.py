"""What a shop uses: the latest release, validation, limited tokens, and counts."""

import itertools
import random

import pytest

from community_kb.releases.counts.tasks import count_merge
from tests.support.api import Caller
from tests.support.community import CAR, kb_from, proposal, released

DESK = """variables
  top: oak, glass
    @value glass {code "T-G"}
  legs: 3, 4, 6
  drawer: yes, no
rules
  top = glass -> not drawer
  drawer -> legs > 3
"""


@pytest.fixture
def desk(owner):
    kb = kb_from(DESK, owner)
    released(kb, owner)
    return kb


def validated(*orders, status=200):
    answer = Caller().post("releases/latest/validation/", {"orders": list(orders)}, status)
    return answer.get("results", answer)


def test_latest_follows_the_releases_and_a_download_is_sent_only_when_it_has_changed(car, owner):
    shop = Caller()
    shop.get("releases/latest/", status=404)
    released(car, owner)
    path = "releases/latest/download/"
    tag = shop.send("get", path, {"format": "xlsx"})["ETag"]
    proposal(car, owner, "type = limo -> pdc")
    assert shop.send("get", path, {"format": "xlsx"}, HTTP_IF_NONE_MATCH=tag).status_code == 304
    assert shop.send("get", path, {"format": "uvl"}, HTTP_IF_NONE_MATCH=tag).status_code == 200
    released(car, owner)
    assert shop.send("get", path, {"format": "xlsx"}, HTTP_IF_NONE_MATCH=tag).status_code == 200
    assert shop.get("releases/latest/")["id"] == 2
    assert shop.get("comparison/", {"old": 1, "new": "latest"})["meaning"] == "stricter"
    assert (
        shop.post("configurator/why-not/", {"release": "latest", "choices": {"type": "limo", "pdc": "no"}})[
            "possible"
        ]
        == "no"
    )


def test_every_order_gets_the_status_that_its_completions_give_it(desk):
    domains = {"top": ["oak", "glass"], "legs": [3, 4, 6], "drawer": [True, False]}
    whole = [dict(zip(domains, row, strict=True)) for row in itertools.product(*domains.values())]
    valid = [it for it in whole if not it["drawer"] or (it["top"] == "oak" and it["legs"] > 3)]
    rng = random.Random(1)
    orders = [{name: rng.choice([*values, None]) for name, values in domains.items()} for _ in range(1000)]
    for order, result in zip(orders, validated(*orders), strict=True):
        fits = any(all(order[name] in (None, it[name]) for name in it) for it in valid)
        assert (result["status"], result["is_complete"]) == (
            "possible" if fits else "forbidden",
            None not in order.values(),
        )
        assert (result["because"] is None) == fits


def test_codes_count_and_a_misspelt_name_never_passes(desk):
    by_code, value, variable = validated(
        {"Top": "t-g", "drawer": "yes", "legs": "4"}, {"top": "teak"}, {"tpo": "oak"}
    )
    assert (by_code["because"], by_code["conflict"]) == ([1], {"top": "glass", "drawer": "yes"})
    assert [(it["status"], it["unknown"]) for it in (value, variable)] == [
        ("unknown", {"top": "teak"}),
        ("unknown", {"tpo": "oak"}),
    ]
    assert "1000" in str(validated(*[{}] * 1001, status=400))
    assert "one value" in str(validated({"top": ["oak"]}, status=400))


def test_a_read_only_token_reads_and_validates_but_changes_nothing(desk, owner):
    made = Caller(owner).post("/me/tokens/", {"name": "Shop", "is_read_only": True, "kb": "car"}, 201)
    assert (made["is_read_only"], made["kb"]) == (True, "car")
    shop = Caller(owner, is_read_only=True)
    shop.get("desk/")
    shop.post("releases/1/validation/", {"orders": [{}]})
    shop.post("rules/", {"text": "drawer"}, 403)
    shop.post("/me/tokens/", {"name": "A better one"}, 403)
    shop.delete("", 403)


def test_a_limited_token_works_for_one_knowledge_base_and_dies_with_it(desk, owner):
    kb_from(CAR, owner, "other", is_public=False)
    shop = Caller(owner, kb_id=desk.id)
    shop.post("rules/", {"text": "drawer"}, 201)
    assert shop.get("/kbs/other/", status=403) == shop.get("/kbs/none/", status=403)
    for path in ("/kbs/", "/me/data/", "/me/notifications/"):
        shop.get(path, status=403)
    shop.post("/me/tokens/", {"name": "A better one"}, 403)
    Caller(owner).delete("")
    Caller(owner).post("deletion/", {"name": "Car"}, 204)
    shop.get("/kbs/other/", status=401)


def test_members_hear_of_a_release(car, owner, contributor, outsider):
    released(car, owner)
    news = [Caller(who).get("/me/notifications/")["results"] for who in (contributor, owner, outsider)]
    assert [[(it["kind"], it["release"]) for it in some] for some in news] == [[("release", 1)], [], []]


def test_health_a_release_and_a_comparison_say_how_many_configurations_there_are(desk, owner):
    assert Caller().get("releases/1/")["configurations"] == {"state": "counting", "number": None}
    count_merge(desk.merges.first().id)
    proposal(desk, owner, "legs = 6 -> drawer")
    count_merge(released(desk, owner).merge_id)
    assert Caller(owner).get("health/")["configurations"] == {"state": "known", "number": "6"}
    compared = Caller().get("comparison/", {"old": 1})
    assert [compared[f"{side}_configurations"]["number"] for side in ("old", "new")] == ["8", "6"]
