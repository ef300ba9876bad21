"""A whole merge checks the short way, and wins where the two differ.

In the car, a vote for rule 6 makes it the wording that stays, in place of rule 2.
"""

import itertools
from datetime import timedelta
from functools import partial
from types import SimpleNamespace

import pytest
from django.db.models import F

from analysis import Budget
from analysis.merging.merge import merge as merge_whole
from analysis.remerging.pruning import Pruning
from community_kb.merging import finding_reasons, last_merges, replaying, short_or_whole, worker
from community_kb.merging.models import Explanation, MergeState, Verdict
from community_kb.merging.reasons import known_reasons
from community_kb.merging.tasks import request_merge
from community_kb.notifications.models import Notification
from community_kb.people.forgetting import delete_account
from community_kb.people.suspensions import suspend
from community_kb.proposals.writing import edit
from community_kb.releases.publishing import publish
from community_kb.releases.rechecking import Finding, recheck
from community_kb.runtime.refusals import ForbiddenError, StaleError
from community_kb.variables.editing import rename
from tests.support.api import Caller
from tests.support.community import (
    ORDERS,
    act,
    merged,
    ordered,
    person,
    proposal,
    refused,
    revision,
    statuses,
    unchanged,
    vote,
)

MINUTE = 60


def wait(seconds):
    """Moves all that the checks go by into the past."""
    ago = timedelta(seconds=seconds)
    MergeState.objects.update(
        **{name: F(name) - ago for name in ("first_short_at", "last_short_at", "differed_at")}
    )


def short_merge(kb, voter, number):
    vote(kb, voter, number)
    merge = merged(kb).merges.first()
    assert merge.is_short
    assert not merge.is_checked
    return merge


@pytest.fixture
def wrong_merge(car, contributor, monkeypatch):
    """By a short way that overlooks a change of rank."""
    with monkeypatch.context() as faulty:
        faulty.setattr(Pruning, "_outranked", lambda *arguments: set())
        merge = short_merge(car, contributor, 6)
    assert statuses(car)[6] == "redundant"
    return merge


def outcome(merge):
    merge.refresh_from_db()
    return merge.outcome


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]


def merges_agree(client):
    return client.get("/healthz").json()["merges_agree"]


def no_time(monkeypatch):
    hurried = partial(merge_whole, budget=Budget(seconds=0))
    monkeypatch.setattr(short_or_whole, "merge", hurried)
    monkeypatch.setattr(replaying, "merge_whole", hurried)


def test_a_whole_merge_is_owed_no_check(car):
    wait(60 * MINUTE)
    assert not worker.due()
    assert car.merges.get().is_checked


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_check_follows_within_a_minute_of_quiet_and_leaves_no_trace_if_it_agrees(
    car, contributor, client, caplog, is_restarted
):
    merge = short_merge(car, contributor, 6)
    assert not worker.due()
    if is_restarted:
        last_merges.take_out(car.id)
    stored = [list(model.objects.values()) for model in (Verdict, Explanation, Notification)]

    wait(MINUTE / 2)
    assert list(worker.due()) == [car]
    with unchanged(car):
        merged(car)

    assert (outcome(merge), car.merges.first()) == ("agreed", merge)
    assert [list(model.objects.values()) for model in (Verdict, Explanation, Notification)] == stored
    assert (errors(caplog), merges_agree(client)) == ([], True)
    wait(60 * MINUTE)
    assert not worker.due()
    assert short_merge(car, contributor, 1)


def test_a_publish_page_that_was_open_during_a_check_still_works(car, contributor, moderator):
    merge = short_merge(car, contributor, 6)
    seen = revision(car)
    wait(MINUTE)
    assert publish(moderator=moderator, kb=merged(car), merge=merge, revision=seen)[0].merge == merge


def test_the_whole_merge_wins_and_the_operator_is_told_for_a_day(car, wrong_merge, client, caplog):
    wait(MINUTE)
    merged(car)

    assert (statuses(car)[2], statuses(car)[6]) == ("redundant", "core")
    assert known_reasons(car, car.rules.all())[2].because == [6]
    assert (outcome(wrong_merge), car.merges.first().is_short) == ("differed", False)
    (logged,) = errors(caplog)
    assert "merge 2 of car on 2 rules, among them [2, 6]" in logged
    assert not worker.due()
    report = client.get("/healthz").json()
    assert (report["merges_agree"], report["status"]) == (False, "degraded")
    wait(23 * 60 * MINUTE)
    assert not merges_agree(client)
    wait(61 * MINUTE)
    assert merges_agree(client)


def test_a_wrong_rank_is_a_difference_too(car, contributor):
    merge = short_merge(car, contributor, 1)
    merge.verdicts().filter(rule=1).update(support=5)
    wait(MINUTE)
    assert merged(car).merges.first().verdicts().get(rule=1).support == 1
    assert outcome(merge) == "differed"


