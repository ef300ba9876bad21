"""Brings admission up to date after a small change, and judges as few rules again as it can.

A whole merge takes the rules in a queue. It admits a rule, or *sets it aside* (as in conflict, or held) at
the first of the tests in `merging.screening` that the rule fails. Here "before" and "after" always mean
places in that queue. Two facts spare most of the work:

1. The admitted rules are *harmless* together. They leave some configuration and every example possible.
   Approved rules may rule out a value or an order, or imply a refuted rule, but the unapproved ones add no
   such harm. Any subset is harmless too, so each admitted rule would pass the tests at any place. It is never
   judged again.
2. The verdict on a rule that is set aside depends only on the admitted rules before it. Its *reasons* are
   some of those rules, which are enough to make it fail its test. Its *evidence* is some configurations,
   which show that it passes the tests up to that one. The verdict stands while the reasons come before the
   rule, and the evidence obeys all the admitted rules before the rule.

Every other candidate is *doubtful*, and is judged again. Take this queue of three unapproved rules:

    #1  a -> b        admitted
    #2  a -> not b    held, as `a = yes` would be impossible. Its reason is #1. Its evidence is a
                      configuration with `a = no`, which shows that #2 is not in conflict.
    #3  b -> c        admitted

- If #3 moves to the front, it is tried on the evidence of #2. If the evidence obeys #3, nothing is judged.
- If #1 is withdrawn, #2 has lost its reason. It is judged again, found harmless and admitted.
- If #2 moves to the front, a whole merge would admit it and set #1 aside. The short way never takes an
  admission back, so it gives up.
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

    Each loop over many rules is counted as `Effort`, so that the short way gives up once it costs too much.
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
        #: A solver that requires all the admitted rules, with sample configurations that obey them.
        self.all_admitted = proofs.admitted
        #: For each possible order, a whole configuration that agrees with it and obeys the admitted rules.
        self.completions = Completions(result.orders, proofs.encoding, self.all_admitted.solver)
        self._lineup = lineup
        self._proofs = proofs
        #: The literal of each rule, by the rule's id. Everywhere else in this class, a rule is its id.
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
                overtaken = self._set_aside_between(new_place, old_place)
                doubtful |= self._doubtful_after_gaining(rule, overtaken)
            else:
                now_ahead = self._set_aside_between(old_place, new_place)
                doubtful |= self._doubtful_after_losing(now_ahead)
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
        """Takes out the rules that are no longer candidates. Gives the rules that this makes doubtful."""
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
        solver = self._background.given(self._literals_needed(self.admitted, in_solver=self.admitted))
        self.all_admitted = self.all_admitted.subset_on(solver)
        self.completions = self._completions_for(solver)
        return self._doubtful_after_losing(self._set_aside_between(first_place, None))

    def _judge(self, doubtful: set[int]) -> set[int]:
        """Judges the doubtful rules from the front of the queue to its end. Gives all the rules it judged.

        To admit a rule can make rules after it doubtful, and those are judged too.
        """
        places = self._lineup.places
        judged = set()
        # A rule that is not harmless is tested against only the admitted rules before it: a prefix of the
        # queue. The prefix only grows, so one solver serves throughout. It is built when it is first needed.
        prefix: AdmittedRules | None = None
        loaded: set[int] = set()
        while doubtful:
            rule = min(doubtful, key=places.__getitem__)
            doubtful.remove(rule)
            judged.add(rule)
            if self._is_harmless(rule):
                self._admit(rule)
                set_aside_after = self._set_aside_between(places[rule], None)
                doubtful |= self._doubtful_after_gaining(rule, set_aside_after)
                continue
            if prefix is None:
                prefix = self.all_admitted.subset_on(self._background.given([]))
            before = self.admitted_before(rule)
            for lit in self._literals_needed(before - loaded, in_solver=before):
                prefix.add(lit)
            loaded = before
            self._put_aside(rule, prefix)
        return judged

    def _is_harmless(self, rule: int) -> bool:
        """Whether all the admitted rules, before and after this rule, would be harmless together with it.

        Even an approved rule must pass all the tests here. If it ruled out a value, say, the rules that are
        held for that value's sake might have to be admitted.
        """
        if self._lineup.candidates[rule].twin is not None:
            return False  # It means the same as a rejected rule, its twin, and is held for that.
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

    def _put_aside(self, rule: int, prefix: AdmittedRules) -> None:
        """Gives a rule that is not harmless its verdict. `prefix` has the admitted rules before it."""
        candidate = self._lineup.candidates[rule]
        completions = self._completions_for(prefix.solver)
        screening = Screening(self._lits[rule], prefix, completions, candidate.twin)
        verdict = screening.verdict(is_approved=candidate.approved)
        _give_up_if_undecided(verdict, prefix)
        if verdict is None:
            # Either it clashes with admitted rules after it, and one of those would have to go. Or it is
            # approved, and so is allowed to rule out a value or an order, or to imply a refuted rule.
            raise WholeMergeNeededError("A rule must be admitted that is not harmless.")
        self.set_aside[rule] = verdict
        self._proofs.keep_evidence(rule, screening.evidence(verdict))

    def _set_aside_between(self, first: Place, last: Place | None) -> list[int]:
        """The rules that are set aside from one place to another, or to the end if `last` is `None`."""
        places = self._lineup.places
        self._effort.spend(len(self.set_aside))
        later = [rule for rule in self.set_aside if first <= places[rule]]
        return [rule for rule in later if last is None or places[rule] <= last]

    def _doubtful_after_gaining(self, gained: int, rules: list[int]) -> set[int]:
        """Those of these set-aside rules whose verdict may change, now that `gained` comes before them."""
        without_evidence = self._proofs.evidence.broken_by(self._lits[gained], rules)
        return without_evidence | self._with_changeable_orders(rules)

    def _doubtful_after_losing(self, rules: list[int]) -> set[int]:
        """Those of these set-aside rules whose verdict may change, as an admitted rule before them has gone.

        `KnownReasons.forget_broken` has dropped the reasons that cited the lost rule. So a rule whose reasons
        are still known still fails its test. So does a rule that repeats a rejected one, its twin.
        """
        explained = self._reasons.set_aside_by.by_rule
        unexplained = {rule for rule in rules if rule not in explained and self.set_aside[rule].twin is None}
        return unexplained | self._with_changeable_orders(rules)

    def _with_changeable_orders(self, rules: list[int]) -> set[int]:
        """Those of the rules whose count of forbidden orders depends on the rules before them.

        The verdict on a held rule counts those orders, and neither reasons nor evidence vouch for the count.
        """
        return {rule for rule in rules if self._is_left_open_by_an_order(rule)}

    def _is_left_open_by_an_order(self, rule: int) -> bool:
        """Whether a possible order gives no value for one of the rule's variables.

        An order that gives a value for each of them obeys the rule or breaks it, whatever other rules say.
        """
        for batch in self.completions.batches:
            for variable in self._proofs.encoding.variables_in(self._lits[rule]):
                leaving_it_open = batch.possible & ~batch.given.get(variable, 0)  # A bit set of orders.
                if leaving_it_open:
                    return True
        return False

    def _literals_needed(self, rules: set[int], *, in_solver: set[int]) -> list[Lit]:
        """The literals to give a solver so that it requires `rules`, and in the end all of `in_solver`.

        A redundant rule is skipped if the rules that are known to imply it are among `in_solver`. Those are
        core rules, and a core rule is never skipped, so two rules cannot be skipped for each other's sake.
        """
        self._effort.spend(len(rules))
        implied_by = self._reasons.implied_by
        return [self._lits[rule] for rule in sorted(rules) if not implied_by.are_among(rule, in_solver)]

    def _completions_for(self, solver: Solver) -> Completions:
        """A copy of the orders' completions, for a solver that requires only some of the admitted rules.

        They obey all the admitted rules, so they are valid for that solver too.
        """
        return Completions(self.completions.completed(), self._proofs.encoding, solver)


def _give_up_if_undecided(verdict: Verdict | None, admitted: AdmittedRules) -> None:
    is_undecided = verdict is not None and verdict.undecided
    if is_undecided or admitted.has_doubts:
        raise WholeMergeNeededError("Time ran out in admission.")
