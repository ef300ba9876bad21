"""The lists in which orders name their chosen options, such as a column `Extras` with `Drawer; Cable tray`.

A list says two things: what it names is chosen, and the other options that it *covers* are not. An option
that is added to the product later cannot have been ordered, so the list covers that too once it stands in the
list's section. An older option that is moved there is not covered, as the orders never said anything of it.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from analysis.option_names import Item, Phrase
from analysis.vocabulary import Choice, Vocabulary


@dataclass
class OptionList:
    """One list of a file of orders. It may be spread over numbered columns, and over sheets."""

    #: The name of its section when the file was read, or else a general heading such as `Options`.
    heading: str
    #: All that any order has in this list. An order points to its own by their positions.
    phrases: list[Phrase] = field(default_factory=list)
    #: The "no" of each option that it covers.
    covered: list[Choice] = field(default_factory=list)
    #: Whether it is for the options of all sections.
    covers_all: bool = False
    #: The variables that were added after the file was read.
    newcomers: list[str] = field(default_factory=list)

    def choices_in(self, phrase: Phrase) -> list[Choice]:
        """What a phrase says. An unknown name is given as a value of the heading, which is no variable."""
        return [self._choice_of(item) for item in phrase]

    def _choice_of(self, item: Item) -> Choice:
        if item.choice is None or item.is_removed:
            return Choice(self.heading, item.text)
        return item.choice

    def unless_named(self, vocabulary: Vocabulary) -> frozenset[Choice]:
        """The "no" of each option that an order has not chosen, unless it says otherwise."""
        covered = [choice for choice in self.covered if vocabulary.has(choice)]
        sections = self._sections_today(covered, vocabulary)
        named = self.named_variables()
        for name in self.newcomers:
            if name not in vocabulary:
                continue
            variable = vocabulary[name]
            is_covered = self.covers_all or variable.section in sections or name in named
            if variable.no and is_covered:
                covered.append(Choice(name, variable.no))
        return frozenset(covered)

    def named_variables(self) -> set[str]:
        """The variables of which any order names a value in this list."""
        names: set[str] = set()
        for phrase in self.phrases:
            names.update(item.choice.variable for item in phrase if item.choice)
        return names

    def _sections_today(self, covered: Iterable[Choice], vocabulary: Vocabulary) -> set[str]:
        """Its own section. If that was renamed or broken up, those in which its options stand now."""
        sections = {vocabulary[choice.variable].section for choice in covered} - {""}
        if self.heading in sections or not sections:
            return {self.heading}
        return sections


def contradiction(variable: str, values: Iterable[str]) -> Choice:
    """What an order has that gives a variable several values. It is no value, so the order is unknown."""
    return Choice(variable, "both " + " and ".join(sorted(values)))


def reconciled(choices: list[Choice], vocabulary: Vocabulary) -> list[Choice]:
    """What an order says in its columns and its lists together, with one choice for each variable."""
    if len(dict(choices)) == len(choices):
        return choices
    values = defaultdict[str, set[str]](set)
    for variable, value in choices:
        values[variable].add(value)
    distinct = []
    for choice in choices:
        if len(values[choice.variable]) > 1 and choice.variable in vocabulary:
            distinct.append(contradiction(choice.variable, values[choice.variable]))
        else:
            distinct.append(choice)
    return list(dict.fromkeys(distinct))
