"""After every small change, the short way gives what the truth tables say, or gives up.

Set SHORT_WAY_HISTORIES to run more histories than CI does.
"""

import os
from collections import Counter
from dataclasses import replace

import pytest

from analysis import Budget
from analysis.language.parser import parse_rule
from analysis.merging import corediag
from analysis.merging.inputs import Proposal, Snapshot, Stance, Standing
from analysis.merging.lineup import line_up
from analysis.merging.merge import merge
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Status
from analysis.orders import Order, batches_of, order_at
from analysis.questions.reasons import Reasons
from analysis.remerging import WholeMergeNeededError, remerger
from analysis.remerging.remerger import Remerger, is_implied
from analysis.sat.circuit import TRUE
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice
from tests.support.dense_crowd import DenseCrowd
from tests.support.logic import kb, pigeonhole, random_case, yes_no

HISTORIES = int(os.environ.get("SHORT_WAY_HISTORIES", 12))
STEPS = 40


def merged_whole(snapshot, budget=None):
    lineup = line_up(snapshot)
    proofs = MergeProofs(snapshot.vocabulary)
    result = merge(snapshot, budget=budget or Budget(), lineup=lineup, proofs=proofs)
    assert result.proven
    return Remerger(snapshot, lineup, proofs, result)


def cause_of(verdict):
    causes = {
        "twin": verdict.twin,
        "value": verdict.value,
        "revives": verdict.revives,
        "orders": verdict.order,
    }
    return next(name for name, cause in causes.items() if cause is not None)


class History:
    """Does with a remerger what the app does. It stores reasons, and keeps them until they are outdated."""

    def __init__(self, seed, conditions=False):
        self.crowd = DenseCrowd(seed, conditions=conditions)
        self.rng = self.crowd.rng
        self.remerger = merged_whole(self.crowd.snapshot())
        self.stored_reasons = {}
        self.seen = Counter()

    def step(self):
        crowd = self.crowd
        acted_on = {crowd.act() for _ in range(self.rng.choice([1, 1, 1, 3]))}
        present = acted_on & crowd.said.keys()
        old_verdicts = dict(self.remerger.verdicts)
        old_ranks = dict(self.remerger.lineup.ranks)
        formulas = {number: crowd.formulas[number] for number in present}
        try:
            changed = self.remerger.change(list(map(crowd.proposal, present)), acted_on - present, formulas)
        except WholeMergeNeededError as error:
            self.seen.update(["whole", str(error)])
            self.start_afresh(old_verdicts, acted_on)
        else:
            self.seen["short"] += 1
            assert changed.verdicts == differing(old_verdicts, self.remerger.verdicts)
            assert changed.ranks == differing(old_ranks, self.remerger.lineup.ranks)
            for number in changed.verdicts & old_verdicts.keys() & self.remerger.verdicts.keys() - acted_on:
                self.seen[old_verdicts[number].status, self.remerger.verdicts[number].status] += 1
            for number in changed.outdated_reasons:
                self.stored_reasons.pop(number, None)
        self.find_reasons()
        self.check()

    def start_afresh(self, old_verdicts, acted_on):
        """The new remerger adopts the reasons of pruned rules, where they still hold."""
        self.remerger = merged_whole(self.crowd.snapshot())
        verdicts = self.remerger.verdicts
        core = {number for number, verdict in verdicts.items() if verdict.status is Status.CORE} - acted_on
        old_reasons = self.stored_reasons
        self.stored_reasons = {}
        for number in old_reasons.keys() - acted_on:
            stays_implied = is_implied(old_verdicts[number]) and is_implied(verdicts[number])
            if stays_implied and core.issuperset(old_reasons[number]):
                self.stored_reasons[number] = old_reasons[number]
                self.remerger.adopt(number, Reasons(old_reasons[number]))
                self.seen["adopted"] += 1

    def find_reasons(self):
        """Mostly all that are missing, as on a quiet site."""
        share = self.rng.choice([0, 0.5, 1, 1])
        for number, verdict in self.remerger.verdicts.items():
            is_set_aside = verdict.status in (Status.CONFLICT, Status.HELD) and verdict.twin is None
            is_missing = (is_implied(verdict) or is_set_aside) and number not in self.stored_reasons
            if is_missing and self.rng.random() < share:
                self.stored_reasons[number] = self.remerger.explain(number).because

    def check(self):
        expected = self.crowd.expected()
        numbers = list(self.crowd.said)
        verdicts = self.remerger.verdicts
        assert verdicts.keys() == set(numbers)
        in_force = [numbers[n] for n in expected.having("locked", "core")]
        for n, number in enumerate(numbers):
            verdict = verdicts[number]
            assert (verdict.status, verdict.holds_anyway) == (expected.status[n], n in expected.enforced)
            if verdict.status is Status.HELD:
                self.seen[cause_of(verdict)] += 1
                assert cause_of(verdict) == expected.cause[n]
                assert (verdict.orders_forbidden or 0) == expected.orders_forbidden[n]
            if n in expected.support:
                rank = self.remerger.lineup.ranks[number]
                assert (rank.support, rank.score) == (expected.support[n], expected.score[n])
            if number in self.stored_reasons:
                earlier = [numbers[m] for m in expected.earlier.get(n, [])]
                self.check_reasons(number, in_force if is_implied(verdict) else earlier)
        if not self.crowd.world.prices:
            # Which value or order is named is not the oracle's concern. With sums, it can be either of two.
            assert verdicts == merge(self.crowd.snapshot()).verdicts

    def check_reasons(self, number, candidates):
        because = set(self.stored_reasons[number])
        assert because <= set(candidates) - {number}
        at_stake = self.ruled_out_by_reasons(number)
        assert not at_stake & self.valid(because)
        assert all(at_stake & self.valid(because - {spare}) for spare in because)

    def ruled_out_by_reasons(self, number):
        world = self.crowd.world
        verdict = self.remerger.verdicts[number]
        holds = self.crowd.said[number].rule.holds
        if is_implied(verdict):
            return world.everything - holds
        if verdict.revives is not None:
            return holds - self.crowd.said[verdict.revives].rule.holds
        if verdict.order is not None:
            return holds & world.having(order_at(self.remerger.orders, verdict.order))
        return holds & world.having(verdict.at_stake)

    def valid(self, numbers):
        return self.crowd.world.valid(self.crowd.said[number].rule for number in numbers)


