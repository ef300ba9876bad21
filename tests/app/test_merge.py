from analysis.merging.results import VerificationError
from community_kb.merging import last_merges, short_or_whole, storing, tasks, worker
from community_kb.merging.models import Cover, Explanation, MergeState, Verdict
from community_kb.merging.reasons import full_reasons, known_reasons
from community_kb.merging.tasks import request_merge
from community_kb.proposals.writing import edit
from community_kb.runtime.refusals import ForbiddenError
from tests.support.community import CAR, act, kb_from, merged, proposal, refused, rule, statuses, vote


def during_the_merge(monkeypatch, interruption):
    """Once, after the snapshot is solved and before the result is stored."""

    def solve(*arguments):
        monkeypatch.setattr(worker, "solve", short_or_whole.solve)
        solved = short_or_whole.solve(*arguments)
        interruption()
        return solved

    monkeypatch.setattr(worker, "solve", solve)


def fail(*arguments, **options):
    raise VerificationError


def test_the_papers_car_has_one_rule_to_spare(car):
    assert statuses(car) == {1: "core", 2: "core", 3: "core", 4: "core", 5: "core", 6: "redundant"}
    merge = car.merges.get()
    assert (merge.counts, merge.ideas, merge.proven) == ({"core": 5, "redundant": 1}, 5, True)
    assert merge.redundancy == 1 / 6


def test_with_no_change_there_is_no_merge(car):
    assert not worker.due()
    assert merged(car).merges.count() == 1


def test_a_moderator_can_ask_for_one(car, moderator, contributor):
    with refused(car, ForbiddenError):
        request_merge(moderator=contributor, kb=car)
    request_merge(moderator=moderator, kb=car)
    request_merge(moderator=moderator, kb=car)
    assert list(worker.due()) == [car]
    assert merged(merged(car)).merges.count() == 2


def test_a_merge_stores_only_what_changed_and_the_earlier_one_stays_readable(car, contributor):
    first = car.merges.get()
    before = set(first.verdicts().values_list("rule", "status", "score"))
    vote(car, contributor, 6)
    merged(car)
    assert sorted(Verdict.objects.filter(since=2).values_list("rule", flat=True)) == [2, 6]
    assert set(first.verdicts().values_list("rule", "status", "score")) == before
    assert dict(car.merges.first().verdicts().values_list("rule", "status")) == statuses(car)


def test_a_vote_that_changes_no_order_costs_no_solving(car, contributor, monkeypatch):
    monkeypatch.setattr(short_or_whole, "merge", fail)
    vote(car, contributor, 1)
    latest = merged(car).merges.first()
    assert (car.up_to_date, latest.number, latest.checks) == (True, 2, None)
    assert latest.verdicts().get(rule=1).support == 1
    assert known_reasons(car, car.rules.all())[6].because == [2]


def test_a_change_during_a_merge_is_picked_up_by_the_next(car, contributor, outsider, monkeypatch):
    vote(car, contributor, 5)
    during_the_merge(monkeypatch, lambda: proposal(car, outsider, "type = limo -> pdc"))
    assert (statuses(merged(car))[7], car.up_to_date) == ("pending", False)
    assert car.unmerged_since is not None
    assert (statuses(merged(car))[7], car.up_to_date, car.unmerged_since) == ("core", True, None)


def test_a_merge_does_not_overwrite_a_decision_made_while_it_ran(car, moderator, contributor, monkeypatch):
    vote(car, contributor, 6)
    during_the_merge(monkeypatch, lambda: act(car, moderator, "reject", 6))
    assert (statuses(merged(car))[2], statuses(car)[6]) == ("rejected", "rejected")


def test_a_verdict_is_not_shown_on_a_meaning_that_came_later(car, contributor, monkeypatch):
    new = proposal(car, contributor, "type = limo -> pdc")
    during_the_merge(monkeypatch, lambda: edit(editor=contributor, rule=new, text="false"))
    assert statuses(merged(car))[7] == "pending"
    assert statuses(merged(car))[7] == "conflict"


