"""Each step of the tuned CoreDiag is switched on in turn, and leaves the core as it was."""

import random

import pytest

from analysis import Algorithm, Budget, Status, analyze
from analysis.language.parser import parse_rule
from analysis.merging import admission, corediag, lookahead
from analysis.merging.inputs import Proposal, Snapshot
from analysis.merging.merge import merge
from analysis.sat.encoding import Encoding
from analysis.sat.repair import Repair
from analysis.sat.solver import Solver
from tests.support.logic import kb, random_case, yes_no
from tests.support.truth import World


def distinct(rules, oracle):
    """The least that the later steps need of the sweep, so that they have work to do."""
    best = {oracle.rules[rule]: rule for rule in rules}
    return [rule for rule in rules if best[oracle.rules[rule]] == rule]


NO_SWEEP = {"_sweep": distinct}
STEPS = {
    "the sweep": {},
    "blocks of one": NO_SWEEP | {"BLOCK": 1},
    "blocks of three": NO_SWEEP | {"BLOCK": 3},
    "growing groups": NO_SWEEP | {"RUN_PER_RULE": 1},
    "repair": NO_SWEEP | {"REPAIR_FROM": 0},
    "all together": {"BLOCK": 5, "RUN_PER_RULE": 1, "REPAIR_FROM": 0},
}


@pytest.fixture(params=STEPS.values(), ids=STEPS)
def step(request, monkeypatch):
    for name, value in request.param.items():
        monkeypatch.setattr(corediag, name, value)


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed, size=18) for seed in range(100)]


@pytest.fixture(scope="module")
def usual_verdicts(cases):
    return [merge(case.snapshot).verdicts for case in cases]


def implications(seed, names=40, rules=150):
    """Too wide for a truth table, with long chains and cycles. Choosing everything satisfies it."""
    rng = random.Random(seed)
    forms = ["{} -> {}", "{} -> {}", "{} and {} -> {}", "{} -> {} or {}", "{} -> {} and {}"]
    variables = [f"v{n}" for n in range(names)]
    lines = [rng.choice(forms).format(*rng.sample(variables, 3)) for _ in range(rules)]
    return kb(yes_no(*variables) + "rules\n" + "".join(f"  {line}\n" for line in lines))


@pytest.mark.usefixtures("step")
def test_the_statuses_are_those_of_the_truth_tables(cases):
    for seed, case in enumerate(cases):
        verdicts = merge(case.snapshot).verdicts
        assert {rule: verdict.status for rule, verdict in verdicts.items()} == case.expected.status, seed


@pytest.mark.usefixtures("step")
def test_the_core_is_that_of_sequential():
    for seed in range(8):
        document = implications(seed)
        sequential = analyze(document, algorithm=Algorithm.SEQUENTIAL).result
        assert analyze(document).result.verdicts == sequential.verdicts, seed
        assert len(sequential.having(Status.REDUNDANT)) > 20


@pytest.mark.usefixtures("step")
def test_whatever_a_starved_solver_prunes_is_implied(cases):
    for case in cases:
        result = merge(case.snapshot, budget=Budget(conflicts=1))
        kept = result.having(Status.CORE) + result.having(Status.LOCKED)
        valid = case.world.valid(case.rules[n] for n in kept)
        assert all(valid <= case.rules[n].holds for n in result.having(Status.REDUNDANT))


LOOKAHEADS = {
    "none": {"LOOK_AHEAD": 0},
    "short": {"LOOK_AHEAD": 2},
    "thorough": {},
    "too trusting": {"_looks_harmful": lambda *_: False},
}


@pytest.mark.parametrize("changes", LOOKAHEADS.values(), ids=LOOKAHEADS)
def test_the_lookahead_changes_no_verdict(cases, usual_verdicts, monkeypatch, changes):
    monkeypatch.setattr(admission, "GLANCE", -1)
    for name, value in changes.items():
        monkeypatch.setattr(lookahead, name, value)
    assert [merge(case.snapshot).verdicts for case in cases] == usual_verdicts


def test_admission_searches_far_less_often_than_there_are_new_ideas(monkeypatch):
    rng, names = random.Random(0), [f"v{n}" for n in range(60)]
    lines = ["{} -> not {}".format(*rng.sample(names[2:], 2)) for _ in range(300)]
    lines[100:100] = ["v5", "v0 -> v1", "v1 -> not v0"]
    document = kb(yes_no(*names) + "rules\n" + "".join(f"  {line}\n" for line in lines))
    formulas = dict(enumerate(rule.formula for rule in document.rules))
    proposals = [Proposal(n, str(n), votes={1: 1}) for n in formulas]
    models, model = [], Solver.model
    monkeypatch.setattr(Solver, "model", lambda solver: models.append(1) or model(solver))
    assert merge(Snapshot(document.vocabulary, proposals, formulas)).having(Status.HELD) == [100, 102]
    assert len(models) < len(names)


def test_halving_spares_checks_where_redundancy_is_high_and_adds_none_where_it_is_low():
    names = [f"v{n}" for n in range(400)]
    special_cases = yes_no("a", *names) + "rules\n" + "".join(f"  a or {name}\n" for name in names)
    assert analyze(kb(special_cases)).result.checks == 400
    result = analyze(kb(special_cases + "  a\n")).result
    assert result.having(Status.CORE) == [400]
    assert result.checks < 40


def test_a_repair_spares_the_search(monkeypatch):
    monkeypatch.setattr(corediag, "REPAIR_FROM", 0)
    result = analyze(kb(yes_no(*"abcd") + "rules\n  a -> b\n  b -> c\n  c -> d\n")).result
    assert (result.having(Status.CORE), result.checks) == ([0, 1, 2], 0)


def test_a_repair_finds_most_configurations_that_exist_and_none_that_do_not():
    exist = found = 0
    for seed in range(60):
        rng = random.Random(seed)
        world = World(rng, variables=2, tree=True)
        vocabulary = kb(world.declarations).vocabulary
        encoding = Encoding(vocabulary)
        anchor = rng.choice(sorted(world.allowed))
        crowd = {encoding.of(parse_rule(rule.text, vocabulary)): rule for rule in world.crowd(14)}
        held = {lit: rule for lit, rule in crowd.items() if anchor in rule.holds}
        repair = Repair(Solver.over(encoding, Budget()), held)
        for lit, rule in crowd.items():
            others = world.valid(other for its, other in held.items() if its != lit)
            truth = others - rule.holds if lit in held else others & rule.holds
            answer = repair.finds_witness(lit) if lit in held else repair.finds([lit])
            assert truth or not answer, (seed, rule.text)
            exist, found = exist + bool(truth), found + answer
            if lit in held and rng.random() < 0.3:
                repair.waive(lit)
                del held[lit]
    assert found > exist / 2 > 50