def test_a_check_replaces_a_stored_reason_that_is_not_in_force(car, contributor):
    short_merge(car, contributor, 1)
    Explanation.objects.update(because="6")
    wait(MINUTE)
    assert known_reasons(merged(car), car.rules.all())[6].because == [2]


def test_a_check_does_not_wait_for_all_the_reasons(car, contributor, monkeypatch):
    proposal(car, contributor, "fuel = 4l -> not skibag")
    proposal(car, contributor, "fuel = 4l and pdc -> not skibag")
    clock = itertools.count(step=MINUTE)

    def a_minute_later():
        wait(MINUTE)
        return next(clock)

    with monkeypatch.context() as slow:
        slow.setattr(finding_reasons, "time", SimpleNamespace(monotonic=a_minute_later))
        merge = merged(car).merges.first()
    assert not worker.state_of(car).is_explained
    merged(car)
    assert (outcome(merge), worker.state_of(car).is_explained) == ("agreed", True)


def keep_busy(kb, minutes):
    """A vote and a merge every 20 seconds. Gives the merges."""
    before = kb.merges.first().number
    for n in range(3 * minutes):
        wait(20)
        vote(kb, person(f"voter{before + n}"), 1 + n % 2 * 3)
        merged(kb)
    return list(kb.merges.filter(number__gt=before).order_by("number"))


def test_a_site_that_is_never_quiet_is_checked_every_ten_minutes_on_the_rules_of_that_time(car, caplog):
    merges = keep_busy(car, 11)
    (whole,) = [at for at, merge in enumerate(merges) if not merge.is_short]
    assert whole == 30
    assert [merge.outcome for merge in merges if merge.outcome] == ["agreed"] == [merges[whole - 1].outcome]
    assert errors(caplog) == []


def test_a_fault_is_found_on_a_site_that_is_never_quiet(car, wrong_merge, client, caplog):
    keep_busy(car, 9)
    assert (statuses(car)[6], merges_agree(client)) == ("redundant", True)
    keep_busy(car, 2)
    assert (statuses(car)[6], merges_agree(client), len(errors(caplog))) == ("core", False, 1)


def test_another_worker_does_not_bring_the_fault_back(car, wrong_merge, outsider, monkeypatch):
    with monkeypatch.context() as other_worker:
        other_worker.setattr(last_merges, "_kept", {})
        wait(MINUTE)
        merged(car)
    vote(car, outsider, 1)
    assert statuses(merged(car))[6] == "core"


def test_a_check_that_runs_out_of_time_is_no_difference(car, contributor, moderator, client, monkeypatch):
    merge = short_merge(car, contributor, 6)
    no_time(monkeypatch)
    wait(MINUTE)
    with unchanged(car):
        merged(car)
    assert (outcome(merge), car.merges.first(), merges_agree(client)) == ("undecided", merge, True)
    assert not worker.due()

    with refused(car, StaleError, "Use Merge now"):
        publish(moderator=moderator, kb=car, merge=merge)
    request_merge(moderator=moderator, kb=car)
    assert not publish(moderator=moderator, kb=car, merge=merged(car).merges.first())[0].merge.proven


def test_a_check_that_fails_shows_in_the_health_report_and_is_tried_again(car, contributor, monkeypatch):
    merge = short_merge(car, contributor, 6)
    wait(MINUTE)
    with monkeypatch.context() as broken:
        broken.setattr(short_or_whole, "merge", None)
        merged(car)
    assert (worker.is_keeping_up(), list(worker.due())) == (False, [])
    MergeState.objects.update(failed_at=F("failed_at") - worker.RETRY_AFTER_FAILURE)
    merged(car)
    assert (worker.is_keeping_up(), outcome(merge)) == (True, "agreed")


@pytest.mark.parametrize("has_changed", [False, True])
@pytest.mark.parametrize("address", ["/kb/car/desk/merge/", "/api/v1/kbs/car/merges/"])
def test_merge_now_is_whole_and_checks_the_merge_before(
    car, wrong_merge, moderator, client, address, has_changed
):
    if has_changed:
        vote(car, moderator, 1)
    client.force_login(moderator)
    assert client.post(address).status_code in (202, 302)
    assert not merged(car).merges.first().is_short
    assert (statuses(car)[6], outcome(wrong_merge)) == ("core", "differed")


def test_merge_now_tries_again_where_time_ran_out(car, moderator, monkeypatch):
    with monkeypatch.context() as hurried:
        no_time(hurried)
        request_merge(moderator=moderator, kb=car)
        assert not merged(car).merges.first().proven
    request_merge(moderator=moderator, kb=car)
    assert merged(car).merges.first().proven


def test_a_program_votes_waits_for_the_merge_and_publishes_it_at_once(car, contributor, moderator):
    api = Caller(moderator)
    short_merge(car, contributor, 6)
    latest = api.get("merges/latest/")
    assert (latest["is_short"], latest["is_checked"]) == (True, False)

    api.post("releases/", {"merge": latest["id"], "revision": api.get("")["revision"]}, 201)

    assert api.get("merges/latest/") == latest | {"is_checked": True}
    assert sorted(api.all("releases/1/rules/")) == [1, 3, 4, 5, 6]


