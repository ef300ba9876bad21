"""Whole sentences: "A requires B", "B unless A", "if A then B else C"."""

from collections.abc import Iterator

from analysis.language import phrases as say
from analysis.language.formulas import And, Count, Formula, Iff, Implies, Not, all_of
from analysis.language.phrases import Tree
from analysis.sentences.conditions import Conditions, Group
from analysis.sentences.scanner import Way, remembered


class Grammar(Conditions):
    def readings(self) -> list[Formula]:
        """The cheapest ways to read all of it."""
        whole = [(it, cost) for it, end, cost in self.sentence(0) if self.size in self.after(end, say.END)]
        least = min((cost for _, cost in whole), default=0)
        return [it for it, cost in whole if cost == least]

    @remembered
    def sentence(self, at: int) -> Iterator[Way[Formula]]:
        yield from (way for start in self.after(at, say.ALWAYS) for way in self.sentence(start))
        yield from self._conditional(at)
        for claim, middle, cost in self._claim(at):
            yield claim, middle, cost
            for other, end, own in self._after(middle, say.IF_AFTER):
                yield Implies(other.formula, claim), end, cost + own
            for other, end, own in self._after(middle, say.UNLESS):
                yield Implies(Not(other.formula), claim), end, cost + own

    def _after(self, at: int, *phrases: Tree) -> Iterator[Way[Group]]:
        return (way for start in self.after(at, *phrases) for way in self.condition(start))

    def _conditional(self, at: int) -> Iterator[Way[Formula]]:
        conditions = [(group.formula, end, cost) for group, end, cost in self._after(at, say.IF)]
        conditions += [
            (it, end, cost) for group, end, cost in self._after(at, say.FOR) for it in group.together_or_each
        ]
        conditions += [(Not(group.formula), end, cost) for group, end, cost in self._after(at, say.UNLESS)]
        conditions += [
            (Not(it), end, cost)
            for group, end, cost in self._after(at, say.WITHOUT)
            for it in group.together_or_each
        ]
        for condition, middle, cost in conditions:
            for start in self.perhaps(middle, say.THEN):
                for consequence, last, own in self.sentence(start):
                    own += cost + 2 * (start == middle)
                    yield Implies(condition, consequence), last, own
                    for other, end, more in (
                        way for after in self.after(last, say.ELSE) for way in self.sentence(after)
                    ):
                        yield (
                            And((Implies(condition, consequence), Implies(Not(condition), other))),
                            end,
                            own + more,
                        )

    @remembered
    def _claim(self, at: int) -> Iterator[Way[Formula]]:
        is_denied = self.words[at].key in ("no", "neither", "none")
        for subject, middle, cost in self.condition(at):
            yield subject.formula, middle, cost
            yield from (
                (it, end, cost + own)
                for it, end, own in self._verb_and_rest(subject, middle, is_denied=is_denied)
            )
        yield from ((Not(group.formula), end, cost) for group, end, cost in self._after(at, say.NEVER))
        for subject, middle, cost in self._after(at, say.ONLY):
            for other, end, own in self._after(middle, say.CAN_HAVE):
                yield from ((Implies(it, subject.formula), end, cost + own) for it in other.together_or_each)
        for start in self.after(at, say.NO) + self.after(at, say.NEVER):
            for subject, middle, cost in self.things(start):
                for other, end, own in self._after(middle, say.WITH):
                    yield from ((it, end, cost + own) for it in _exclusions(subject, other))
                for other, end, own in self._after(middle, say.WITHOUT):
                    yield from (
                        (Implies(it, other.formula), end, cost + own) for it in subject.together_or_each
                    )

    def _verb_and_rest(self, subject: Group, at: int, *, is_denied: bool) -> Iterator[Way[Formula]]:
        for other, end, cost in self._after(at, say.IFF):
            yield Iff(subject.formula, other.formula), end, cost
        for other, end, cost in self._after(at, say.ONLY_WITH):
            yield from ((Implies(it, other.formula), end, cost) for it in subject.together_or_each)
        if not is_denied or subject.is_named or self.words[at].key == "->":
            yield from self._verb_after_things(subject, at)

    def _verb_after_things(self, subject: Group, at: int) -> Iterator[Way[Formula]]:
        """In "no A needs B", the "no" is not about A alone. So these verbs do not follow such a subject."""
        for other, end, cost in self._after(at, say.REQUIRES):
            yield Implies(subject.formula, other.formula), end, cost
        for other, end, cost in (
            way for phrase in (say.REQUIRE, say.IS_ONLY_WITH) for way in self._after(at, phrase)
        ):
            yield from ((Implies(it, other.formula), end, cost) for it in subject.together_or_each)
        for other, end, cost in self._after(at, say.IS_REQUIRED_FOR):
            yield from ((Implies(it, subject.formula), end, cost) for it in other.together_or_each)
        for other, end, cost in self._after(at, say.EXCLUDES):
            yield from ((it, end, cost) for it in _exclusions(subject, other))
        if subject.link == "and":
            one_at_most = Count("atmost", 1, subject.parts)
            yield from ((one_at_most, end, 0) for end in self.after(at, say.EXCLUDE_EACH_OTHER))
            for end in self.after(at, say.NOT_TOGETHER):
                yield from ((it, end, 0) for it in (Not(all_of(list(subject.parts))), one_at_most))


def _exclusions(one: Group, other: Group) -> Iterator[Formula]:
    return (Not(And((left, right))) for left in one.together_or_each for right in other.together_or_each)
