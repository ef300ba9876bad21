"""Statements and things joined by "and" and "or", negated, or counted."""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple, cast

from analysis.language import phrases as say
from analysis.language.formulas import Bound, Constant, Count, Formula, In, Is, Not, all_of, any_of
from analysis.sentences.scanner import Way, remembered
from analysis.sentences.statements import Statements


class Form(Enum):
    THING = auto()
    #: A variable's name alone. In "Motor and Rack must be none" it would be misread as "some motor".
    SOMETHING = auto()
    #: "… is not allowed", which takes in all the things before it.
    BAN = auto()
    STATEMENT = auto()


_NAMED = (Form.THING, Form.SOMETHING)
_Part = tuple[Formula, Form]


class Group(NamedTuple):
    """`link` is "and" or "or", or empty for one part. It `is_named` if its parts are only named."""

    parts: tuple[Formula, ...]
    link: str = ""
    is_named: bool = False

    @property
    def formula(self) -> Formula:
        """Two values of one variable never come together, so "Active and Speed" is each of them."""
        names = {part.variable if isinstance(part, Is | In) else at for at, part in enumerate(self.parts)}
        is_each = self.link == "or" or (self.is_named and len(names) == 1)
        return any_of(list(self.parts)) if is_each else all_of(list(self.parts))

    @property
    def together_or_each(self) -> list[Formula]:
        """As the subject of a verb, "A and B" can be either."""
        return [self.formula, *[any_of(list(self.parts))] * (self.is_named and self.link == "and")]


