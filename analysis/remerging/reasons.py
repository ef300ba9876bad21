"""The reasons for verdicts, as far as they are known.

They are found between changes, never during one. A change only reads them, to spare itself checks.
"""

from collections.abc import Collection, Iterable, Set

from analysis.questions.reasons import Reasons


class KnownReasons:
    """For each of some rules, the rules that are responsible for its verdict."""

    def __init__(self, locked: frozenset[int]) -> None:
        self.of: dict[int, Reasons[int]] = {}
        self._locked = locked
        self._citing: dict[int, set[int]] = {}

    def add(self, rule: int, reasons: Reasons[int]) -> None:
        self.forget([rule])
        self.of[rule] = reasons
        for member in reasons.members:
            self._citing.setdefault(member, set()).add(rule)

    def forget(self, rules: Iterable[int]) -> None:
        for rule in self.of.keys() & rules:
            for member in self.of.pop(rule).members:
                self._citing[member].discard(rule)

    def citing(self, members: Collection[int]) -> set[int]:
        """The rules that have one of these among their reasons."""
        return set[int]().union(*(self._citing.get(member, ()) for member in members))

    def unlocked(self, rule: int) -> list[int]:
        """Its reasons, apart from the locked rules, which always hold."""
        return [member for member in self.of[rule].members if member not in self._locked]

    def are_among(self, rule: int, others: Set[int]) -> bool:
        """Whether its reasons are known, and each of them is locked or one of the others."""
        return rule in self.of and all(member in others for member in self.unlocked(rule))
