"""Admission after a small change. It rests on two facts.

1. The admitted rules are harmless together. They leave a configuration and every example possible, and all
   the values and orders that the approved ones alone do, and they revive no refuted rule. Fewer rules do no
   more harm, so each of them would be admitted in any place. An admitted rule is thus never judged again.
2. The verdict on a rule that is set aside depends only on the admitted rules before it. Its *reasons* are
   some of those rules, which show that its cause applies. Its *evidence* is some configurations, which show
   that no earlier cause does. The verdict stands while its reasons come before it, and all the admitted rules
   before it allow its evidence.

Every other candidate is judged again. Where that would break the first fact, the short way gives up.
"""

from analysis.merging.admitted_rules import AdmittedRules
from analysis.merging.completions import Completions
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Result, Status, Verdict
from analysis.merging.screening import Screening
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup, Moves, Place
from analysis.remerging.reasons import KnownReasons
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


class CurrentAdmission:
    """Keeps track of which candidates are admitted, and of the verdicts on the others.

    Wherever it goes through many rules, it counts that as effort, so that the short way can give up in time.
    """

    def __init__(
        self,
        lineup: CurrentLineup,
        proofs: MergeProofs,
        result: Result,
        background: Solver,
        reasons: KnownReasons,
    ) -> None:
        self.admitted = {*result.having(Status.CORE), *result.having(Status.REDUNDANT)}
        self.set_aside = {rule: result.verdicts[rule] for rule in lineup.candidates.keys() - self.admitted}
        #: The solver and the samples for all the admitted rules, and completions that obey them all.
        self.all_admitted = proofs.admitted
        self.completions = Completions(result.orders, proofs.encoding, self.all_admitted.solver)
        self._lineup = lineup
        self._proofs = proofs
        self._lits = proofs.rules
        self._effort = proofs.encoding.circuit.effort
        self._background = background
        self._reasons = reasons

    def follow(self, moves: Moves) -> set[int]:
        """Brings the verdicts up to date with a change of the lineup. Gives the rules that it judged."""
        doubtful = self._remove(moves.departed)
        doubtful |= moves.arrived
        for rule, old_place in moves.moved.items():
            new_place = self._lineup.places[rule]
            if rule in self.set_aside:
                doubtful.add(rule)
            elif new_place < old_place:
                doubtful |= self._upset_by_gaining(rule, self._set_aside_between(new_place, old_place))
            else:
                doubtful |= self._upset_by_losing(self._set_aside_between(old_place, new_place))
        return self._judge(doubtful)

    def admitted_before(self, rule: int) -> set[int]:
        places = self._lineup.places
        place = places[rule]
        self._effort.spend(len(self.admitted))
        return {other for other in self.admitted if places[other] < place}

    def implies(self, rule: int) -> bool:
        """Whether the admitted rules imply this one."""
        answer = self.all_admitted.solver.implies(self._lits[rule])
        if answer is Answer.UNKNOWN:
            raise WholeMergeNeededError("Time ran out on whether a rule holds.")
        return answer is Answer.YES

    def _remove(self, departed: dict[int, Place]) -> set[int]:
        """Takes out the rules that are no longer candidates. Gives those whose verdicts are then in doubt."""
        for rule in departed:
            self.set_aside.pop(rule, None)
        leaving = departed.keys() & self.admitted
        if not leaving:
            return set()
        first_place = min(departed[rule] for rule in leaving)
        if not first_place.is_unapproved:
            raise WholeMergeNeededError("An approved rule has left, which may make more values possible.")

        # A solver cannot forget a rule, so a new one is built.
        self.admitted -= leaving
        solver = self._background.given(self._literals_needed(self.admitted, self.admitted))
        self.all_admitted = self.all_admitted.narrowed_to(solver)
        self.completions = self._completions_for(solver)
        return self._upset_by_losing(self._set_aside_between(first_place, None))

    def _judge(self, doubtful: set[int]) -> set[int]:
        """Judges the rules in turn, so that all before each of them are decided. Gives all that it judged."""
        places = self._lineup.places
        judged = set()
        # A rule that is set aside needs a solver with just the admitted rules before it. As the places only
        # advance, one that grows serves for them all. It is built when it is first needed.
        earlier: AdmittedRules | None = None
        loaded: set[int] = set()
        while doubtful:
            rule = min(doubtful, key=places.__getitem__)
            doubtful.remove(rule)
            judged.add(rule)
            if self._is_harmless(rule):
                self._admit(rule)
                doubtful |= self._upset_by_gaining(rule, self._set_aside_between(places[rule], None))
                continue
            if earlier is None:
                earlier = self.all_admitted.narrowed_to(self._background.given([]))
            before = self.admitted_before(rule)
            for lit in self._literals_needed(before - loaded, before):
                earlier.add(lit)
            loaded = before
            self._set_aside(rule, earlier)
        return judged

    def _is_harmless(self, rule: int) -> bool:
        """Whether the first fact would still hold with this rule among the admitted ones.

        For that, even an approved rule must pass the tests of an unapproved one.
        """
        if self._lineup.candidates[rule].twin is not None:
            return False
        lit = self._lits[rule]
        if self.all_admitted.solver.plainly_implies(lit):
            return True
        verdict = Screening(lit, self.all_admitted, self.completions).verdict(is_approved=False)
        _give_up_if_undecided(verdict, self.all_admitted)
        return verdict is None

    def _admit(self, rule: int) -> None:
        self.set_aside.pop(rule, None)
        self._proofs.evidence.forget(rule)
        self.admitted.add(rule)
        self.all_admitted.add(self._lits[rule])

    def _set_aside(self, rule: int, earlier: AdmittedRules) -> None:
        """Gives a rule that is not harmless the verdict of a whole merge, by the admitted rules before it."""
        candidate = self._lineup.candidates[rule]
        completions = self._completions_for(earlier.solver)
        screening = Screening(self._lits[rule], earlier, completions, candidate.twin)
        verdict = screening.verdict(is_approved=candidate.approved)
        _give_up_if_undecided(verdict, earlier)
        if verdict is None:
            raise WholeMergeNeededError("A rule gets in that takes something away, or a later rule's place.")
        self.set_aside[rule] = verdict
        self._proofs.keep_evidence(rule, screening.evidence(verdict))

    def _set_aside_between(self, first: Place, last: Place | None) -> list[int]:
        """The rules that are set aside from one place to another, or to the end if `last` is `None`."""
        places = self._lineup.places
        self._effort.spend(len(self.set_aside))
        later = [rule for rule in self.set_aside if first <= places[rule]]
        return [rule for rule in later if last is None or places[rule] <= last]

    def _upset_by_gaining(self, gained: int, rules: list[int]) -> set[int]:
        """Those of the rules whose verdict may change, now that one more admitted rule comes before them."""
        without_evidence = self._proofs.evidence.broken_by(self._lits[gained], rules)
        return without_evidence | self._with_changeable_orders(rules)

    def _upset_by_losing(self, rules: list[int]) -> set[int]:
        """Those of the rules whose verdict may change, now that one admitted rule less comes before them.

        Reasons that cited the lost rule have been forgotten by now, so any that are known still hold. A rule
        that is held for a twin needs none.
        """
        explained = self._reasons.set_aside_by.by_rule
        unexplained = {rule for rule in rules if rule not in explained and self.set_aside[rule].twin is None}
        return unexplained | self._with_changeable_orders(rules)

    def _with_changeable_orders(self, rules: list[int]) -> set[int]:
        """Those of the rules that may forbid other orders than before, if the rules before them change."""
        return {rule for rule in rules if self._is_left_open_by_an_order(rule)}

    def _is_left_open_by_an_order(self, rule: int) -> bool:
        """Whether a possible order gives no value for one of the rule's variables.

        An order that gives them all breaks the rule or not, whatever the other rules say.
        """
        for batch in self.completions.batches:
            for variable in self._proofs.encoding.variables_in(self._lits[rule]):
                if batch.possible & ~batch.given.get(variable, 0):
                    return True
        return False

    def _literals_needed(self, rules: set[int], premises: set[int]) -> list[Lit]:
        """The literals of the rules, apart from those that are known to follow from the premises.

        Reasons cite only core rules, which have no reasons themselves, so no premise is left out in turn.
        """
        self._effort.spend(len(rules))
        implied_by = self._reasons.implied_by
        return [self._lits[rule] for rule in sorted(rules) if not implied_by.are_among(rule, premises)]

    def _completions_for(self, solver: Solver) -> Completions:
        """A copy of the completions, for a solver with some of the admitted rules. They obey those too."""
        return Completions(self.completions.completed(), self._proofs.encoding, solver)


def _give_up_if_undecided(verdict: Verdict | None, admitted: AdmittedRules) -> None:
    is_undecided = verdict is not None and verdict.undecided
    if is_undecided or admitted.has_doubts:
        raise WholeMergeNeededError("Time ran out in admission.")