def test_only_one_merge_runs_at_a_time(car, contributor, monkeypatch):
    vote(car, contributor, 6)
    seen = []
    during_the_merge(monkeypatch, lambda: seen.append(merged(car).merges.count()))
    assert (merged(car).merges.count(), seen) == (2, [1])


def test_a_failed_merge_leaves_the_last_result_and_says_why_until_one_succeeds(car, contributor, monkeypatch):
    before = statuses(car)
    vote(car, contributor, 6)
    last_merges.take_out(car.id)
    with monkeypatch.context() as broken:
        broken.setattr(short_or_whole, "merge", fail)
        assert statuses(merged(car)) == before
    assert "verification" in worker.state_of(car).failure
    assert (car.up_to_date, list(worker.due())) == (False, [])
    vote(car, contributor, 1)
    assert (statuses(merged(car))[6], worker.state_of(car).failure) == ("core", "")


def test_a_result_is_stored_whole_or_not_at_all(car, contributor, monkeypatch):
    vote(car, contributor, 6)
    before = list(Verdict.objects.order_by("id").values()), list(Explanation.objects.values()), statuses(car)
    monkeypatch.setattr(storing, "set_status", fail)
    merged(car)
    assert (
        list(Verdict.objects.order_by("id").values()),
        list(Explanation.objects.values()),
        statuses(car),
    ) == before
    assert car.merges.count() == 1


def test_a_pruned_rule_returns_when_its_reasons_go(car, moderator, contributor):
    proposal(car, contributor, "fuel = 4l -> not skibag")
    assert (statuses(merged(car))[7], full_reasons(rule(car, 7)).because) == ("redundant", [2, 3])
    act(car, moderator, "reject", 3)
    assert (statuses(merged(car))[7], full_reasons(rule(car, 7)).because) == ("core", None)
    assert not Cover.objects.filter(pruned__number=7).exists()


def test_a_rule_that_stays_pruned_gets_new_reasons_when_the_old_ones_leave_the_core(car, contributor):
    proposal(car, contributor, "fuel = 4l -> not skibag")
    assert known_reasons(merged(car), car.rules.all())[7].because == [2, 3]
    vote(car, contributor, 6)
    assert known_reasons(merged(car), car.rules.all())[7].because == [3, 6]


def test_a_reason_that_comes_to_mean_something_else_is_replaced(car, contributor):
    reason = proposal(car, contributor, "type = city or fuel != 4l")
    proposal(car, contributor, "fuel = 4l -> not skibag")
    assert known_reasons(merged(car), car.rules.all())[8].because == [2, 7]
    edit(editor=contributor, rule=reason, text="type = limo -> pdc")
    assert known_reasons(merged(car), car.rules.all())[8].because == [2, 3]


def test_reasons_that_are_not_stored_yet_are_found_on_demand(car):
    Explanation.objects.all().delete()
    assert known_reasons(car, car.rules.all())[6].because is None
    assert full_reasons(rule(car, 6)).sentence == "Already covered by rule 2."


def test_a_slow_knowledge_base_has_a_queue_of_its_own(car):
    MergeState.objects.update(seconds=0.1)
    assert tasks.queue_for(car) == "merges"
    MergeState.objects.update(seconds=60)
    assert tasks.queue_for(car) == "slow-merges"


def test_a_worker_that_has_lost_its_memory_merges_whole_and_keeps_the_reasons_that_hold(
    car, contributor, outsider
):
    proposal(car, contributor, "type != city")
    vote(merged(car), outsider, 3)
    assert (statuses(merged(car))[7], car.merges.first().is_short) == ("held", True)
    last_merges.take_out(car.id)
    Explanation.objects.update(is_minimal=False)  # Marks them, as one that is worked out anew is minimal.
    vote(car, outsider, 4)
    assert not merged(car).merges.first().is_short
    assert list(Explanation.objects.values_list("is_minimal", flat=True)) == [False, False]


def test_a_worker_remembers_no_more_than_fits(owner, monkeypatch):
    monkeypatch.setattr(last_merges, "MOST_BYTES", 1)
    made = [kb_from(CAR, owner, f"car{n}") for n in range(4)]
    assert [bool(last_merges.take_out(kb.id)) for kb in made] == [False, False, True, True]