class Conditions(Statements):
    def sentence(self, at: int) -> list[Way[Formula]]:
        """What can stand in brackets."""
        return [(group.formula, end, cost) for group, end, cost in self.condition(at)]

    @remembered
    def condition(self, at: int) -> Iterator[Way[Group]]:
        return self._groups(at, self._operand)

    @remembered
    def things(self, at: int) -> Iterator[Way[Group]]:
        return self._groups(at, self._named)

    def _groups(self, at: int, read: Callable[[int], list[Way[_Part]]]) -> Iterator[Way[Group]]:
        lists: list[Way[tuple[tuple[_Part, ...], tuple[str, ...]]]] = [
            (((it,), ()), end, cost) for it, end, cost in read(at)
        ]
        for (parts, links), middle, cost in lists:
            self.step()
            if links[-1:] != (",",):
                yield from ((group, middle, cost) for group in _grouped(parts, links))
            for link, phrase in ((",", say.COMMA), ("and", say.AND), ("or", say.OR)):
                for part, end, own in (way for start in self.after(middle, phrase) for way in read(start)):
                    if _can_follow(parts[-1][1], part[1]):
                        lists.append((((*parts, part), (*links, link)), end, cost + own))

    @remembered
    def _named(self, at: int) -> Iterator[Way[_Part]]:
        yield from (((it, Form.THING), end, cost) for it, end, cost in self.thing(at))
        yield from (((it, Form.SOMETHING), end, cost) for it, end, cost in self.something(at))

    @remembered
    def _operand(self, at: int) -> Iterator[Way[_Part]]:
        yield from self._named(at)
        for read in (self.statement, self._prefixed, self._counted):
            yield from (((it, Form.STATEMENT), end, cost) for it, end, cost in read(at))
        for group, middle, cost in self.things(at):
            # "Lights is chosen" is how a yes/no variable is printed, even if a value has its name.
            cost += sum(
                isinstance(part, Is) and not self.vocabulary[part.variable].yes for part in group.parts
            )
            yield from (
                ((group.formula, Form.STATEMENT), end, cost) for end in self.after(middle, say.IS_CHOSEN)
            )
            for phrase, form in ((say.IS_NOT_CHOSEN, Form.STATEMENT), (say.IS_BANNED, Form.BAN)):
                for end in self.after(middle, phrase):
                    yield from (((Not(it), form), end, cost) for it in group.together_or_each)

    def _prefixed(self, at: int) -> Iterator[Way[Formula]]:
        for phrase, value in ((say.TRUE, True), (say.FALSE, False)):
            yield from ((Constant(value), end, 0) for end in self.after(at, phrase))
        for it, middle, cost in (way for start in self.after(at, say.OPEN) for way in self.sentence(start)):
            yield from ((it, end, cost) for end in self.after(middle, say.CLOSE))
        for start in self.after(at, say.NOT) + self.after(at, say.NOT_SO):
            yield from ((Not(it), end, cost) for (it, _), end, cost in self._operand(start))
        for phrase in (say.NO, say.NOT):
            for group, end, cost in (way for start in self.after(at, phrase) for way in self.things(start)):
                yield Not(any_of(list(group.parts))), end, cost
        for group, end, cost in (way for start in self.after(at, say.BOTH) for way in self.condition(start)):
            if group.link == "and":
                yield all_of(list(group.parts)), end, cost - len(group.parts)
        for group, end, cost in (
            way for start in self.after(at, say.EITHER) for way in self.condition(start)
        ):
            if group.link == "or":
                yield from (
                    (it, end, cost - len(group.parts))
                    for it in (group.formula, Count("exactly", 1, group.parts))
                )
        for parts, middle, cost in (
            way for start in self.after(at, say.NEITHER) for way in self._listed(start, say.NOR)
        ):
            for end in self.perhaps(middle, say.CAN_BE_CHOSEN) if len(parts) > 1 else ():
                yield Not(any_of(list(parts))), end, cost

    def _counted(self, at: int) -> Iterator[Way[Formula]]:
        for bounds, number, middle in self._counts(at):
            for start in self.after(middle, say.OF_THESE) or [middle]:
                for parts, last, cost in self._listed(start, say.AND, say.OR):
                    if len(parts) > 1 or start > middle:
                        yield from (
                            (
                                Count(cast(Bound, bound), number or len(parts) * (number is None), parts),
                                last,
                                cost,
                            )
                            for bound in bounds
                        )
                        for end in self.after(last, say.CAN_BE_CHOSEN) if "atmost" in bounds else ():
                            yield Count("atmost", number or 0, parts), end, cost

    def _counts(self, at: int) -> Iterator[tuple[Sequence[str], int | None, int]]:
        """The ways to read the bound, its number or `None` for all, and the position of the list."""
        for bound, phrase in say.BOUNDS.items():
            for middle in self.after(at, phrase):
                key = self.words[middle].key
                number = (
                    int(key)
                    if key.isascii() and key.isdigit() and len(key) < 9
                    else say.SMALL_NUMBERS.get(key)
                )
                if number is not None:
                    ends = (
                        [middle + 1]
                        if self.after(middle + 1, say.OF_THESE)
                        else self.after(middle + 1, say.OF)
                    )
                    yield from (([bound], number, end) for end in ends)
        yield from ((["atmost"], 0, end) for end in self.after(at, say.NONE_OF))
        yield from ((["atleast"], None, end) for end in self.after(at, say.ALL_OF))
        yield from ((["atmost", "exactly"], 1, end) for end in self.after(at, say.ONLY_ONE_OF))
        if self.words[at].key == "one":
            yield from ((["atleast", "exactly"], 1, end) for end in self.after(at + 1, say.OF))

    def _listed(self, at: int, *last_links: say.Tree) -> Iterator[Way[tuple[Formula, ...]]]:
        """A list takes in all that can go on it, up to the part after its "and" or "or"."""
        lists: list[tuple[tuple[Formula, ...], int, int, bool]] = [
            ((it,), end, cost, False) for (it, _), end, cost in self._item(at)
        ]
        for parts, middle, cost, is_closed in lists:
            self.step()
            yield parts, middle, cost
            for link in (
                (say.COMMA, say.SEMICOLON, *last_links) if not is_closed or say.NOR in last_links else ()
            ):
                for (it, _), end, own in (
                    way for start in self.after(middle, link) for way in self._item(start)
                ):
                    lists.append(((*parts, it), end, cost + own - 2, link in last_links))

    def _item(self, at: int) -> list[Way[_Part]]:
        return [way for way in self._operand(at) if way[0][1] is not Form.BAN]


def _can_follow(before: Form, after: Form) -> bool:
    return not (before in _NAMED and after is Form.BAN) and (before is not Form.SOMETHING or after in _NAMED)


def _grouped(parts: Sequence[_Part], links: Sequence[str]) -> Iterator[Group]:
    """A comma stands for the next "and" or "or". Where both occur, either may bind tighter."""
    spelled = list(links)
    for at in reversed(range(len(spelled))):
        spelled[at] = spelled[at + 1] if spelled[at] == "," else spelled[at]
    formulas = tuple(formula for formula, _ in parts)
    if len(set(spelled)) < 2:
        yield Group(formulas, spelled[0] if spelled else "", all(form in _NAMED for _, form in parts))
        return
    for outer, inner in (("or", all_of), ("and", any_of)):
        runs = [[formulas[0]]]
        for link, formula in zip(spelled, formulas[1:], strict=True):
            runs += [[]] if link == outer else []
            runs[-1].append(formula)
        yield Group(tuple(map(inner, runs)), outer)
