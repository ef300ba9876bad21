"""What is said of one variable: "Motor is Speed or Active".

And things that are only named: "a Speed motor".
"""

from collections.abc import Iterator

from analysis.language import phrases as say
from analysis.language.formulas import Equal, Formula, In, Is, Not, Row, Table
from analysis.language.phrases import Tree
from analysis.names import as_number
from analysis.sentences.amounts import Amounts
from analysis.sentences.scanner import Way, remembered
from analysis.vocabulary import Variable

_NOTHING = ("none", "no", "without")


class Statements(Amounts):
    @remembered
    def statement(self, at: int) -> Iterator[Way[Formula]]:
        yield from self.comparison(at)
        yield from self._table(at)
        for name, middle, cost in self.variable(at):
            starts = [(False, end) for phrase in (say.IS, say.IN) for end in self.after(middle, phrase)]
            starts += [
                (True, end) for end in self.after(middle, say.IS_NOT) + self.after(middle, say.NOT, say.IN)
            ]
            for is_negated, start in starts:
                for formula, end, own in self._predicates_of(self.vocabulary[name], start):
                    yield Not(formula) if is_negated else formula, end, cost + own

    def _predicates_of(self, variable: Variable, at: int) -> Iterator[Way[Formula]]:
        for start in self.after(at, say.ONE_OF):
            yield from self._values(variable, start, say.OR, may_be_open=start > at)
        for phrase, last in ((say.NEITHER, say.NOR), (say.NONE_OF, say.OR)):
            for start in self.after(at, phrase):
                yield from (
                    (Not(it), end, cost)
                    for it, end, cost in self._values(variable, start, last, may_be_open=True)
                )
        # "The same as" compares the names of values, unless only their numbers can be alike.
        for other, end, cost in (
            way for start in self.after(at, say.SAME_AS) for way in self.variable(start)
        ):
            if self.words[at].key == "the" or not (variable.numbers and self.vocabulary[other].numbers):
                yield Equal(variable.name, other), end, cost - 1

    def _values(
        self, variable: Variable, at: int, last: Tree, *, may_be_open: bool = False
    ) -> Iterator[Way[Formula]]:
        """A list takes in every value that can go on it."""
        for start in self.perhaps(at, say.SET_OPEN):
            ways = [((value,), end, cost, True) for value, end, cost in self.value(start, variable)]
            lists: list[tuple[tuple[str, ...], int, int, bool]] = list(ways)
            for values, middle, cost, is_closed in lists:
                self.step()
                ends = (
                    self.after(middle, say.SET_CLOSE) if start > at else [middle] * (is_closed or may_be_open)
                )
                yield from ((_among(variable, values), end, cost) for end in ends)
                for link in (say.COMMA, last):
                    for value, end, own in (
                        way for after in self.after(middle, link) for way in self.value(after, variable)
                    ):
                        lists.append(((*values, value), end, cost + own - 1, link is last))

    @remembered
    def thing(self, at: int) -> Iterator[Way[Formula]]:
        """A yes/no variable, or a value with or without its variable."""
        for name, middle, cost in self.variable(at):
            variable = self.vocabulary[name]
            if variable.yes:
                yield Is(name, variable.yes), middle, cost
            else:
                yield from (
                    (it, end, cost + own + 1) for it, end, own in self._values(variable, middle, say.OR)
                )
        for start, cost in self.articles(at):
            for choice, middle, own in self.named(start, self.lexicon.values):
                if as_number(choice.value) is None:
                    yield Is(*choice), middle, cost + own
            for name, values, end, own in self._values_before_their_variable(start):
                yield _among(self.vocabulary[name], values), end, cost + own + 1

    def _values_before_their_variable(self, at: int) -> Iterator[tuple[str, tuple[str, ...], int, int]]:
        """As in "7 or 11 gears"."""
        for name in {choice.variable for choice, _, _ in self.named(at, self.lexicon.values)}:
            for formula, middle, cost in self._values(self.vocabulary[name], at, say.OR):
                values = (
                    formula.values
                    if isinstance(formula, In)
                    else (formula.value,)
                    if isinstance(formula, Is)
                    else ()
                )
                names = self.named(middle, self.lexicon.variables, name.__eq__)
                yield from ((name, values, end, cost + own) for _, end, own in names)

    @remembered
    def something(self, at: int) -> Iterator[Way[Formula]]:
        """Where Rack has a value "none", "a rack" is any other."""
        for name, end, cost in self.variable(at):
            variable = self.vocabulary[name]
            if (
                not variable.yes
                and len(none := [v for v in variable.values if v.casefold() in _NOTHING]) == 1
            ):
                yield Not(Is(name, none[0])), end, cost + 2

    def _table(self, at: int) -> Iterator[Way[Formula]]:
        heads = (way for start in self.after(at, say.COMBINATION) for way in self.variable(start))
        columns: list[Way[tuple[str, ...]]] = [((name,), end, cost) for name, end, cost in heads]
        for names, middle, cost in columns:
            for start in self.after(middle, say.COMMA) + self.after(middle, say.AND):
                columns += [((*names, name), end, cost + own) for name, end, own in self.variable(start)]
            for phrase in (say.ONE_OF, say.NONE_OF):
                for rows, end, own in (
                    way for start in self.after(middle, say.IS, phrase) for way in self._rows(names, start)
                ):
                    yield (
                        Table(names, rows) if phrase is say.ONE_OF else Not(Table(names, rows)),
                        end,
                        cost + own,
                    )

    def _rows(self, names: tuple[str, ...], at: int) -> Iterator[Way[tuple[Row, ...]]]:
        lists: list[Way[tuple[Row, ...]]] = [((row,), end, cost) for row, end, cost in self._row(names, at)]
        for rows, middle, cost in lists:
            self.step()
            yield rows, middle, cost
            for start in self.after(middle, say.COMMA):
                lists += [((*rows, row), end, cost + own - 1) for row, end, own in self._row(names, start)]

    def _row(self, names: tuple[str, ...], at: int) -> list[Way[Row]]:
        ways: list[Way[Row]] = [((), at, 0)]
        for name in names:
            starts = [
                (row, start, cost)
                for row, end, cost in ways
                for start in self.after(end, say.COMMA if row else say.OPEN)
            ]
            ways = [
                ((*row, None), end, cost) for row, start, cost in starts for end in self.after(start, say.ANY)
            ]
            for row, start, cost in starts:
                self.step()
                ways += [
                    ((*row, value), end, cost + own)
                    for value, end, own in self.value(start, self.vocabulary[name])
                ]
        return [(row, end, cost) for row, middle, cost in ways for end in self.after(middle, say.CLOSE)]


def _among(variable: Variable, values: tuple[str, ...]) -> Formula:
    return In(variable.name, values) if len(values) > 1 else Is(variable.name, values[0])
