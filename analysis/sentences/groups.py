"""Parts of a sentence joined by "and", "or" and commas, and what such a group can mean."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import (
    Compare,
    Formula,
    In,
    Is,
    Not,
    Or,
    all_of,
    any_of,
    atoms_of,
    variables_of,
)
from analysis.language.phrases import Phrase
from analysis.sentences.parsing import Parse, Parser, Production
from analysis.vocabulary import Vocabulary

_LINKS = {",": say.COMMA, "and": say.AND, "or": say.OR}


class PartKind(Enum):
    #: "a Speed motor".
    THING = auto()
    #: "a rack", for any value of Rack other than "none".
    ANY_VALUE = auto()
    #: "(WP1) cold weather package", where only the code is known.
    LABELLED = auto()
    #: "300", which only one variable has.
    NUMBER = auto()
    #: "the Extras", for any of a section's options. Where they are demanded, it may also mean all.
    SECTION = auto()
    #: "a rack on Sport".
    COMBINATION = auto()
    #: "a rack is not allowed".
    BAN = auto()
    #: "a rack is required".
    DEMAND = auto()
    #: Anything else that is true or false by itself, such as "Motor is Speed".
    STATEMENT = auto()


_THING_KINDS = (PartKind.THING, PartKind.ANY_VALUE, PartKind.LABELLED, PartKind.NUMBER, PartKind.SECTION)
#: These say what is allowed, and not just what is the case.
WHOLE_RULES = frozenset([PartKind.BAN, PartKind.DEMAND])


class Part(NamedTuple):
    formula: Formula
    kind: PartKind


class Group(NamedTuple):
    """One or more parts, such as "A, B and C". They are kept apart, as the verb decides what "and" means."""

    parts: tuple[Formula, ...]
    #: "and" or "or", or empty if there is only one part. It is "," if the verb has yet to decide.
    link: str = ""
    #: Whether its parts are only named, as in "a tow bar and a roof box", and none has a verb.
    has_only_names: bool = False
    kinds: frozenset[PartKind] = frozenset()

    @property
    def formula(self) -> Formula:
        """The parts joined by their link.

        "Speed and Active" is read as "Speed or Active", since a motor cannot have both values at once.
        """
        if self.link == "or":
            return any_of(self.parts)
        if self.has_only_names and len(self.parts) > 1:
            return all_of(_with_values_gathered(self.parts))
        return all_of(self.parts)

    @property
    def is_one_choice(self) -> bool:
        """Whether it is a single part, or a list of one variable's values."""
        return len(self.parts) == 1 or len(variables_of(all_of(self.parts))) == 1

    @property
    def with_whole_sections(self) -> "Group | None":
        """The reading in which "the Extras" are all of them. `None` if it names no section in that way."""
        if PartKind.SECTION not in self.kinds:
            return None
        parts = [all_of(part.operands) if isinstance(part, Or) else part for part in self.parts]
        return self._replace(parts=tuple(parts))

    def meanings(self, *, may_mean_each: bool) -> list[Formula]:
        """The group's `formula`, and with `may_mean_each` a likelier reading of "A and B" before it.

        "A and B need C" may be said of the two together, which is `A and B -> C`. It may also be said of each
        of them, which is `A or B -> C`.
        """
        has_bound = any(isinstance(part, Compare) for part in self.parts)  # "Smokers and ages over 60".
        if may_mean_each and self.link == "and" and (self.has_only_names or has_bound):
            return [any_of(self.parts), self.formula]
        return [self.formula]


def _with_values_gathered(parts: Sequence[Formula]) -> list[Formula]:
    """The parts, with those that are values of the same variable joined by "or"."""
    alternatives: dict[object, list[Formula]] = {}
    for part in parts:
        atoms = list(atoms_of(part))
        variables = variables_of(part)
        names_values = not isinstance(part, Not) and all(isinstance(atom, Is | In) for atom in atoms)
        key = variables[0] if names_values and len(variables) == 1 else part
        alternatives.setdefault(key, []).append(part)
    return [any_of(values) for values in alternatives.values()]


class _Chain(NamedTuple):
    """The parts of a group as far as it has been read, with the links between them as they were typed."""

    parts: tuple[Part, ...]
    links: tuple[str, ...]
    end: int
    cost: int


