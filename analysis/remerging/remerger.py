"""A proven merge that follows changes of votes and rules, and explains its verdicts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from analysis.language.formulas import Formula
from analysis.merging.enforcement import might_hold
from analysis.merging.lineup import Lineup
from analysis.merging.terms import Proposal, Result, Snapshot, Status, Verdict
from analysis.merging.workings import Workings
from analysis.orders import Batch
from analysis.questions.explanation import Explainer, Explanation
from analysis.questions.merged import Literals, Merged
from analysis.questions.reasons import Neighbours, Reasons
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.admission import Admission
from analysis.remerging.lineup import CurrentLineup, Moves
from analysis.remerging.pruning import Pruning
from analysis.remerging.reasons import KnownReasons
from analysis.sat.effort import EffortSpentError

#: A change may cost this share of the effort of the whole merge.
SHARE_OF_EFFORT = 0.5
#: A whole merge also reads, parses and encodes. This is the effort of that, in all and for each rule.
_READING = 50_000
_READING_A_RULE = 300
#: With more rules before it than this, a rule's reasons are sought among the nearby ones.
NARROW_FROM = 2000


@dataclass(frozen=True)
class Changed:
    """What came of a change, by rule."""

    #: Those that have another verdict, or are new or gone.
    verdicts: set[int]
    ranks: set[int]
    #: Those for which any reasons that were given before no longer count.
    outdated_reasons: set[int]
    #: The number of searches that pruning needed.
    checks: int


class Remerger:
    """The variables, examples, orders and quorum must stay those of the snapshot."""

    def __init__(self, snapshot: Snapshot, lineup: Lineup, workings: Workings, result: Result) -> None:
        """Takes a proven merge of the snapshot."""
        self.lineup = CurrentLineup(snapshot, lineup)
        self.verdicts = dict(result.verdicts)
        self._workings = workings
        self._effort = workings.encoding.circuit.effort
        whole_effort = self._effort.spent + _READING + _READING_A_RULE * len(self.verdicts)
        self._most_effort = int(SHARE_OF_EFFORT * whole_effort)
        self._has_undecided_orders = any(batch.undecided for batch in result.orders)

        # The explainer wants this kind of mapping, and the steps must share it.
        self._lits = Literals(workings.encoding, {})
        self._lits.update(workings.rules)
        workings.rules = self._lits
        by_rank = [ranked.rule for ranked in lineup.ranks]
        merged = Merged(snapshot.vocabulary, {}, result.verdicts, by_rank)
        self._explainer = Explainer(merged, workings.gate.solver.budget, self._lits)
        self._neighbours: Neighbours | None = None
        #: Core or locked rules that imply a rule, and earlier admitted or locked rules that set one aside.
        self._implied_by = KnownReasons(self.lineup.locked)
        self._set_aside_by = KnownReasons(self.lineup.locked)

        self._background = self._explainer.background.given(self._lits[rule] for rule in lineup.locked)
        self._admission = Admission(
            self.lineup, workings, result, self._background, self._implied_by, self._set_aside_by
        )
        self._pruning = Pruning(self.lineup, workings, result, self._background, self._implied_by)

    @property
    def core(self) -> set[int]:
        return self._pruning.core

    @property
    def orders(self) -> Sequence[Batch]:
        return self._admission.completions.completed()

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds, once its solvers are built."""
        workings = self._workings
        circuit = workings.encoding.circuit
        configurations = workings.evidence.size + workings.witnesses.size
        samples = 2 * len(self._admission.gate.samples) * circuit.inputs
        solvers = 700 * len(circuit.gates) + 2000 * circuit.inputs + 300_000
        return 2000 * len(self.verdicts) + configurations + samples + solvers

    def change(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> Changed:
        """Takes the rules that are new or may have changed, with the formulas of those whose text is new.

        Raises `WholeMergeNeededError`.
        """
        if self._has_undecided_orders:
            raise WholeMergeNeededError("Time ran out on some orders.")
        try:
            with self._effort.limited_to(self._most_effort):
                return self._change(proposals, gone, formulas)
        except EffortSpentError:
            raise WholeMergeNeededError("It has cost too much.") from None

    def _change(
        self, proposals: Collection[Proposal], gone: Collection[int], formulas: Mapping[int, Formula]
    ) -> Changed:
        admission = self._admission
        old_core = self._pruning.core.copy()
        rewritten = self._encode(formulas)
        moves = self.lineup.change(proposals, gone, rewritten)
        outdated = self._forget_reasons_broken_by(moves, rewritten)

        judged = admission.follow(moves)
        entered = judged & admission.admitted
        checks = self._pruning.follow(moves, admission.admitted, entered)
        core = self._pruning.core
        # A rewritten rule that is still in the core has left it, and has come back as another rule.
        came = core - (old_core - rewritten)
        went = old_core - (core - rewritten)
        if came or went:
            self._explainer.change_core(sorted(came), went)

        touched = moves.touched | judged | came | went
        # Whether a rule holds without being admitted depends on what the admitted ones allow. That is as it
        # was, unless a newly admitted rule is in the core, or a core rule is no longer admitted.
        if entered & core or old_core & moves.departed.keys():
            touched.update(self.lineup.settled, admission.set_aside)
        changed = self._record_verdicts(touched, rewritten)

        outdated |= changed | self._implied_by.citing(went)
        self._forget_reasons(outdated)
        return Changed(changed, moves.reranked, outdated, checks)

    def _encode(self, formulas: Mapping[int, Formula]) -> set[int]:
        """Gives the rules that had another literal.

        They count as other rules even if they mean the same, as the value for which a rule is held depends
        on the variables that it names.
        """
        rewritten = set()
        for rule, formula in formulas.items():
            lit = self._lits.encoding.of(formula)
            if self._lits.get(rule, lit) != lit:
                rewritten.add(rule)
            self._lits[rule] = lit
            if self._neighbours:
                self._neighbours.add(rule, lit)
        return rewritten

    def _forget_reasons_broken_by(self, moves: Moves, rewritten: set[int]) -> set[int]:
        """This comes first, so that all the reasons which the steps read are true. Gives their rules."""
        void = rewritten.union(moves.departed)
        broken = void | self._implied_by.citing(void) | self._set_aside_by.citing(void)
        self._forget_reasons(broken)

        turns = self.lineup.turns
        reordered = self._set_aside_by.citing(moves.moved) | (self._set_aside_by.of.keys() & moves.moved)
        for rule in reordered:
            if any(turns[member] > turns[rule] for member in self._set_aside_by.unlocked(rule)):
                broken.add(rule)
                self._forget_reasons([rule])
        return broken

    def _forget_reasons(self, rules: Collection[int]) -> None:
        self._implied_by.forget(rules)
        self._set_aside_by.forget(rules)

    def _record_verdicts(self, rules: set[int], rewritten: set[int]) -> set[int]:
        """Gives those that have changed."""
        changed = set()
        for rule in rules:
            old = self.verdicts.pop(rule, None)
            was_too_hard = old is not None and old.holds is None and rule not in rewritten
            if rule in self.lineup.proposals:
                self.verdicts[rule] = self._verdict(rule, was_too_hard=was_too_hard)
            if self.verdicts.get(rule) != old:
                changed.add(rule)
        return changed

    def _verdict(self, rule: int, *, was_too_hard: bool) -> Verdict:
        """If time ran out on whether a rule holds, that stays unknown until the next whole merge."""
        if rule in self.core:
            return Verdict(Status.CORE)
        if rule in self._admission.admitted:
            return Verdict(Status.REDUNDANT)
        verdict = self._admission.set_aside.get(rule) or self.lineup.settled[rule]
        if might_hold(verdict) and self.lineup.proposals[rule].has_formula:
            return replace(verdict, holds=None if was_too_hard else self._admission.implies(rule))
        return verdict

    def explain(self, rule: int) -> Explanation:
        """For a rule that is pruned or set aside, or holds all the same."""
        verdict = self.verdicts[rule]
        if verdict.twin is not None and not verdict.holds:
            return Explanation()
        reasons = self._reasons_like(rule).of.get(rule) or self._find_reasons(rule)
        if reasons is None:
            return Explanation(complete=False)
        self.adopt(rule, reasons)
        return Explanation(reasons.members, complete=reasons.minimal)

    def adopt(self, rule: int, reasons: Reasons[int]) -> None:
        """Takes reasons that hold for the rule's present verdict, wherever they were found."""
        self._reasons_like(rule).add(rule, reasons)

    def _reasons_like(self, rule: int) -> KnownReasons:
        return self._implied_by if is_implied(self.verdicts[rule]) else self._set_aside_by

    def _find_reasons(self, rule: int) -> Reasons[int] | None:
        explainer = self._explainer
        verdict = self.verdicts[rule]
        if is_implied(verdict):
            return explainer.covering(self._lits[rule])
        goal = [self._lits[rule], *explainer.at_stake(verdict, self._admission.completions.batches)]
        locked = self.lineup.locked
        earlier = self._admission.admitted_before(rule) | locked
        if len(earlier) > NARROW_FROM:
            self._neighbours = self._neighbours or Neighbours(self._lits.items(), explainer.encoding.circuit)
            near = self._neighbours.against(goal, explainer.solver(), earlier.__contains__)
            earlier = {other for other, _ in near}
        in_turn = sorted(earlier - locked, key=self.lineup.turns.__getitem__)
        return explainer.against(goal, [*sorted(earlier & locked), *in_turn])


def is_implied(verdict: Verdict) -> bool:
    return verdict.status is Status.REDUNDANT or bool(verdict.holds)
