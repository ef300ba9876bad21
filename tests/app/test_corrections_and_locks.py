"""A correction replaces the wordings that it was about, and never wears a lock or a retirement away."""

import pytest

from community_kb.moderation.actions import Action
from community_kb.moderation.corrections import correct
from community_kb.moderation.previews import preview_action
from community_kb.proposals.writing import edit
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.import_plan import plan_into
from community_kb.transfer.importing import import_into
from community_kb.variables import editing, retiring
from tests.support.api import Caller
from tests.support.community import act, kb_from, merged, proposal, refused, released, rule, statuses, vote

#: These two mean the same until there is a fourth type.
NOT_CITY = "skibag -> type != city"
LIMO_OR_COMBI = "skibag -> type in {limo, combi}"
WIDER = "skibag and pdc -> type != city"


@pytest.fixture
def kb(owner):
    return kb_from("variables\n  type: city, limo, combi\n  skibag: yes, no\n  pdc: yes, no\n", owner)


@pytest.fixture
def the_type(kb, owner):
    return {"moderator": owner, "kb": kb, "name": "type"}


def corrected(kb, author, number, text=WIDER):
    return correct(author=author, rule=rule(kb, number), text=text).rule


def after_a_merge(kb):
    return list(statuses(merged(kb)).values())


@pytest.mark.parametrize("approval", ["before the retirement", "after it"])
def test_a_retirement_is_never_replaced(kb, owner, outsider, the_type, approval):
    proposal(kb, outsider, "type != city")
    corrected(kb, outsider, 1, NOT_CITY)
    if approval == "before the retirement":
        act(kb, owner, "approve", 2)
    retiring.retire(**the_type, value="city")
    act(kb, owner, "approve", 2)
    assert after_a_merge(kb) == ["replaced", "redundant", "locked"]
    released(kb, owner)
    answer = Caller(owner).post("releases/1/validation/", {"orders": [{"type": "city"}]})
    assert answer["results"][0]["status"] == "forbidden"


def test_rejecting_a_wording_of_a_retirement_names_the_way_out(kb, owner, outsider, the_type):
    proposal(kb, outsider, "type != city")
    retiring.retire(**the_type, value="city")
    with refused(kb, InvalidError, "Bring the value back first"):
        act(kb, owner, "reject", 1)


@pytest.mark.parametrize("second_wording", ["before the correction", "after it"])
def test_replaced_wordings_stay_replaced_when_a_new_value_parts_them(
    kb, owner, outsider, the_type, second_wording
):
    proposal(kb, outsider, NOT_CITY)
    if second_wording == "before the correction":
        proposal(kb, outsider, LIMO_OR_COMBI)
    correction = corrected(merged(kb), owner, 1)
    proposal(merged(kb), outsider, LIMO_OR_COMBI)
    before = statuses(merged(kb))
    assert before == {1: "replaced", 2: "replaced", 3: "replaced", correction.number: "core"}
    editing.add_values(**the_type, values=["van"])
    assert statuses(merged(kb)) == before


def test_a_rule_is_not_replaced_for_coming_to_mean_the_same_as_a_replaced_one(kb, owner, outsider, the_type):
    editing.add_values(**the_type, values=["van"])
    proposal(kb, outsider, NOT_CITY)
    proposal(kb, outsider, LIMO_OR_COMBI)
    act(kb, owner, "lock", 2)
    corrected(kb, owner, 1)
    editing.remove(**the_type, value="van")
    assert after_a_merge(kb) == ["replaced", "locked", "redundant"]


