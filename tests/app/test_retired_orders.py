"""Orders that are forbidden only because a value is retired are counted apart."""

import itertools
import random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from community_kb.merging.models import latest_merge
from community_kb.releases.preview import preview_release
from community_kb.variables.retiring import bring_back, retire
from tests.support.api import Caller
from tests.support.community import kb_from, merged, ordered, person, proposal, released, statuses, vote

VALUES = ("a", "b", "c")
NAMES = ("top", "legs", "edge")
CONFIGURATIONS = [dict(zip(NAMES, values, strict=True)) for values in itertools.product(VALUES, repeat=3)]
#: Every order there is, whole or partial.
ORDERS = [dict(zip(NAMES, values, strict=True)) for values in itertools.product(["", *VALUES], repeat=3)][1:]
SHEET = "id,top,legs,edge\n" + "".join(f"{n},{','.join(order.values())}\n" for n, order in enumerate(ORDERS))
VARIABLES = "variables\n" + "".join(f"  {name}: a, b, c\n" for name in NAMES)


def possible(rules, retired):
    """The numbers of the orders that some configuration agrees with. A rule is `x = u -> y = v`."""
    valid = []
    for it in CONFIGURATIONS:
        obeys = all(it[x] != u or it[y] == v for x, u, y, v in rules)
        if obeys and all(it[name] != value for name, value in retired):
            valid.append(it)
    numbers = set()
    for number, order in enumerate(ORDERS):
        if any(all(order[name] in ("", it[name]) for name in NAMES) for it in valid):
            numbers.add(number)
    return numbers


def listed(owner, **filters):
    orders = Caller(owner).get("orders/", {"page_size": 100, **filters})["results"]
    return {int(order["label"]) for order in orders}


@pytest.mark.parametrize("seed", range(4))
def test_just_the_orders_that_would_be_possible_again_are_counted(owner, seed):
    rng = random.Random(seed)
    rules = []
    for x, y in rng.sample(list(itertools.permutations(NAMES, 2)), 3):
        rules.append((x, rng.choice(VALUES), y, rng.choice(VALUES)))
    kb = kb_from(VARIABLES + "rules\n" + "".join("  {} = {} -> {} = {}\n".format(*it) for it in rules), owner)
    ordered(kb, owner, SHEET)
    released(kb, owner)
    # One value that a rule needs, and one without which a rule is redundant.
    retired = {rules[0][2:], rules[1][:2]}
    for name, value in retired:
        retire(moderator=owner, kb=kb, name=name, value=value)
    merged(kb)
    assert "redundant" in statuses(kb).values()
    expected = possible(rules, []) - possible(rules, retired)
    otherwise = set(range(len(ORDERS))) - possible(rules, [])
    assert listed(owner, is_retired=True) == expected
    assert listed(owner, status="forbidden", is_retired=False) == otherwise
    assert listed(owner, status="forbidden") == expected | otherwise

    me = Caller(owner)
    summary = me.get("orders/summary/")
    assert (summary["retired"], summary["forbidden"]) == (len(expected), len(expected | otherwise))
    refused = preview_release(kb, latest_merge(kb)).refused_orders
    assert (refused.count, refused.retired) == (len(expected), len(expected))
    job = me.post("orders/imports/", {"file": SimpleUploadedFile("more.csv", SHEET.encode())}, 201)
    assert job["report"]["orders"]["retired"] == len(expected)
    released(kb, owner)
    results = me.post("releases/latest/validation/", {"orders": ORDERS})["results"]
    assert {number for number, result in enumerate(results) if result["is_retired"]} == expected


@pytest.fixture
def desk(owner):
    """Order 1 has the retired value, 2 needs it, and 3 breaks a rule too."""
    kb = kb_from(VARIABLES + "rules\n  edge = a -> top = a\n  top = a -> legs != c\n", owner)
    ordered(kb, owner, "id,top,legs,edge,count\n1,a,a,,30\n2,,,a,4\n3,a,c,,2\n4,b,b,b,1\n")
    retire(moderator=owner, kb=kb, name="top", value="a")
    merged(kb)
    return kb


def test_an_order_that_breaks_a_rule_too_is_shown_with_that_rule(desk, owner):
    orders = Caller(owner).get("orders/", {"status": "forbidden"})["results"]
    reasons = [(order["is_retired"], sorted(order["because"])) for order in orders]
    assert reasons == [(True, [3]), (True, [1, 3]), (False, [2])]


def test_a_rule_that_would_be_held_for_the_order_does_not_count(desk, owner):
    rule = proposal(desk, owner, "legs != a or top = c")
    for name in ("one", "two", "three"):
        vote(desk, person(name), rule.number)
    merged(desk)
    assert statuses(desk)[rule.number] == "core"
    assert listed(owner, is_retired=True) == {1, 2}
    bring_back(moderator=owner, kb=desk, name="top", value="a")
    merged(desk)
    assert listed(owner, status="possible") == {1, 2, 4}
    assert listed(owner, is_retired=True) == set()


def test_the_pages_give_them_a_line_and_a_link(desk, owner, client):
    client.force_login(owner)

    def page(address):
        return " ".join(client.get(address).text.split())

    publish = page(reverse("publish", args=[desk.slug]))
    assert "It would refuse 2 real orders" in publish
    assert "34 orders would be refused only because a value is retired" in publish
    assert "30 times" not in publish
    assert "30 times" in page(reverse("publish", args=[desk.slug]) + "?retired=1")
    orders = reverse("orders", args=[desk.slug])
    assert "2 times" in page(orders)
    assert "30 times" not in page(orders)
    assert "30 times" in page(orders + "?show=retired")
    assert "2 times" not in page(orders + "?show=retired")
