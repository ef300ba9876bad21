"""Remembers the reasons for verdicts, as far as they are known.

A rule's *reasons* are the other rules that explain its verdict. If `a -> b` and `b -> c` make `a -> c`
redundant, they are its reasons: it *cites* them, and they are the `members` of its `Reasons`.

`Remerger.explain` finds reasons between changes. During a change none are sought: the known ones spare
checks, and those that the change makes untrue are forgotten.
"""

from collections.abc import Collection, Iterable, Mapping, Set

from analysis.questions.reasons import Reasons
from analysis.remerging.lineup import Moves, Place


class ReasonIndex:
    """Looks reasons up both ways: from a rule to the rules that it cites, and back."""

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
        """The rule's reasons, apart from the locked rules, which are always in force."""
        return [member for member in self.by_rule[rule].members if member not in self._locked]

    def are_among(self, rule: int, others: Set[int]) -> bool:
        """Whether the rule's reasons are known, and each of them is locked or one of the others."""
        return rule in self.by_rule and all(member in others for member in self.unlocked(rule))


class KnownReasons:
    """The two kinds of reasons: why a rule is implied, and why a rule is set aside."""

    def __init__(self, locked: frozenset[int]) -> None:
        #: For a rule that is redundant, or implied though not admitted: core or locked rules that imply it.
        self.implied_by = ReasonIndex(locked)
        #: For a rule in conflict or held: the rules that it clashes with, locked or admitted before it.
        self.set_aside_by = ReasonIndex(locked)

    def forget(self, rules: Collection[int]) -> None:
        self.implied_by.forget(rules)
        self.set_aside_by.forget(rules)

    def forget_broken(self, moves: Moves, rewritten: set[int], places: Mapping[int, Place]) -> set[int]:
        """Forgets the reasons that a change of the lineup has made untrue, and gives the rules they were for.

        A rule's reasons become untrue if the rule, or a rule that it cites, has departed or has another
        formula. The reasons for setting a rule aside also do if a cited rule now comes after it in the queue.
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
