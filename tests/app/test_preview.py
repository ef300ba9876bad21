import pytest

from community_kb.moderation import trials
from community_kb.moderation.actions import Action
from community_kb.moderation.previews import preview_action
from community_kb.moderation.trials import Move
from community_kb.runtime.refusals import ForbiddenError, InvalidError
from tests.support.community import (
    act,
    merged,
    proposal,
    statuses,
    unchanged,
    vote,
)


def preview(kb, moderator, action, *numbers):
    with unchanged(kb):
        return preview_action(
            moderator=moderator, kb=kb, rules=kb.rules.filter(number__in=numbers), action=Action(action)
        )


@pytest.mark.parametrize(("action", "number"), [("lock", 6), ("reject", 2), ("approve", 7), ("reopen", 1)])
def test_a_preview_is_what_then_happens(car, moderator, contributor, action, number):
    proposal(car, contributor, "type != city")
    before = statuses(merged(car))
    found = preview(car, moderator, action, number)
    act(car, moderator, action, number)
    after = statuses(merged(car))
    moves = {Move(n, before[n], after[n]) for n in after if before[n] != after[n]}
    assert moves
    assert {*found.entering, *found.leaving, *found.other} == moves
    assert set(found.entering) == {m for m in moves if m.after in ("core", "locked") and m.before != "core"}


def test_changes_that_are_not_merged_yet_are_not_put_down_to_the_decision(car, moderator, contributor):
    vote(car, contributor, 6)
    found = preview(car, moderator, "reject", 1)
    assert (found.entering, found.leaving) == ([], [Move(1, "core", "rejected")])


def test_a_preview_refuses_what_the_decision_would(car, moderator, contributor):
    proposal(car, contributor, "false")
    with pytest.raises(InvalidError, match="No configuration"):
        preview(car, moderator, "lock", 7)
    with pytest.raises(ForbiddenError):
        preview(car, contributor, "lock", 1)


def test_out_of_time_it_says_so_and_lists_nothing(car, moderator, monkeypatch):
    monkeypatch.setattr(trials, "_SECONDS", 0)
    found = preview(car, moderator, "lock", 6)
    assert (found.is_known, found.entering, found.leaving) == (False, [], [])