def differing(old, new):
    return {number for number in old.keys() | new.keys() if old.get(number) != new.get(number)}


@pytest.mark.parametrize("as_if_large", [False, True])
def test_dense_histories_agree_with_the_truth_tables_after_every_step(monkeypatch, as_if_large):
    if as_if_large:
        monkeypatch.setattr(remerger, "NARROW_FROM", 0)
        monkeypatch.setattr(corediag, "REPAIR_FROM", 0)
        monkeypatch.setattr(corediag, "RUN_PER_RULE", 1)
        monkeypatch.setattr(corediag, "BLOCK", 8)
    seen = Counter()
    first_seed = 10_000 * as_if_large
    for seed in range(first_seed, first_seed + HISTORIES):
        history = History(seed)
        for _ in range(STEPS):
            history.step()
        seen += history.seen
    assert seen["short"] > 2 * seen["whole"]
    side_effects = [
        ("core", "redundant"),
        ("redundant", "core"),
        ("held", "core"),
        ("held", "held"),
        ("held", "conflict"),
        ("waiting", "waiting"),
    ]
    for wanted in [*side_effects, "twin", "value", "revives", "orders", "adopted"]:
        assert seen[wanted], wanted


@pytest.mark.parametrize("seed", range(HISTORIES // 3))
def test_so_do_histories_whose_amounts_have_conditions(monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(remerger, "NARROW_FROM", 0)
    history = History(seed, conditions=True)
    for _ in range(STEPS):
        history.step()
    assert history.crowd.world.lines
    assert history.seen["short"]


class Scene:
    """Rules with so many backers each, numbered from 1."""

    def __init__(self, declarations, backed, budget=None, orders=()):
        self.vocabulary = kb(declarations).vocabulary
        self.formulas = {}
        proposals = [self.proposal(number, *rule) for number, rule in enumerate(backed, 1)]
        snapshot = Snapshot(self.vocabulary, proposals, self.formulas, orders=batches_of(orders))
        self.remerger = merged_whole(snapshot, budget)

    def proposal(self, number, text, backers, standing=Standing.OPEN):
        self.formulas[number] = parse_rule(text, self.vocabulary)
        meaning = meaning_of(self.formulas[number], self.vocabulary)
        return Proposal(number, meaning, standing, dict.fromkeys(range(backers), Stance.PREFERS))

    def put(self, number, *rule):
        return self.remerger.change([self.proposal(number, *rule)], [], {number: self.formulas[number]})


def test_a_change_says_what_came_of_it():
    scene = Scene(yes_no("a", "b", "c", "d"), [("a -> b", 3), ("a and c -> b", 2), ("c -> d", 1)])
    assert scene.remerger.explain(2).because == [1]

    changed = scene.put(4, "not a or b", 4)

    assert (changed.verdicts, changed.ranks, changed.outdated_reasons) == ({1, 4}, {1, 4}, {1, 2, 4})
    assert scene.remerger.explain(2).because == [4]


def test_a_rule_that_passes_a_held_one_can_put_it_in_conflict():
    scene = Scene(yes_no("a", "b"), [("a and b", 2), ("not (a and b)", 1)])
    assert scene.remerger.verdicts[1].status is Status.HELD
    scene.put(2, "not (a and b)", 3)
    assert scene.remerger.verdicts[1].status is Status.CONFLICT


def test_a_rule_that_passes_a_held_one_can_make_it_forbid_more_orders():
    order = Order([Choice("a", "yes"), Choice("c", "yes")], weight=5)
    scene = Scene(yes_no("a", "b", "c"), [("not b", 2), ("a and c -> b", 1)], orders=[order])
    assert scene.remerger.verdicts[1].orders_forbidden == 0
    scene.put(2, "a and c -> b", 3)
    assert scene.remerger.verdicts[1].orders_forbidden == 5


def test_a_whole_merge_leaves_a_witness_for_each_core_rule(monkeypatch):
    """Also for one that stays without a check of its own, which takes a group of rules."""
    monkeypatch.setattr(corediag, "RUN_PER_RULE", 1)
    monkeypatch.setattr(corediag, "_sweep", lambda rules, oracle: rules)
    for seed in range(20):
        snapshot = random_case(seed, size=30).snapshot
        proofs = MergeProofs(snapshot.vocabulary)
        core = merge(snapshot, proofs=proofs).having(Status.CORE)
        assert not proofs.witnesses.broken_by(TRUE, core)
        for rule in core:
            assert proofs.witnesses.broken_by(proofs.rules[rule], core) == {rule}


def test_it_gives_up_where_an_admitted_rule_would_have_to_be_called_back():
    scene = Scene(yes_no("a", "b"), [("a -> b", 2), ("a -> not b", 1)])
    assert scene.remerger.verdicts[2].status is Status.HELD
    with pytest.raises(WholeMergeNeededError, match="must be admitted that is not harmless"):
        scene.put(2, "a -> not b", 3)


def test_it_gives_up_when_an_approved_rule_leaves():
    scene = Scene(yes_no("a", "b"), [("a", 0, Standing.APPROVED), ("a and (b or not b)", 1)])
    with pytest.raises(WholeMergeNeededError, match="An approved rule has left"):
        scene.remerger.change([], [1], {})


def test_it_gives_up_when_its_effort_passes_a_share_of_the_whole_merges():
    """A rule that is hard for the solver, though not too hard, costs far more than all before it."""
    names, impossible = pigeonhole(7)
    scene = Scene(yes_no(*names), [("p0h0 -> p1h1", 1)])
    with pytest.raises(WholeMergeNeededError, match="cost too much"):
        scene.put(2, impossible, 1)


def test_a_rejected_rule_that_is_too_hard_does_not_stop_the_short_way():
    names, impossible = pigeonhole(5)
    rules = [("p0h0 -> p1h1", 1), (f"not ({impossible})", 0, Standing.REJECTED)]
    scene = Scene(yes_no(*names), rules, replace(Budget(), conflicts=20))
    assert scene.put(3, "p2h2 -> p3h3", 1).verdicts == {3}
    assert scene.remerger.verdicts[2].holds_anyway is None


def test_a_time_out_is_never_a_verdict_of_the_short_way():
    names, impossible = pigeonhole(5)
    scene = Scene(yes_no(*names), [("p0h0 -> p1h1", 1)], replace(Budget(), conflicts=5))
    with pytest.raises(WholeMergeNeededError, match="Time ran out"):
        scene.put(2, impossible, 1)
