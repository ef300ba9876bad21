import pytest

from community_kb.knowledge.audit import audit_log
from community_kb.knowledge.settings import change_settings
from community_kb.moderation import decisions
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import decide
from community_kb.runtime.refusals import ForbiddenError, InvalidError, StaleError
from tests.support.community import (
    act,
    merged,
    proposal,
    refused,
    revision,
    rule,
    statuses,
    unchanged,
    vote,
)


def standings(kb, *numbers):
    return [rule(kb, number).standing for number in numbers]


def test_approval_needs_no_quorum_and_may_make_a_value_impossible(car, owner, moderator, contributor):
    proposal(car, contributor, "not pdc")
    assert statuses(merged(car))[7] == "held"
    change_settings(owner=owner, kb=car, quorum=3)
    act(car, moderator, "approve", 7)
    assert statuses(merged(car))[7] == "core"
    act(car, moderator, "reopen", 7)
    assert statuses(merged(car))[7] == "waiting"


def test_rejecting_takes_all_wordings_and_reopening_puts_each_back_as_it_was(car, moderator, contributor):
    proposal(car, contributor, "type = city -> not skibag")
    assert act(car, moderator, "reject", 6, reason="It fits now.").numbers == [2, 6, 7]
    assert (standings(car, 2, 6, 7), rule(car, 7).rejection) == (["rejected"] * 3, "It fits now.")
    act(car, moderator, "reopen", 7)
    assert (standings(car, 2, 6, 7), rule(car, 7).rejection) == (["approved", "approved", "open"], "")


def test_a_locked_rule_is_never_pruned_and_comes_back_approved(car, moderator):
    act(car, moderator, "lock", 6)
    assert (statuses(merged(car))[2], statuses(car)[6]) == ("redundant", "locked")
    act(car, moderator, "unlock", 6)
    assert (statuses(merged(car))[2], statuses(car)[6], *standings(car, 6)) == (
        "core",
        "redundant",
        "approved",
    )


def test_a_confirmation_changes_no_merge_and_lapses_with_the_status(car, moderator, contributor):
    act(car, moderator, "confirm", 1, 6)
    assert car.up_to_date
    vote(car, contributor, 6)
    merged(car)
    assert (rule(car, 1).is_confirmed, rule(car, 6).is_confirmed) == (True, False)


@pytest.mark.parametrize("action", ["approve", "reject", "lock", "confirm"])
def test_a_decision_is_logged_once_however_often_it_is_repeated(car, moderator, contributor, action):
    proposal(car, contributor, "type = limo -> pdc")
    act(merged(car), moderator, action, 7, reason="Because.")
    with unchanged(car):
        assert act(car, moderator, action, 7).done_already == 1
    [entry] = audit_log(car, rule=7)
    assert (entry.actor, entry.action, entry.reason) == (moderator, action, "Because.")


@pytest.mark.parametrize("action", Action.values)
def test_a_contributor_decides_nothing(car, contributor, action):
    with refused(car, ForbiddenError, "Only a moderator"):
        act(car, contributor, action, 1)


def test_rejecting_needs_a_reason(car, moderator):
    with refused(car, InvalidError, "Give a reason"):
        act(car, moderator, "reject", 1, reason=" ")


@pytest.mark.parametrize(
    ("before", "action", "number", "words"),
    [
        ("lock", "reject", 2, "Unlock it first"),
        ("lock", "reject", 6, "same as the locked rule 2"),
        ("reject", "approve", 2, "Reopen it first"),
        ("reject", "confirm", 6, "is rejected"),
    ],
)
def test_an_action_that_does_not_suit_says_what_to_do(car, moderator, before, action, number, words):
    act(car, moderator, before, 2)
    with refused(car, InvalidError, words):
        act(car, moderator, action, number)


def test_locking_cannot_make_the_background_contradictory(car, moderator, contributor):
    act(car, moderator, "lock", 2)
    proposal(car, contributor, "skibag and type = city")
    with refused(car, InvalidError, "No configuration would be valid") as caught:
        act(car, moderator, "lock", 7)
    assert sorted(caught.value.rules) == [2, 7]


def test_a_rule_that_a_filter_matches_only_after_the_check_is_not_locked_unchecked(
    car, moderator, contributor, monkeypatch
):
    proposal(car, contributor, "false")
    vote(car, contributor, 7, 0)
    vote(car, contributor, 1)
    verify = decisions.verify_locking

    def verify_then_vote(kb, plan):
        checked = verify(kb, plan)
        vote(kb, contributor, 7)
        return checked

    monkeypatch.setattr(decisions, "verify_locking", verify_then_vote)
    with pytest.raises(StaleError):
        decide(moderator=moderator, kb=car, rules=car.rules.filter(score=1), action=Action.LOCK)
    assert standings(car, 1, 7) == ["approved", "open"]


def test_the_second_of_two_moderators_is_told_what_the_first_did(car, owner, moderator):
    seen = revision(car)
    act(car, owner, "lock", 1, revision=seen)
    with refused(car, StaleError, "owner locked it"):
        act(car, moderator, "reject", 1, revision=seen)


def test_a_status_that_a_merge_has_changed_since_cannot_be_confirmed(car, moderator, contributor):
    vote(car, contributor, 6)
    seen = revision(car)
    merged(car)
    with refused(car, StaleError, "in the core"):
        act(car, moderator, "confirm", 6, revision=seen)


def test_changes_to_other_rules_make_nothing_stale(car, owner, moderator, contributor):
    seen = revision(car)
    act(car, owner, "lock", 1)
    vote(car, contributor, 3)
    assert act(car, moderator, "reject", 3, revision=seen).numbers == [3]


def test_a_bulk_action_does_what_it_can_and_reports_the_rest(car, owner, moderator):
    act(car, owner, "confirm", 3)
    act(car, owner, "lock", 4)
    seen = revision(car)
    act(car, owner, "reject", 5)
    plan = act(car, moderator, "confirm", 1, 2, 3, 4, 5, revision=seen)
    assert (plan.numbers, plan.done_already, [found.number for found in plan.stale]) == ([1, 2], 1, [5])
    assert plan.refused == ["Rule 4 is locked, so you cannot confirm it."]


def test_a_wording_that_was_carried_along_is_not_reported_as_left_alone(car, moderator, contributor):
    seen = revision(car)
    proposal(car, contributor, "type = city -> not skibag")
    newest_first = car.rules.filter(idea=2).order_by("-number")
    plan = decide(
        moderator=moderator, kb=car, rules=newest_first, action=Action.REJECT, reason="No.", revision=seen
    )
    assert (plan.numbers, plan.stale) == ([2, 6, 7], [])


def test_the_audit_log_cannot_be_edited(car):
    entry = car.audit_log.first()
    for attempt in (
        entry.save,
        entry.delete,
        car.audit_log.all().delete,
        lambda: car.audit_log.update(reason="x"),
    ):
        with pytest.raises(TypeError, match="only be added to"):
            attempt()
