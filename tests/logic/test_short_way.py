"""After every small change, the short way gives just what a whole merge gives."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from analysis import Budget
from analysis.language.parser import parse_rule
from analysis.merging import corediag
from analysis.merging.merge import merge
from analysis.merging.ranking import rank
from analysis.merging.terms import Proposal, Stance, Standing
from analysis.merging.trail import Trail
from analysis.orders import statuses_of
from analysis.remerging import readmission, repruning
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.remerger import Remerger
from analysis.sat.meaning import meaning_of
from tests.support.logic import random_case
from tests.support.truth import Rule

SEEDS = 60
STANDINGS = [Standing.OPEN, Standing.OPEN, Standing.APPROVED, Standing.REJECTED]


class Crowd:
    def __init__(self, seed):
        self.rng, self.case = random.Random(seed), random_case(seed, size=14)
        self.snapshot, self.rules = self.case.snapshot, dict(enumerate(self.case.rules))
        self.proposals = {proposal.id: proposal for proposal in self.snapshot.proposals}
        self.formulas, self.spare = dict(self.snapshot.formulas), self.case.world.crowd(12)
        if seed % 2:
            self.exclude_pairs()
        if seed % 7 == 0:
            self.proposals = {n: replace(it, standing=Standing.APPROVED) for n, it in self.proposals.items()}
        self.start_afresh()

    def exclude_pairs(self):
        """Each such rule is harmless alone, so the order decides which of them are held."""
        world = self.case.world
        pairs = [(world.choice(), world.choice()) for _ in range(30)]
        self.spare = [
            Rule(f"not ({a} = {x} and {b} = {y})", world.everything - world.having([(a, x), (b, y)]))
            for (a, x), (b, y) in pairs
            if a != b
        ] or self.spare
        self.spare += [
            Rule(f"{a} = {x} and {b} = {y}", world.having([(a, x), (b, y)])) for (a, x), (b, y) in pairs[:8]
        ]
        for number, old in self.proposals.items():
            if old.standing is not Standing.LOCKED and not old.is_refuted:
                standing = Standing.APPROVED if number % 9 == 0 else Standing.OPEN
                self.proposals[number] = Proposal(
                    number, self.written(number), standing, {0: Stance.PREFERS, 1: Stance.PREFERS}
                )

    def now(self):
        return replace(self.snapshot, proposals=list(self.proposals.values()), formulas=self.formulas)

    def start_afresh(self):
        trail = Trail.of(self.now())
        self.remerger = Remerger(self.now(), trail, merge(self.now(), trail=trail), Budget())

    def written(self, number):
        self.rules[number] = self.rng.choice([*self.spare, self.rng.choice([*self.rules.values()])])
        self.formulas[number] = parse_rule(self.rules[number].text, self.snapshot.vocabulary)
        return meaning_of(self.formulas[number], self.snapshot.vocabulary)

    def act(self):
        """Gives the rule that it acts on."""
        rng = self.rng
        old = rng.choice([it for it in self.proposals.values() if it.standing is not Standing.LOCKED])
        match rng.choice(["vote"] * 8 + ["propose"] * 3 + ["decide", "withdraw", "edit"]):
            case "vote":
                stance = rng.choice([Stance.PREFERS, *Stance])
                new = replace(old, votes={**old.votes, **dict.fromkeys(rng.sample(range(6), 2), stance)})
            case "propose":
                number, votes = max(self.rules) + 1, dict.fromkeys(range(rng.randint(1, 4)), Stance.PREFERS)
                new = Proposal(
                    number,
                    self.written(number),
                    votes=votes,
                    corrects=rng.choice([None] * 5 + [frozenset([old.id])]),
                )
            case "decide":
                new = replace(old, standing=rng.choice(STANDINGS), is_refuted=False)
            case "edit":
                before = self.rules[old.id], self.formulas[old.id]
                new = replace(old, meaning=self.written(old.id))
                if new.meaning == old.meaning:
                    self.rules[old.id], self.formulas[old.id] = before
            case _:
                return self.proposals.pop(old.id).id
        self.proposals[new.id] = new
        return new.id

    def step(self):
        """Gives what came of it."""
        acted = {self.act() for _ in range(self.rng.choice([1, 1, 1, 3]))}
        before = dict(self.remerger.verdicts)
        changed = [self.proposals[rule] for rule in acted if rule in self.proposals]
        try:
            touched = self.remerger.change(changed, acted - self.proposals.keys(), self.formulas)
        except WholeMergeNeededError:
            self.start_afresh()
            return {"whole"}
        whole, remerger = merge(self.now()), self.remerger
        assert remerger.verdicts == whole.verdicts
        assert remerger.seating.ranks == {ranked.rule: ranked for ranked in rank(self.proposals.values())}
        assert statuses_of(remerger.orders) == statuses_of(whole.orders)
        moves = {
            rule: (before[rule].status, it.status)
            for rule, it in whole.verdicts.items()
            if before.get(rule, it) != it
        }
        assert moves.keys() <= touched
        for rule in self.rng.sample(sorted(whole.verdicts), self.rng.choice([0, 3, len(whole.verdicts)])):
            self.check_reasons(rule)
        return {"short", *moves.values()}

    def check_reasons(self, rule):
        verdicts, seats, valid = self.remerger.verdicts, self.remerger.seating.seats, self.case.world.valid
        if verdicts[rule].status == "redundant" or verdicts[rule].holds:
            because = self.remerger.explain(rule).because
            assert {verdicts[it].status for it in because} <= {"core", "locked"}
            assert valid(self.rules[it] for it in because) <= self.rules[rule].holds
        elif verdicts[rule].status in ("held", "conflict"):
            for it in self.remerger.explain(rule).because or ():
                assert verdicts[it].status == "locked" or (
                    verdicts[it].status in ("core", "redundant") and seats[it].turn < seats[rule].turn
                )


@pytest.mark.parametrize("is_large", [False, True])
def test_every_step_gives_the_verdicts_of_a_whole_merge(monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr(repruning, "FEW", 0)
        monkeypatch.setattr(readmission, "NARROW_FROM", 0)
        monkeypatch.setattr(corediag, "REPAIR_FROM", 0)
    seen = Counter()
    for seed in range(is_large * 1000, is_large * 1000 + SEEDS):
        crowd = Crowd(seed)
        for _ in range(20):
            seen.update(crowd.step())
    assert seen["short"] > 4 * seen["whole"]
    moves = [
        ("core", "redundant"),
        ("redundant", "core"),
        ("held", "core"),
        ("core", "held"),
        ("conflict", "held"),
        ("held", "held"),
    ]
    assert all(seen[move] for move in moves), [seen[move] for move in moves]