def test_discarding_the_named_wording_leaves_the_others_replaced(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    proposal(kb, owner, LIMO_OR_COMBI)
    corrected(kb, owner, 1)
    act(kb, owner, "discard", 1)
    assert after_a_merge(kb) == ["withdrawn", "replaced", "core"]


def test_saying_a_rejected_rule_again_neither_stops_its_correction_nor_outlasts_it(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, outsider, 1)
    act(kb, owner, "reject", 1)
    proposal(merged(kb), outsider, LIMO_OR_COMBI)
    assert after_a_merge(kb) == ["rejected", "core", "replaced"]
    act(kb, owner, "approve", 2)
    act(kb, owner, "reopen", 1)
    assert after_a_merge(kb) == ["replaced", "core", "replaced"]


def test_a_replaced_wording_that_is_given_a_new_meaning_is_no_longer_replaced(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, owner, 1)
    proposal(kb, outsider, LIMO_OR_COMBI)
    assert after_a_merge(kb) == ["replaced", "core", "replaced"]
    edit(editor=outsider, rule=rule(kb, 3), text="type = limo -> pdc")
    assert after_a_merge(kb) == ["replaced", "core", "core"]


def test_editing_a_correction_back_to_the_old_meaning_does_not_bring_that_back(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    waiting = corrected(kb, outsider, 1, "skibag -> pdc")
    corrected(kb, owner, 1)
    assert edit(editor=outsider, rule=waiting, text=LIMO_OR_COMBI).rule.replaces is None
    assert after_a_merge(kb) == ["replaced", "waiting", "core", "replaced"]


def test_a_correction_may_go_back_to_the_first_meaning(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, owner, 1)
    corrected(kb, owner, 2, LIMO_OR_COMBI)
    assert after_a_merge(kb) == ["replaced", "replaced", "core"]


@pytest.mark.parametrize(("locked", "when_undone"), [("the old rule", "locked"), ("the correction", "core")])
def test_undo_and_reopen_leave_a_locked_correction_locked(kb, owner, outsider, locked, when_undone):
    proposal(kb, outsider, NOT_CITY)
    if locked == "the old rule":
        act(kb, owner, "lock", 1)
    corrected(kb, owner, 1)
    act(kb, owner, "lock", 2)
    act(kb, owner, "undo", 2)
    assert after_a_merge(kb) == [when_undone, "rejected"]
    act(kb, owner, "reopen", 2)
    assert after_a_merge(kb) == ["replaced", "locked"]


def test_a_reopened_correction_takes_over_a_lock_that_came_meanwhile(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, owner, 1)
    act(kb, owner, "undo", 2)
    act(kb, owner, "lock", 1)
    preview = preview_action(moderator=owner, kb=kb, rules=kb.rules.filter(number=2), action=Action.REOPEN)
    assert "Rule 2 would be locked, as it replaces a locked rule." in preview.notes
    act(kb, owner, "reopen", 2)
    assert after_a_merge(kb) == ["replaced", "locked"]


def test_a_correction_of_a_locked_rule_is_unlocked_only_with_that_rule(kb, owner, outsider):
    act(kb, owner, "lock", proposal(kb, outsider, NOT_CITY).number)
    corrected(kb, owner, 1)
    with refused(kb, InvalidError, "Rule 2 has replaced the locked rule 1. Unlock that first."):
        act(kb, owner, "unlock", 2)
    act(kb, owner, "unlock", 1, 2)
    assert after_a_merge(kb) == ["replaced", "core"]


def test_a_lock_on_a_replaced_rule_holds_or_is_refused(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, outsider, 1)
    vote(kb, owner, 2)
    assert after_a_merge(kb) == ["replaced", "core"]
    act(kb, owner, "lock", 1)
    assert after_a_merge(kb) == ["locked", "waiting"]

    act(kb, owner, "unlock", 1)
    act(kb, owner, "approve", 2)
    with refused(kb, InvalidError, "Rule 1 cannot be locked while rule 2 replaces it"):
        act(kb, owner, "lock", 1)


def test_a_lock_from_a_file_holds_though_its_idea_was_replaced(kb, owner, outsider):
    proposal(kb, outsider, NOT_CITY)
    corrected(kb, owner, 1)
    data = f"locked\n  {LIMO_OR_COMBI}\n".encode()
    plan = plan_into(kb, data, "law.kb", lambda *progress: None, contributor=None)
    import_into(importer=owner, kb=kb, plan=plan, filename="law.kb")
    assert after_a_merge(kb) == ["replaced", "redundant", "locked"]
