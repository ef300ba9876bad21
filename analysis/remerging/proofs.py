"""The core, and for each rule that it implies, the core rules that do so. They are found when needed."""

from collections.abc import Collection, Iterable

from analysis.questions.explanation import Explainer
from analysis.questions.reasons import Reasons
from analysis.sat.circuit import Lit


class Proofs:
    def __init__(self, explainer: Explainer, core: Iterable[int], locked: frozenset[int]) -> None:
        self.explainer, self.lits = explainer, explainer.rules
        self.core, self.locked = set(core), locked
        self.reasons: dict[int, Reasons[int]] = {}
        #: The rules whose reasons were forgotten. It is for the caller to empty.
        self.forgotten: set[int] = set()
        self._resting: dict[int, set[int]] = {}

    def find(self, rule: int) -> Reasons[int] | None:
        """`None` if the core does not imply it, or time ran out."""
        if rule not in self.reasons and (found := self.explainer.covering(self.lits[rule])):
            self.know(rule, found)
        return self.reasons.get(rule)

    def know(self, rule: int, reasons: Reasons[int]) -> None:
        self.reasons[rule] = reasons
        for member in reasons.members:
            self._resting.setdefault(member, set()).add(rule)

    def forget(self, rule: int) -> None:
        if reasons := self.reasons.pop(rule, None):
            self.forgotten.add(rule)
            for member in reasons.members:
                self._resting[member].discard(rule)

    def resting_on(self, rule: int) -> Collection[int]:
        return self._resting.get(rule, ())

    def follows_from(self, rule: int, rules: Collection[int]) -> bool:
        """Whether its reasons are known, and all among these or locked."""
        reasons = self.reasons.get(rule)
        return reasons is not None and all(it in rules or it in self.locked for it in reasons.members)

    def essence(self, rules: set[int]) -> list[Lit]:
        """Enough to say all that these and the locked rules say."""
        there, reasons = rules | self.locked, self.reasons
        needed = (
            rule for rule in there if rule not in reasons or not there.issuperset(reasons[rule].members)
        )
        return [self.lits[rule] for rule in sorted(needed)]

    def change_core(self, core: set[int]) -> set[int]:
        """Gives the rules that lose their reasons by it."""
        came, went = core - self.core, self.core - core
        lost = {rule for old in went for rule in self.resting_on(old)}
        for rule in lost | came:
            self.forget(rule)
        if came or went:
            self.explainer.change_core(sorted(came), went)
        self.core = core
        return lost - came
