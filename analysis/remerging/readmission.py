"""Admission after a small change. Only the rules that the change can touch are judged again.

The admitted rules together always keep all that the approved ones alone keep possible: each example, value
and order, and each refuted rule false. So each of them would be admitted in any order. A rule that is set
aside keeps its verdict while its reasons come before it, and no rule that comes before it breaks its
evidence.
"""

import heapq
from collections.abc import Mapping

from analysis.merging.lineup import Candidate
from analysis.merging.terms import Verdict
from analysis.questions.reasons import Neighbours, Reasons
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.judges import Judges
from analysis.remerging.proofs import Proofs
from analysis.remerging.seating import Key, Seat, Seating
from analysis.sat.witnesses import Witnesses

#: So many rules get a solver of their own, or are called back, in one change. For more, a whole merge is the
#: quicker.
MOST_JUDGED = 100
#: With more admitted rules than this, reasons are sought among the nearby ones first.
NARROW_FROM = 2000


class Readmission:
    def __init__(
        self,
        seating: Seating,
        proofs: Proofs,
        judges: Judges,
        set_aside: dict[int, Verdict],
        evidence: Witnesses,
    ) -> None:
        self.set_aside, self.admitted = set_aside, seating.seats.keys() - set_aside.keys()
        #: For rules that are set aside, as far as they are known.
        self.reasons: dict[int, Reasons[int]] = {}
        #: The rules whose verdict or reasons have changed. It is for the caller to empty.
        self.changed: set[int] = set()
        self.evidence = evidence
        self._seating, self._seats, self._proofs, self._lits = seating, seating.seats, proofs, proofs.lits
        self._judges, self._orders = judges, judges.orders
        self._near: Neighbours | None = None
        self._queue: list[tuple[Key, int]] = []
        self._unsettled: set[int] = set()
        self._judged = 0

    def change(self, before: Mapping[int, Seat | None]) -> None:
        """Takes the old seat of each rule that has a different one now."""
        self._judged, seats = 0, self._seats
        staying = {
            rule
            for rule in before.keys() & self.admitted
            if rule in seats and seats[rule].candidate.twin is None
        }
        for rule, old in before.items():
            if rule in self.set_aside:
                self._move_set_aside(rule, old)
            elif rule in seats and rule not in staying:
                self._call(rule, is_unsettled=True)
        for rule, old in before.items():
            if old and rule in self.admitted:
                if old.candidate.approved and not (rule in staying and seats[rule].candidate.approved):
                    self._require_spare_among_approved(rule)
                self._pass(rule, old.turn, seats[rule].turn if rule in staying else None)
        if leaving := (before.keys() & self.admitted) - staying:
            self._leave(leaving)
        while self._queue:
            rule = heapq.heappop(self._queue)[1]
            while self._queue and self._queue[0][1] == rule:
                heapq.heappop(self._queue)
            if rule in self._unsettled or not self._is_still_refuted(rule):
                self._unsettled.discard(rule)
                self._decide(seats[rule].candidate)

    def explain(self, rule: int) -> Reasons[int] | None:
        """For a rule that is set aside. `None` if those before it do not rule it out, or time ran out."""
        if rule not in self.reasons and (
            found := self._against(rule, self.set_aside[rule], self._seats[rule].turn)
        ):
            self.reasons[rule] = found
        return self.reasons.get(rule)

    def _call(self, rule: int, *, is_unsettled: bool = False) -> None:
        """Unless it `is_unsettled`, it keeps its verdict if there still are reasons for it."""
        heapq.heappush(self._queue, (self._seats[rule].turn, rule))
        if is_unsettled:
            self._unsettled.add(rule)

    def _move_set_aside(self, rule: int, old: Seat | None) -> None:
        new = self._seats.get(rule)
        if new is None:
            self._set_verdict(rule, None)
        else:
            # Its evidence says nothing of the rules that it has let pass.
            is_earlier = old is not None and old.candidate == new.candidate and new.turn < old.turn
            self._call(rule, is_unsettled=not is_earlier or self._depends_on_orders(rule))

    def _pass(self, rule: int, old: Key | None, new: Key | None) -> None:
        """An admitted rule goes from one turn to another. `None` is outside."""
        seats, behind, ahead = self._seats, list[int](), list[int]()
        for other in self.set_aside:
            turn = seats[other].turn
            if (old is not None and old < turn) != (is_before := new is not None and new < turn):
                (behind if is_before else ahead).append(other)
        for other in self.evidence.broken_by(self._lits[rule], behind) if behind else ():
            self._call(other, is_unsettled=True)
        for other in ahead:
            if other not in self.reasons or rule in self.reasons[other].members:
                self._call(other)
        for other in filter(self._depends_on_orders, behind + ahead) if self._orders else ():
            self._call(other, is_unsettled=True)

    def _depends_on_orders(self, rule: int) -> bool:
        """Whether other rules can change which orders it forbids: some leave one of its variables open."""
        names = self._lits.encoding.variables_in(self._lits[rule]) if self._orders else ()
        return any(batch.possible & ~batch.given.get(name, 0) for batch in self._orders for name in names)

    def _has_reasons_before(self, rule: int) -> bool:
        turn, reasons = self._seats[rule].turn, self.reasons.get(rule)
        others = set(reasons.members) - self._seating.locked if reasons else set()
        return bool(reasons) and all(it in self.admitted and self._seats[it].turn < turn for it in others)

    def _is_still_refuted(self, rule: int) -> bool:
        if self.set_aside[rule].twin is not None or self._has_reasons_before(rule):
            return True
        self.reasons.pop(rule, None)
        self.changed.add(rule)
        return self.explain(rule) is not None

    def _decide(self, candidate: Candidate) -> None:
        """All before it are decided. The cheaper ways come first."""
        rule, proofs = candidate.id, self._proofs
        is_new = candidate.twin is None and rule not in self.set_aside
        is_implied = is_new and proofs.find(rule) and proofs.follows_from(rule, self.admitted)
        harm = None if is_implied else self._harm_to_all(candidate)
        if harm and (self._set_aside_for(candidate, harm) or self._set_aside_in_turn(candidate)):
            return
        while harm:
            self._make_room(candidate, harm)
            harm = self._harm_to_all(candidate)
        self._enter(rule)

    def _set_aside_for(self, candidate: Candidate, harm: Verdict) -> bool:
        """If it does that harm with the rules before it too. With fewer rules, no earlier cause can apply."""
        rule, turn = candidate.id, self._seats[candidate.id].turn
        # A cause that differed from that harm before is likely to differ again.
        if candidate.approved or self.set_aside.get(rule, harm) != harm or self._depends_on_orders(rule):
            return False
        if not self._has_reasons_before(rule):
            reasons = None if harm.twin is not None else self._against(rule, harm, turn)
            if harm.twin is None and reasons is None:
                return False
            self._set_verdict(rule, harm)
            self.reasons |= {rule: reasons} if reasons else {}
        self.evidence.put(rule, self._judges.of_all(self.admitted).gate.evidence(self._lits[rule], harm))
        return True

    def _set_aside_in_turn(self, candidate: Candidate) -> bool:
        self._spend()
        rule = candidate.id
        judge = self._judges.of_some(self._before(self._seats[rule].turn), self.admitted)
        if verdict := self._judges.ask(judge, candidate):
            self._set_verdict(rule, verdict)
            self.evidence.put(rule, judge.gate.evidence(self._lits[rule], verdict))
        return verdict is not None

    def _harm_to_all(self, candidate: Candidate) -> Verdict | None:
        """An approved rule may take values away, unless that could change the verdict on anything else."""
        is_free = candidate.approved and not self._has_crowd_or_orders()
        return self._judges.ask(self._judges.of_all(self.admitted), candidate._replace(approved=is_free))

    def _make_room(self, candidate: Candidate, verdict: Verdict) -> None:
        """Calls back the last of the later rules with which it would do that harm."""
        reasons = None if candidate.approved else self._against(candidate.id, verdict, None)
        if reasons is None:
            raise WholeMergeNeededError
        while reasons:
            self._spend()
            last = reasons.members[-1]
            self._pass(last, self._seats[last].turn, None)
            self._leave({last})
            self._call(last, is_unsettled=True)
            reasons = self._against(candidate.id, verdict, None)

    def _require_spare_among_approved(self, rule: int) -> None:
        if not self._has_crowd_or_orders():
            self._judges.loosen(may_free_values=True)
            return
        reasons = None if rule in self._proofs.core else self._proofs.find(rule)
        if not (
            reasons and all(it in self._seating.locked or self._stays_approved(it) for it in reasons.members)
        ):
            raise WholeMergeNeededError

    def _stays_approved(self, rule: int) -> bool:
        return rule in self._seats and self._seats[rule].candidate.approved

    def _has_crowd_or_orders(self) -> bool:
        return bool(self._orders) or not all(seat.candidate.approved for seat in self._seats.values())

    def _enter(self, rule: int) -> None:
        if not self._proofs.follows_from(rule, self.admitted):
            self._judges.tighten(rule)
        self._set_verdict(rule, None)
        self.admitted.add(rule)
        if self._near:
            self._near.add(rule, self._lits[rule])
        self._pass(rule, None, self._seats[rule].turn)

    def _leave(self, rules: set[int]) -> None:
        self.admitted -= rules
        self.changed |= rules
        if self._near:
            for rule in rules:
                self._near.remove(rule)
        if not all(self._proofs.follows_from(rule, self.admitted) for rule in rules):
            self._judges.loosen()

    def _set_verdict(self, rule: int, verdict: Verdict | None) -> None:
        self.changed.add(rule)
        self.reasons.pop(rule, None)
        if verdict:
            self.set_aside[rule] = verdict
        else:
            self.set_aside.pop(rule, None)
            self.evidence.put(rule, None)

    def _spend(self) -> None:
        self._judged += 1
        if self._judged > MOST_JUDGED:
            raise WholeMergeNeededError

    def _before(self, turn: Key | None) -> set[int]:
        seats = self._seats
        return self.admitted if turn is None else {it for it in self.admitted if seats[it].turn < turn}

    def _against(self, rule: int, verdict: Verdict, turn: Key | None) -> Reasons[int] | None:
        """Rules admitted before that turn with which it does that harm, in their turns."""
        explainer, seats, locked = self._proofs.explainer, self._seats, self._seating.locked
        goal, rules = (
            [self._lits[rule], *explainer.at_stake(verdict, self._orders)],
            self._before(turn) | locked,
        )
        if not self._near and len(self.admitted) > NARROW_FROM:
            every = ((it, self._lits[it]) for it in sorted(self.admitted | locked))
            self._near = Neighbours(every, explainer.encoding.circuit)
        if self._near:
            rules = {it for it, _ in self._near.against(goal, explainer.solver(), rules.__contains__)}
        return explainer.against(
            goal, [*sorted(rules & locked), *sorted(rules - locked, key=lambda it: seats[it].turn)]
        )
