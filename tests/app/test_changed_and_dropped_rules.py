"""Next year's sheet has other rules than the one that was imported."""

import random

import pytest

from community_kb.moderation.corrections import correct
from community_kb.transfer.models import ImportedSheet
from community_kb.variables import editing
from tests.support.community import act, kb_from, proposal, rule, statuses, unchanged
from tests.support.importing import confirmed, holding, imported, offers, previewed

VARIABLES = "variables\n  model: a, b\n  roof: flat, green\n  wc: yes, no\n  deck: yes, no\n  lamp: yes, no\n"
WC = "wc -> model = a"
OTHER_WC = "wc -> model = b"
DECK = "deck -> lamp"
ROOF = "roof = green -> deck"
MATRIX = [["roof / model", "a", "b"], ["flat", "x", "x"], ["green", "", "x"]]


def rows(*texts):
    return [["rule"], *([text] for text in texts)]


@pytest.fixture
def car(owner):
    return kb_from(VARIABLES, owner)


@pytest.fixture
def room(car, owner):
    return imported(car, owner, rows(WC, DECK, ROOF), "rules 2026.csv")


def test_a_changed_rule_is_corrected_and_a_dropped_one_rejected(room, owner):
    file = rows(ROOF, OTHER_WC)
    job = previewed(room, owner, file, "rules 2027.csv")
    assert offers(job) == {1: "replace", 2: "reject"}
    confirmed(job)
    assert holding(room) == [ROOF, OTHER_WC]
    assert (statuses(room)[1], rule(room, 4).replaces) == ("replaced", 1)
    assert rule(room, 2).rejection == "It is not in rules 2027.csv."
    assert {("discard", 2), ("approve", 4)} <= set(room.audit_log.values_list("action", "rule"))
    with unchanged(room):
        assert offers(confirmed(previewed(room, owner, file, "rules 2027.csv"))) == {}


@pytest.mark.parametrize("seed", range(3))
def test_after_each_year_just_that_years_rules_hold(car, owner, seed):
    """Rules come, change, change back, go and return."""
    rng = random.Random(seed)
    versions = [(WC, OTHER_WC, "not wc or model != a and deck"), (DECK, "lamp -> deck"), (ROOF,)]
    for year in range(2020, 2027):
        texts = ["lamp -> roof = flat"]
        for alternatives in versions:
            texts += rng.sample(alternatives, min(rng.choice([0, 1, 1, 1, 2]), len(alternatives)))
        job = previewed(car, owner, rows(*texts), f"rules {year}.csv")
        earlier = job.report["earlier"]
        fates = {offer["rule"]: offer["fates"][0] for offer in earlier["changed"] + earlier["dropped"]}
        assert confirmed(job, fates).step == "done"
        assert holding(car) == sorted(texts)


def test_a_rule_that_returns_is_reopened(room, owner):
    imported(room, owner, rows(WC, ROOF))
    job = previewed(room, owner, rows(WC, DECK, ROOF))
    assert [shown["rule"] for shown in job.report["earlier"]["returning"]] == [2]
    confirmed(job)
    assert (rule(room, 2).standing, room.rules.count()) == ("approved", 3)


def test_a_rule_that_was_kept_is_not_suggested_for_rejection_again(room, owner):
    imported(room, owner, rows(WC, ROOF), fates={2: "keep"})
    with unchanged(room):
        assert offers(confirmed(previewed(room, owner, rows(WC, ROOF)))) == {2: "keep"}


def test_a_few_further_rules_do_not_stand_for_the_whole_sheet_however_often_they_are_imported(room, owner):
    further = rows("lamp -> wc", "lamp -> model = a", "wc -> roof = flat", "deck -> wc")
    for _ in range(2):
        imported(room, owner, further, "rules 2026.csv")
        assert len(holding(room)) == 7


def test_a_row_that_is_not_understood_may_be_the_dropped_rule(room, owner):
    assert offers(previewed(room, owner, rows(WC, ROOF, "Ask about the lamp of the terrace"))) == {2: "keep"}


