"""The state of the configurator, which lives in its address so that it can be shared."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlencode
from uuid import UUID

from django.http import QueryDict

from analysis.names import as_number, normalize
from analysis.vocabulary import Choice, Variable
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.pages.configurator.packing import Selection, pack, unpack

#: A choice is written `v.NAME=VALUE`.
PREFIX = "v."
#: Between a variable and a value in one parameter. No name can hold it.
BETWEEN = "\t"
#: A longer query is packed into the one parameter `c`.
LONGEST_PLAIN = 1200


@dataclass
class Address:
    """`version` is that of the vocabulary that the choices are from."""

    version: UUID
    selection: Selection = field(default_factory=Selection)
    #: The value that the person asked about, as it is impossible.
    wish: Choice | None = None
    is_completed: bool = False
    q: str = ""
    page: str = ""
    #: Choices in the address that the variables do not have, such as after a rename.
    unknown: list[Choice] = field(default_factory=list)

    @classmethod
    def of(cls, query: QueryDict, kb: KnowledgeBase, version: UUID) -> "Address":
        """A button adds one parameter to the state, which is applied here."""
        vocabulary, packed = (
            vocabulary_at(version),
            unpack(query.get("c", ""), kb)[0] if "c" in query else Selection(),
        )
        toggled = Counter([*packed.toggled, *query.getlist("toggle")])
        selection = Selection(
            toggled=[name for name, times in toggled.items() if times % 2],
            whole=list(dict.fromkeys([*packed.whole, *query.getlist("whole")])),
        )
        address = cls(
            version, selection, None, "complete" in query, query.get("q", "").strip(), query.get("page", "")
        )
        plain = [(key.removeprefix(PREFIX), query.get(key, "")) for key in query if key.startswith(PREFIX)]
        if (name := query.get("of", "")) in vocabulary and (typed := query.get("number", "").strip()):
            plain.append((name, _value_for(typed, vocabulary[name])))
        for pair in [*packed.choices.items(), *plain, *map(_split, query.getlist("pick"))]:
            if vocabulary.has(choice := Choice(*map(normalize, pair))):
                selection.choices[choice.variable] = choice.value
            else:
                address.unknown.append(choice)
        selection.choices.pop(query.get("drop", ""), None)
        address.wish = wish if vocabulary.has(wish := _split(query.get("why", ""))) else None
        return address

    @property
    def choices(self) -> dict[str, str]:
        return self.selection.choices

    @property
    def chosen(self) -> list[Choice]:
        return [Choice(*pair) for pair in self.choices.items()]

    @cached_property
    def lasting(self) -> list[tuple[str, str]]:
        """The parameters that the next step carries along."""
        parameters = [
            *((PREFIX + variable, value) for variable, value in self.choices.items()),
            *(("toggle", feature) for feature in self.selection.toggled),
            *(("whole", feature) for feature in self.selection.whole),
        ]
        if len(urlencode(parameters)) > LONGEST_PLAIN:
            parameters = [("c", pack(self.selection, self.version))]
        return parameters + [("complete", "1")] * self.is_completed

    @property
    def query(self) -> str:
        passing = [("q", self.q), ("page", self.page), ("why", BETWEEN.join(self.wish or ()))]
        return urlencode([*self.lasting, *(pair for pair in passing if pair[1])])


def query_for(choices: Iterable[tuple[str, str]], version: UUID) -> str:
    return Address(version, Selection(dict(choices))).query


def _split(parameter: str) -> Choice:
    variable, _, value = parameter.partition(BETWEEN)
    return Choice(variable, value)


def _value_for(typed: str, variable: Variable) -> str:
    number = as_number(typed)
    return next((value for value, own in (variable.numbers or {}).items() if own == number), typed)
