"""Running out of time is never a verdict, and one hard rule does not stop the others."""

import pytest

from analysis import Algorithm, Budget, analyze
from analysis.language.parser import parse_rule
from analysis.merging import corediag, merge
from analysis.merging.inputs import Proposal, Snapshot, Standing
from analysis.merging.results import Status, Verdict, VerificationError
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from tests.support.logic import kb, pigeonhole, random_case, yes_no

NAMES, IMPOSSIBLE = pigeonhole(11)
VARIABLES = yes_no(*NAMES, "bell", "lamp", "horn", "x")
EASY = "  bell -> lamp\n  lamp -> horn\n  bell -> horn\n  bell and not horn\n"
EASY_VERDICTS = [Verdict(Status(status)) for status in ("core", "core", "redundant", "conflict")]
SMALL = Budget(conflicts=500)


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed) for seed in range(120)]


def verdicts(result):
    return list(result.verdicts.values())


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize(
    ("hard", "status"), [(IMPOSSIBLE, "held"), (f"not ({IMPOSSIBLE})", "core")], ids=["a", "b"]
)
def test_a_hard_rule_is_undecided_and_the_rest_are_merged(algorithm, hard, status):
    analysis = analyze(kb(f"{VARIABLES}rules\n  {hard}\n{EASY}"), algorithm=algorithm, budget=SMALL)
    assert verdicts(analysis.result) == [Verdict(Status(status), undecided=True), *EASY_VERDICTS]
    assert not analysis.result.proven
    assert analysis.explain(0).witness is None
    assert analysis.explain(3).because == [1, 2]


def test_the_clock_is_a_backstop():
    document = kb(f"{VARIABLES}rules\n  {IMPOSSIBLE}\n{EASY}")
    result = analyze(document, budget=Budget(conflicts=10**12, seconds=0.05)).result
    assert verdicts(result) == [Verdict(Status.HELD, undecided=True), *EASY_VERDICTS]


def test_a_hard_background_decides_nothing():
    result = analyze(kb(f"{VARIABLES}locked\n  {IMPOSSIBLE}\nrules\n{EASY}"), budget=SMALL).result
    assert verdicts(result)[1:] == [Verdict(Status.HELD, undecided=True)] * 4
    assert not result.proven


@pytest.mark.parametrize(("standing", "status"), [(Standing.OPEN, "held"), (Standing.APPROVED, "core")])
def test_a_value_in_doubt_holds_back_no_other_proposal(standing, status):
    vocabulary = kb(VARIABLES).vocabulary
    texts = [f"x -> {IMPOSSIBLE}", "bell -> lamp"]
    formulas = {n: parse_rule(text, vocabulary) for n, text in enumerate(texts)}
    standings = [standing, Standing.OPEN]
    proposals = [Proposal(n, meaning_of(formulas[n], vocabulary), standings[n], {1: 1}) for n in formulas]
    result = merge.merge(Snapshot(vocabulary, proposals, formulas), budget=SMALL)
    assert [verdict.status for verdict in verdicts(result)] == [status, "core"]
    assert not result.proven


@pytest.mark.parametrize("algorithm", Algorithm)
def test_whatever_a_starved_solver_prunes_is_implied(cases, algorithm):
    unproven = 0
    for case in cases:
        result = merge.merge(case.snapshot, algorithm=algorithm, budget=Budget(conflicts=1))
        valid = case.world.valid(
            case.rules[n] for n in result.having(Status.CORE) + result.having(Status.LOCKED)
        )
        assert valid
        assert all(valid <= case.rules[n].holds for n in result.having(Status.REDUNDANT))
        if result.proven:
            assert {n: verdict.status for n, verdict in result.verdicts.items()} == case.expected.status
        unproven += not result.proven
    assert unproven


def test_verification_catches_a_wrong_pruning(monkeypatch):
    monkeypatch.setattr(corediag, "corediag", lambda rules, *_: rules[1:])
    with pytest.raises(VerificationError):
        analyze(kb(yes_no("a", "b") + "rules\n  a\n  b\n"))


def test_an_answer_cannot_be_mistaken_for_a_truth_value():
    with pytest.raises(TypeError):
        bool(Answer.UNKNOWN)
