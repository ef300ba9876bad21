"""Keeps a proven merge up to date as votes and rules change, and explains its verdicts.

A change goes through three steps: the lineup, admission and pruning. Each step says which rules it has
touched, and only those get their verdicts afresh.

The short way must not cost more than it saves. So its work is counted as *effort* (see `sat.effort`), and it
gives up when a change has cost a set share of what the whole merge did.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from analysis.language.formulas import Formula
from analysis.merging.enforcement import might_hold
from analysis.merging.inputs import Proposal, Snapshot
from analysis.merging.lineup import Lineup
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Result, Status, Verdict
from analysis.orders import Batch
from analysis.questions.explanation import Explainer, Explanation
from analysis.questions.merged import Literals, Merged
from analysis.questions.neighbours import Neighbours
from analysis.questions.reasons import Reasons
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.admission import CurrentAdmission
from analysis.remerging.lineup import CurrentLineup, Moves
from analysis.remerging.pruning import Pruning
from analysis.remerging.reasons import KnownReasons, ReasonIndex
from analysis.sat.circuit import Lit
from analysis.sat.effort import EffortSpentError

#: A change may cost this share of the effort of the whole merge.
SHARE_OF_EFFORT = 0.5
#: A whole merge also reads, parses and encodes, which is not counted as it happens. This much effort is
#: reckoned for that, once and for each rule.
_EFFORT_OF_READING = 50_000
_EFFORT_OF_READING_A_RULE = 300
#: If more admitted rules than this come before a rule that is set aside, its reasons are sought outwards from
#: the rules that share variables with it, rather than among them all.
NARROW_FROM = 2000

_BYTES_A_RULE = 2000
_BYTES_A_GATE = 700
_BYTES_AN_INPUT = 2000
_BYTES_OF_EMPTY_SOLVERS = 300_000


@dataclass(frozen=True)
class Changed:
    """What came of a change."""

    #: The rules whose verdict has changed, or that are new or gone.
    verdicts: set[int]
    #: The rules whose `Rank` has changed, or that have gained or lost a rank.
    ranks: set[int]
    #: The rules whose reasons, if `explain` has given any, must be thrown away and found again.
    outdated_reasons: set[int]
    #: The number of searches that pruning needed.
    checks: int


class Remerger:
    """Starts from a proven whole merge. Its variables, examples, orders and quorum must not change."""

    def __init__(self, snapshot: Snapshot, lineup: Lineup, proofs: MergeProofs, result: Result) -> None:
        self.lineup = CurrentLineup(snapshot, lineup)
        self.verdicts = dict(result.verdicts)
        self._proofs = proofs
        self._has_undecided_orders = any(batch.undecided for batch in result.orders)

        self._effort = proofs.encoding.circuit.effort
        effort_of_reading = _EFFORT_OF_READING + _EFFORT_OF_READING_A_RULE * len(self.verdicts)
        self._most_effort = int(SHARE_OF_EFFORT * (self._effort.spent + effort_of_reading))

        # The explainer and the steps must share one mapping, since new rules are added to it.
        self._lits = Literals(proofs.encoding, {})
        self._lits.update(proofs.rules)
        proofs.rules = self._lits

        by_rank = [ranked.rule for ranked in lineup.ranks]
        merged = Merged(snapshot.vocabulary, {}, result.verdicts, by_rank)
        self._explainer = Explainer(merged, proofs.admitted.solver.budget, self._lits)
        self._neighbours: Neighbours | None = None
        self._reasons = KnownReasons(self.lineup.locked)

        background = self._explainer.background.given(self._lits[rule] for rule in lineup.locked)
        self._admission = CurrentAdmission(self.lineup, proofs, result, background, self._reasons)
        self._pruning = Pruning(self.lineup, proofs, result, background, self._reasons.implied_by)

    @property
    def core(self) -> set[int]:
        return self._pruning.core

    @property
    def orders(self) -> Sequence[Batch]:
        """The orders with their statuses, and each possible one completed to a valid configuration."""
        return self._admission.completions.completed()

    @property
    def size(self) -> int:
        """An estimate of the bytes that it takes up, once its solvers are built."""
        proofs = self._proofs
        circuit = proofs.encoding.circuit
        proof_bytes = proofs.evidence.size + proofs.witnesses.size
        samples = self._admission.all_admitted.samples.size
        encoding = _BYTES_A_GATE * len(circuit.gates) + _BYTES_AN_INPUT * circuit.inputs
        return _BYTES_A_RULE * len(self.verdicts) + proof_bytes + samples + encoding + _BYTES_OF_EMPTY_SOLVERS

    def change(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> Changed:
        """Brings the verdicts up to date, or raises `WholeMergeNeededError`.

        `proposals` has the rules that are new or may have changed, `gone` those that no longer exist, and
        `formulas` the formula of each rule whose text is new.
        """
        if self._has_undecided_orders:
            raise WholeMergeNeededError("Time ran out on some orders.")
        try:
            with self._effort.limited_to(self._most_effort):
                return self._change(proposals, gone, formulas)
        except EffortSpentError:
            raise WholeMergeNeededError("It has cost too much.") from None

    def explain(self, rule: int) -> Explanation:
        """Gives the reasons for a rule that is pruned or set aside, or is implied though not admitted."""
        verdict = self.verdicts[rule]
        if verdict.twin is not None and not verdict.holds_anyway:
            return Explanation()  # It is held for repeating a rejected rule, which the verdict names.
        reasons = self._index_for(rule).by_rule.get(rule)
        if reasons is None:
            reasons = self._find_reasons(rule)
            if reasons is not None:
                self.adopt(rule, reasons)
        return Explanation.by_reasons(reasons)

    def adopt(self, rule: int, reasons: Reasons[int]) -> None:
        """Remembers reasons for the rule's present verdict. They may come from elsewhere, and are trusted."""
        self._index_for(rule).add(rule, reasons)

    def _change(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> Changed:
        rewritten = self._encode(formulas)
        moves = self.lineup.change(proposals, gone, rewritten)
        # Admission and pruning trust the known reasons, so the untrue ones must be forgotten first.
        outdated = self._reasons.forget_broken(moves, rewritten, self.lineup.places)

        judged = self._admission.follow(moves)
        entered = judged & self._admission.admitted

        old_core = self.core.copy()
        checks = self._pruning.follow(moves, self._admission.admitted, entered)
        # A rewritten rule that is still in the core has left it, and has come back as another rule.
        joined_core = self.core - (old_core - rewritten)
        left_core = old_core - (self.core - rewritten)
        if joined_core or left_core:
            self._explainer.change_core(sorted(joined_core), left_core)

        touched = moves.touched | judged | joined_core | left_core
        if self._configurations_may_differ(old_core, moves, entered):
            # For any rule that is not admitted, it may have changed whether the core implies it.
            touched.update(self.lineup.settled, self._admission.set_aside)
        changed = self._record_verdicts(touched, rewritten)

        outdated |= changed | self._reasons.implied_by.citing(left_core)
        self._reasons.forget(outdated)
        return Changed(changed, moves.reranked, outdated, checks)

    def _encode(self, formulas: Mapping[int, Formula]) -> set[int]:
        """Stores each formula's literal. Gives the *rewritten* rules: those whose literal has changed.

        A rewritten rule counts as a new rule even if it means the same as before. A held rule's verdict names
        a value that would be lost, and which one depends on the variables that the formula mentions.
        """
        rewritten = set()
        for rule, formula in formulas.items():
            lit = self._proofs.encoding.of(formula)
            if rule in self._lits and self._lits[rule] != lit:
                rewritten.add(rule)
            self._lits[rule] = lit
            if self._neighbours:
                self._neighbours.add(rule, lit)
        return rewritten

    def _configurations_may_differ(self, old_core: set[int], moves: Moves, entered: set[int]) -> bool:
        """Whether the valid configurations may have changed, and not merely the rules that describe them."""
        may_be_stricter = not entered.isdisjoint(self.core)
        may_be_looser = not old_core.isdisjoint(moves.departed)
        return may_be_stricter or may_be_looser

    def _record_verdicts(self, rules: set[int], rewritten: set[int]) -> set[int]:
        """Works out and stores the verdicts of these rules. Gives the rules whose verdict has changed."""
        changed = set()
        for rule in rules:
            old = self.verdicts.pop(rule, None)
            was_too_hard = old is not None and old.holds_anyway is None and rule not in rewritten
            if rule in self.lineup.proposals:
                self.verdicts[rule] = self._verdict(rule, was_too_hard=was_too_hard)
            if self.verdicts.get(rule) != old:
                changed.add(rule)
        return changed

    def _verdict(self, rule: int, *, was_too_hard: bool) -> Verdict:
        if rule in self.core:
            return Verdict(Status.CORE)
        if rule in self._admission.admitted:
            return Verdict(Status.REDUNDANT)
        verdict = self._admission.set_aside.get(rule) or self.lineup.settled[rule]
        if not (might_hold(verdict) and self.lineup.proposals[rule].has_formula):
            return verdict
        if was_too_hard:
            # Time ran out on whether the core implies it. That stays unknown until the next whole merge.
            return replace(verdict, holds_anyway=None)
        return replace(verdict, holds_anyway=self._admission.implies(rule))

    def _index_for(self, rule: int) -> ReasonIndex:
        return self._reasons.implied_by if is_implied(self.verdicts[rule]) else self._reasons.set_aside_by

    def _find_reasons(self, rule: int) -> Reasons[int] | None:
        verdict = self.verdicts[rule]
        if is_implied(verdict):
            return self._explainer.implying(self._lits[rule])

        # The reasons are rules that make `goal` impossible: this rule together with what it would rule out,
        # such as an example or a value.
        at_stake = self._explainer.at_stake(verdict, self._admission.completions.batches)
        goal = [self._lits[rule], *at_stake]
        locked = self.lineup.locked
        earlier = self._admission.admitted_before(rule) | locked
        if len(earlier) > NARROW_FROM:
            earlier = self._near(goal, earlier)
        in_order = sorted(earlier - locked, key=self.lineup.places.__getitem__)
        return self._explainer.ruling_out(goal, sorted(earlier & locked) + in_order)

    def _near(self, goal: list[Lit], rules: set[int]) -> set[int]:
        """Enough of the rules to rule out `goal`, found by spreading out from the variables in it."""
        if self._neighbours is None:
            self._neighbours = Neighbours(self._lits.items(), self._proofs.encoding.circuit)
        near = self._neighbours.against(goal, self._explainer.solver(), is_eligible=rules.__contains__)
        return {rule for rule, _ in near}


def is_implied(verdict: Verdict) -> bool:
    """Whether the rule is not in force itself, but follows from the rules in force."""
    return verdict.status is Status.REDUNDANT or bool(verdict.holds_anyway)
