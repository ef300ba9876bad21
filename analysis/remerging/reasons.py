"""The reasons for verdicts, as far as they are known.

They are found between changes, never during one. A change only reads them, to spare itself checks.
"""

from collections.abc import Collection, Iterable, Mapping, Set

from analysis.questions.reasons import Reasons
from analysis.remerging.lineup import Moves, Place


class ReasonIndex:
    """Reasons by the rule whose verdict they explain, and by the rules that they cite."""

    def __init__(self, locked: frozenset[int]) -> None:
        self.by_rule: dict[int, Reasons[int]] = {}
        self._locked = locked
        self._citing: dict[int, set[int]] = {}

    def add(self, rule: int, reasons: Reasons[int]) -> None:
        self.forget([rule])
        self.by_rule[rule] = reasons
        for member in reasons.members:
            self._citing.setdefault(member, set()).add(rule)

    def forget(self, rules: Iterable[int]) -> None:
        for rule in self.by_rule.keys() & rules:
            for member in self.by_rule.pop(rule).members:
                self._citing[member].discard(rule)

    def citing(self, members: Collection[int]) -> set[int]:
        """The rules that have one of these among their reasons."""
        rules: set[int] = set()
        for member in members:
            rules.update(self._citing.get(member, ()))
        return rules

    def unlocked(self, rule: int) -> list[int]:
        """The rule's reasons, apart from the locked rules, which always hold."""
        return [member for member in self.by_rule[rule].members if member not in self._locked]

    def are_among(self, rule: int, others: Set[int]) -> bool:
        """Whether the rule's reasons are known, and each of them is locked or one of the others."""
        return rule in self.by_rule and all(member in others for member in self.unlocked(rule))


class KnownReasons:
    def __init__(self, locked: frozenset[int]) -> None:
        #: For a rule that is redundant, or holds without being admitted: core or locked rules that imply it.
        self.implied_by = ReasonIndex(locked)
        #: For a rule that is set aside: locked or earlier admitted rules which show that its cause applies.
        self.set_aside_by = ReasonIndex(locked)

    def forget(self, rules: Collection[int]) -> None:
        self.implied_by.forget(rules)
        self.set_aside_by.forget(rules)

    def forget_broken(self, moves: Moves, rewritten: set[int], places: Mapping[int, Place]) -> set[int]:
        """Forgets the reasons that a change of the lineup has made untrue, and gives the rules they were for.

        Those are the reasons that involve a rule which has departed or been rewritten, and those that set a
        rule aside by one which now comes after it.
        """
        no_longer_there = rewritten.union(moves.departed)
        broken = no_longer_there.copy()
        broken |= self.implied_by.citing(no_longer_there)
        broken |= self.set_aside_by.citing(no_longer_there)
        self.forget(broken)

        set_aside_by = self.set_aside_by
        reordered = set_aside_by.citing(moves.moved) | (set_aside_by.by_rule.keys() & moves.moved)
        for rule in reordered:
            if any(places[member] > places[rule] for member in set_aside_by.unlocked(rule)):
                broken.add(rule)
                self.forget([rule])
        return broken