def test_a_past_merge_is_checked_on_its_own_rules_orders_and_variables(car, contributor, moderator, outsider):
    ordered(car, moderator, ORDERS)
    new = proposal(car, contributor, "type = combi -> fuel != 4l")
    proposal(car, contributor, "type = limo -> not skibag")
    proposal(car, contributor, "fuel = 4l -> not skibag")
    act(car, moderator, "reject", 9)
    merge = short_merge(car, outsider, 6)
    assert [statuses(car)[number] for number in (8, 9)] == ["held", "rejected"]
    edit(editor=contributor, rule=new, text="type != city")
    act(car, moderator, "reject", 6)

    release, _ = publish(moderator=moderator, kb=merged(car), merge=merge)

    assert outcome(merge) == "agreed"
    assert 6 in release.rules.values_list("number", flat=True)


def test_a_past_merge_is_checked_after_a_rename(car, contributor, moderator):
    merge = short_merge(car, contributor, 6)
    rename(moderator=moderator, kb=car, name="fuel", value=None, to="tank")
    publish(moderator=moderator, kb=merged(car), merge=merge)
    assert outcome(merge) == "agreed"


def test_a_past_merge_whose_orders_are_gone_cannot_be_published_unchecked(car, contributor, moderator):
    ordered(car, moderator, ORDERS)
    merge = short_merge(car, contributor, 6)
    ordered(car, moderator, "type,fuel\nlimo,10l\n", "more.csv")
    with refused(car, StaleError, "Publish the latest merge"):
        publish(moderator=moderator, kb=car, merge=merge)


@pytest.mark.parametrize("is_past", [False, True])
def test_a_wrong_merge_is_never_published_and_is_put_right_at_once(
    car, wrong_merge, moderator, client, is_past
):
    if is_past:
        short_merge(car, moderator, 1)
    api = Caller(moderator)
    for _ in range(2):
        refusal = api.post("releases/", {"merge": wrong_merge.number}, 409)
        assert "Merge 2 turned out to be wrong" in str(refusal)
    assert (car.releases.count(), merges_agree(client)) == (0, False)
    assert not api.get("merges/2/")["is_current"]

    assert statuses(merged(car))[6] == "core"
    api.post("releases/", {"merge": api.get("merges/latest/")["id"]}, 201)
    assert sorted(api.all("releases/1/rules/")) == [1, 3, 4, 5, 6]


def test_the_publish_page_refuses_a_wrong_merge_and_keeps_the_notes(car, wrong_merge, moderator, client):
    client.force_login(moderator)
    form = {"merge": wrong_merge.number, "revision": revision(car), "notes": "For the spring."}
    page = client.post("/kb/car/releases/new/", form).text
    assert "Merge 2 turned out to be wrong" in page
    assert "For the spring." in page
    assert "Publish release 1" not in page
    assert not car.releases.exists()


def test_only_a_moderator_can_set_off_a_check_by_publishing(car, contributor):
    merge = short_merge(car, contributor, 6)
    with refused(car, ForbiddenError):
        publish(moderator=contributor, kb=car, merge=merge)
    assert outcome(merge) == ""


def test_a_release_whose_orders_are_gone_is_rechecked_without_them(car, contributor, moderator):
    ordered(car, moderator, ORDERS)
    proposal(car, contributor, "type = limo -> not skibag")
    merge = short_merge(car, contributor, 6)
    assert statuses(car)[7] == "held"
    release, _ = publish(moderator=moderator, kb=car, merge=merge)
    ordered(car, moderator, "type,fuel\nlimo,10l\n", "more.csv")
    release.merge.outcome = ""
    assert recheck(release) == Finding(has_orders=False)


def test_votes_that_cancel_are_missed_by_no_merge_when_their_voter_is_suspended_and_gone(
    car, contributor, moderator, outsider
):
    new = proposal(car, contributor, "type = limo -> pdc")
    vote(car, outsider, 1)
    vote(car, outsider, new.number, -1)
    assert statuses(merged(car))[7] == "waiting"

    suspend(moderator=moderator, kb=car, person=outsider, reason="Votes at random.")
    delete_account(user=outsider)

    latest = merged(car).merges.first()
    assert (statuses(car)[7], latest.is_short) == ("core", True)
    assert dict(latest.verdicts().filter(rule__in=[1, 7]).values_list("rule", "support")) == {1: 0, 7: 1}


def test_standings_that_change_behind_the_logs_back_and_cancel_are_not_missed(car, contributor, outsider):
    proposal(car, contributor, "type = limo -> pdc")
    vote(car, outsider, 7, -1)
    assert (statuses(merged(car))[5], statuses(car)[7]) == ("core", "waiting")
    car.rules.filter(number=5).update(standing="open")
    car.rules.filter(number=7).update(standing="approved")
    vote(car, outsider, 1)
    assert (statuses(merged(car))[5], statuses(car)[7]) == ("waiting", "core")
