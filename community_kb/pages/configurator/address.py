"""The state of the configurator, which lives in its address so that it can be shared.

These parameters of the query are the state:

    v.NAME=VALUE    a choice
    toggle=NAME     a feature that is folded although it starts unfolded, or the reverse
    whole=NAME      a feature that lists all its children, and not only the first few
    c=TEXT          all of the above as one short text from `packing`, if they would be too long
    complete=1      the solver is to pick values for all the other variables
    q=, page=       the search, and the page of the list

Each button or field sends the state again, with one step added:

    pick=NAME<tab>VALUE, or of=NAME&number=NUMBER    makes a choice
    drop=NAME                                        takes one back
    why=NAME<tab>VALUE                               asks why a value is impossible

For example, `?v.type=limo&v.pdc=yes&drop=type` is read as the state `?v.pdc=yes`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlencode
from uuid import UUID

from django.http import QueryDict

from analysis.names import as_number, normalize
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.pages.configurator.packing import Selection, pack, unpack

#: A longer query is packed.
LONGEST_PLAIN_QUERY = 1200
_CHOICE_PREFIX = "v."
#: No name can contain a tab.
_SEPARATOR = "\t"


@dataclass
class Address:
    """The state that a query describes, once the query's step has been applied."""

    #: The version of the vocabulary that the choices are from.
    version: UUID
    selection: Selection = field(default_factory=Selection)
    #: The impossible value that the person has asked about.
    wish: Choice | None = None
    is_completed: bool = False
    search: str = ""
    page: str = ""
    #: Choices in the address that the variables do not have, such as after a rename.
    unknown: list[Choice] = field(default_factory=list)

    @classmethod
    def of(cls, query: QueryDict, kb: KnowledgeBase, version: UUID) -> "Address":
        """Reads the state from a query, and applies the step in it."""
        vocabulary = vocabulary_at(version)
        packed = Selection()
        if "c" in query:
            packed, _ = unpack(query.get("c", ""), kb)
        address = cls(
            version,
            _folding_in(query, packed),
            is_completed="complete" in query,
            search=query.get("q", "").strip(),
            page=query.get("page", ""),
        )
        for variable, value in [*packed.choices.items(), *_choices_in(query, vocabulary)]:
            choice = Choice(normalize(variable), normalize(value))
            if vocabulary.has(choice):
                address.choices[choice.variable] = choice.value
            else:
                address.unknown.append(choice)
        address.choices.pop(query.get("drop", ""), None)

        wish = _read_choice(query.get("why", ""))
        if vocabulary.has(wish):
            address.wish = wish
        return address

    @property
    def choices(self) -> dict[str, str]:
        return self.selection.choices

    @property
    def chosen(self) -> list[Choice]:
        return self.selection.chosen

    @cached_property
    def carried(self) -> list[tuple[str, str]]:
        """The parameters that every next step carries along."""
        parameters = [(_CHOICE_PREFIX + variable, value) for variable, value in self.choices.items()]
        parameters += [("toggle", feature) for feature in self.selection.toggled]
        parameters += [("whole", feature) for feature in self.selection.whole]
        if len(urlencode(parameters)) > LONGEST_PLAIN_QUERY:
            parameters = [("c", pack(self.selection, self.version))]
        if self.is_completed:
            parameters.append(("complete", "1"))
        return parameters

    @property
    def query(self) -> str:
        """The query that shows this very page again."""
        parameters = list(self.carried)
        if self.search:
            parameters.append(("q", self.search))
        if self.page:
            parameters.append(("page", self.page))
        if self.wish:
            parameters.append(("why", write_choice(self.wish.variable, self.wish.value)))
        return urlencode(parameters)


def query_for(choices: Iterable[tuple[str, str]], version: UUID) -> str:
    """The query that opens the configurator with these choices."""
    return Address(version, Selection(dict(choices))).query


def write_choice(variable: str, value: str) -> str:
    """A choice as the value of `pick` or `why`."""
    return variable + _SEPARATOR + value


def _read_choice(parameter: str) -> Choice:
    variable, _, value = parameter.partition(_SEPARATOR)
    return Choice(variable, value)


def _folding_in(query: QueryDict, packed: Selection) -> Selection:
    """How the tree is folded, as a selection that has no choices yet. Toggling twice undoes a toggle."""
    times_toggled = Counter([*packed.toggled, *query.getlist("toggle")])
    toggled = [feature for feature, times in times_toggled.items() if times % 2 == 1]
    whole = list(dict.fromkeys([*packed.whole, *query.getlist("whole")]))
    return Selection(toggled=toggled, whole=whole)


def _choices_in(query: QueryDict, vocabulary: Vocabulary) -> Iterator[Choice]:
    """The query's choices that are not packed. The step's choice comes last, so it replaces an older one."""
    for key in query:
        if key.startswith(_CHOICE_PREFIX):
            yield Choice(key.removeprefix(_CHOICE_PREFIX), query.get(key, ""))
    name = query.get("of", "")
    typed_number = query.get("number", "").strip()
    if name in vocabulary and typed_number:
        yield Choice(name, _value_for(typed_number, vocabulary[name]))
    for parameter in query.getlist("pick"):
        yield _read_choice(parameter)


def _value_for(typed: str, variable: Variable) -> str:
    """The value that equals the typed number, such as "2" for "2.0". If none does, gives the typed text."""
    typed_number = as_number(typed)
    numbers = variable.numbers or {}
    for value, number in numbers.items():
        if number == typed_number:
            return value
    return typed