def test_what_people_wrote_is_never_touched(room, owner, contributor):
    like_changed = proposal(room, contributor, "model = b -> not wc")
    like_dropped = proposal(room, contributor, "not lamp -> not deck")
    act(room, owner, "approve", like_changed.number)
    job = previewed(room, owner, rows(OTHER_WC, ROOF), "rules 2027.csv")
    assert f"through rule {like_changed.number}" in str(previewed_notes(confirmed(job)))
    assert holding(room) == sorted([like_changed.text, like_dropped.text, OTHER_WC, ROOF])


def previewed_notes(job):
    return [offer["notes"] for offer in job.report["earlier"]["changed"]]


@pytest.mark.parametrize("next_version", [WC, OTHER_WC])
@pytest.mark.parametrize("is_corrected", [True, False])
def test_what_people_corrected_or_rejected_is_not_brought_back(room, owner, is_corrected, next_version):
    if is_corrected:
        correct(author=owner, rule=rule(room, 1), text="wc -> lamp")
    else:
        act(room, owner, "reject", 1)
    before = holding(room)
    assert holding(imported(room, owner, rows(next_version, DECK, ROOF))) == before


def test_a_lock_holds_or_is_passed_on(room, owner):
    act(room, owner, "lock", 1, 2)
    job = previewed(room, owner, rows(OTHER_WC, ROOF), "rules 2027.csv")
    assert offers(job) == {1: "keep", 2: "keep"}
    assert job.report["earlier"]["dropped"][0]["fates"] == ["keep"]
    confirmed(job, {1: "replace"})
    assert holding(room) == [DECK, ROOF, OTHER_WC]
    assert statuses(room)[4] == "locked"


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda kb, owner: act(kb, owner, "lock", 1),
        lambda kb, owner: act(kb, owner, "reject", 1),
        lambda kb, owner: correct(author=owner, rule=rule(kb, 1), text="wc -> lamp"),
        lambda kb, owner: proposal(kb, owner, "model = b -> not wc"),
        lambda kb, owner: proposal(kb, owner, OTHER_WC),
    ],
    ids=["locked", "rejected", "corrected", "another wording", "the new rule"],
)
def test_a_preview_is_stale_once_people_have_acted_on_a_rule_that_it_replaces(room, owner, meanwhile):
    job = previewed(room, owner, rows(OTHER_WC, DECK, ROOF))
    assert offers(job) == {1: "replace"}
    meanwhile(room, owner)
    with unchanged(room):
        assert "stale" in confirmed(job).report["errors"][0]["message"]


def test_rules_without_an_origin_are_adopted_by_the_sheet_that_repeats_them(room, owner):
    ImportedSheet.objects.all().delete()
    job = previewed(room, owner, rows(WC, DECK))
    assert (offers(job), job.report["earlier"]["has_more_to_remember"]) == ({}, True)
    confirmed(job)
    assert offers(previewed(room, owner, rows(WC))) == {2: "reject"}


def test_a_contributor_is_offered_nothing(room, contributor):
    job = confirmed(previewed(room, contributor, rows(OTHER_WC, ROOF), "rules 2027.csv"))
    assert offers(job) == {}
    assert [stored.standing for stored in room.rules.all()] == ["approved"] * 3 + ["open"]


def test_a_matrix_is_the_same_in_another_order_and_after_a_rename(car, owner):
    imported(car, owner, MATRIX)
    editing.rename(moderator=owner, kb=car, name="roof", value="green", to="sedum")
    editing.rename(moderator=owner, kb=car, name="model", value=None, to="range")
    shuffled = [["roof / model", "b", "a"], ["green", "x", ""], ["flat", "x", "x"]]
    with unchanged(car):
        assert offers(confirmed(previewed(car, owner, shuffled, "other.csv"))) == {}


@pytest.mark.parametrize(
    ("before", "after", "difference"),
    [
        ([MATRIX[0], ["flat", "x", ""], MATRIX[2]], MATRIX, "Now allowed: roof = flat with model = b."),
        (
            [["model", "roof"], ["a", "flat"], ["b", "flat"], ["b", "green"]],
            [["roof", "model"], ["flat", "a"], ["flat", "b"]],
            "No longer allowed: roof = green with model = b.",
        ),
    ],
    ids=["matrix", "variant table"],
)
def test_a_changed_table_is_told_by_its_combinations(car, owner, before, after, difference):
    imported(car, owner, before)
    job = previewed(car, owner, after, "another name.csv")
    assert (offers(job), previewed_notes(job)) == ({1: "replace"}, [[difference]])