def joined(parser: Parser, at: int, part: Production[Part]) -> Iterator[Parse[Group]]:
    """Every group of one or more parts that begins here. Its last link must be more than a comma."""
    for chain in _chains(parser, at, part, _LINKS):
        if not chain.links or chain.links[-1] != ",":
            for group in _groupings(chain):
                yield Parse(group, chain.end, chain.cost)


def joined_by_commas(parser: Parser, at: int, part: Production[Part]) -> Iterator[Parse[Group]]:
    """Every list of two or more parts that has nothing but commas: "A, B, C"."""
    for chain in _chains(parser, at, part, {",": say.COMMA}):
        if chain.links:
            yield Parse(_group_of(chain, ","), chain.end, chain.cost)


def _chains(parser: Parser, at: int, part: Production[Part], links: Mapping[str, Phrase]) -> Iterator[_Chain]:
    pending: deque[_Chain] = deque()
    for first in part(parser, at):
        pending.append(_Chain((first.value,), (), first.end, first.cost))
    while pending:
        chain = pending.popleft()
        parser.step(words=chain.end - at)
        yield chain
        for link, phrase in links.items():
            for further in parser.parse_after(chain.end, phrase, part):
                if _can_follow(chain.parts[-1], further.value, parser.vocabulary):
                    parts = (*chain.parts, further.value)
                    typed_links = (*chain.links, link)
                    pending.append(_Chain(parts, typed_links, further.end, chain.cost + further.cost))


def _can_follow(before: Part, after: Part, vocabulary: Vocabulary) -> bool:
    """Whether the part `after` can come next in a group. Each check rules out a misreading."""
    # In "2 or 3 doors", the 2 counts doors, even if only the variable Seats has a 2.
    if before.kind is PartKind.NUMBER and _may_own_number(after, before, vocabulary):
        return False
    if after.kind is PartKind.NUMBER and _may_own_number(before, after, vocabulary):
        return False
    # In "at most 2 drawers and 2 shelves", the "at most" may be about the shelves too.
    if isinstance(before.formula, Compare) and after.kind in _THING_KINDS:
        return not any(vocabulary[name].numbers for name in variables_of(after.formula))
    # "A and B are not allowed" bans all the things before the verb. It does not require A and ban B.
    if after.kind in WHOLE_RULES:
        return before.kind not in _THING_KINDS
    # "Motor and Rack must be none" is about both. It does not require some motor and no rack.
    if before.kind is PartKind.ANY_VALUE:
        return after.kind in _THING_KINDS
    return True


def _may_own_number(neighbour: Part, number: Part, vocabulary: Vocabulary) -> bool:
    """Whether a lone number might be meant for its neighbour's variable, which does not have it."""
    if neighbour.kind not in _THING_KINDS:
        return True
    others = set(variables_of(neighbour.formula)).difference(variables_of(number.formula))
    return any(_has_digit(vocabulary[name].values[-1]) for name in others)


def _has_digit(name: str) -> bool:
    return any(sign.isdigit() for sign in name)


def _groupings(chain: _Chain) -> list[Group]:
    """The chain as a group. If it has both "and" and "or", there are two, as either may bind tighter."""
    formulas = tuple([part.formula for part in chain.parts])
    links = _without_commas(chain.links)
    if "and" in links and "or" in links:
        conjunctions = tuple(all_of(run) for run in _split_at("or", formulas, links))
        disjunctions = tuple(any_of(run) for run in _split_at("and", formulas, links))
        kinds = frozenset(part.kind for part in chain.parts)
        return [Group(conjunctions, "or", kinds=kinds), Group(disjunctions, "and", kinds=kinds)]
    return [_group_of(chain, links[0] if links else "")]


def _group_of(chain: _Chain, link: str) -> Group:
    formulas = tuple([part.formula for part in chain.parts])
    kinds = frozenset([part.kind for part in chain.parts])
    return Group(formulas, link, kinds.issubset(_THING_KINDS), kinds)


def _without_commas(links: Sequence[str]) -> list[str]:
    """The links, with each comma replaced by the next "and" or "or"."""
    words = list(links)
    for position in reversed(range(len(words))):
        if words[position] == ",":
            words[position] = words[position + 1]
    return words


def _split_at(separator: str, formulas: Sequence[Formula], links: Sequence[str]) -> list[list[Formula]]:
    """The runs of formulas between those links that are the `separator`."""
    runs = [[formulas[0]]]
    for link, formula in zip(links, formulas[1:], strict=True):
        if link == separator:
            runs.append([])
        runs[-1].append(formula)
    return runs
