"""Parts of a sentence joined by "and", "or" and commas, and what such a group can mean."""

from collections import deque
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import Formula, In, Is, all_of, any_of
from analysis.sentences.parsing import Parse, Parser, Production

_LINKS = {",": say.COMMA, "and": say.AND, "or": say.OR}


class PartKind(Enum):
    #: "a Speed motor".
    THING = auto()
    #: "a rack", for any value of Rack other than "none".
    ANY_VALUE = auto()
    #: "a rack is not allowed".
    BAN = auto()
    #: Anything else that is true or false by itself, such as "Motor is Speed".
    STATEMENT = auto()


_THING_KINDS = (PartKind.THING, PartKind.ANY_VALUE)


class Part(NamedTuple):
    formula: Formula
    kind: PartKind


class Group(NamedTuple):
    """One or more parts, such as "A, B and C". They are kept apart, as the verb decides what "and" means."""

    parts: tuple[Formula, ...]
    #: "and" or "or", or empty if there is only one part.
    link: str = ""
    #: Whether its parts are only named, as in "a tow bar and a roof box", and none has a verb.
    has_only_names: bool = False

    @property
    def formula(self) -> Formula:
        """The parts joined by their link.

        "Speed and Active" is read as "Speed or Active", since a motor cannot have both values at once.
        """
        if self.link == "or" or (self.has_only_names and _are_values_of_one_variable(self.parts)):
            return any_of(self.parts)
        return all_of(self.parts)

    def meanings(self, *, may_mean_each: bool) -> list[Formula]:
        """The group's `formula`, and with `may_mean_each` a second reading of "A and B".

        "A and B need C" may be said of the two together, which is `A and B -> C`. It may also be said of each
        of them, which is `A or B -> C`.
        """
        if may_mean_each and self.has_only_names and self.link == "and":
            return [self.formula, any_of(self.parts)]
        return [self.formula]


def _are_values_of_one_variable(parts: Sequence[Formula]) -> bool:
    variables = set()
    for part in parts:
        if not isinstance(part, Is | In):
            return False
        variables.add(part.variable)
    return len(variables) == 1


class _Chain(NamedTuple):
    """The parts of a group as far as it has been read, with the links between them as they were typed."""

    parts: tuple[Part, ...]
    links: tuple[str, ...]
    end: int
    cost: int


def joined(parser: Parser, at: int, part: Production[Part]) -> Iterator[Parse[Group]]:
    """Every group of one or more parts that begins here. Its last link must be more than a comma."""
    pending: deque[_Chain] = deque()
    for first in part(parser, at):
        pending.append(_Chain((first.value,), (), first.end, first.cost))
    while pending:
        parser.step()
        chain = pending.popleft()
        if not chain.links or chain.links[-1] != ",":
            for group in _groupings(chain):
                yield Parse(group, chain.end, chain.cost)
        for link, phrase in _LINKS.items():
            for further in parser.parse_after(chain.end, phrase, part):
                if _can_follow(chain.parts[-1].kind, further.value.kind):
                    parts = (*chain.parts, further.value)
                    links = (*chain.links, link)
                    pending.append(_Chain(parts, links, further.end, chain.cost + further.cost))


def _can_follow(before: PartKind, after: PartKind) -> bool:
    """Whether a part of the kind `after` can come next in a group. This rules out two misreadings."""
    # "A and B are not allowed" bans all the things before the verb. It does not require A and ban B.
    if after is PartKind.BAN:
        return before not in _THING_KINDS
    # "Motor and Rack must be none" is about both. It does not require some motor and no rack.
    if before is PartKind.ANY_VALUE:
        return after in _THING_KINDS
    return True


def _groupings(chain: _Chain) -> list[Group]:
    """The chain as a group. If it has both "and" and "or", there are two, as either may bind tighter."""
    formulas = tuple([part.formula for part in chain.parts])
    links = _without_commas(chain.links)
    if "and" in links and "or" in links:
        conjunctions = tuple(all_of(run) for run in _split_at("or", formulas, links))
        disjunctions = tuple(any_of(run) for run in _split_at("and", formulas, links))
        return [Group(conjunctions, "or"), Group(disjunctions, "and")]
    link = links[0] if links else ""
    has_only_names = all(part.kind in _THING_KINDS for part in chain.parts)
    return [Group(formulas, link, has_only_names)]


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
