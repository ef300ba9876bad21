"""The state of the configurator, which lives in its address."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.http import QueryDict

from analysis.names import normalize
from analysis.vocabulary import Choice, Vocabulary

#: A choice is written `v.NAME=VALUE`.
PREFIX = "v."
#: Between a variable and a value in one parameter. No name can hold it.
BETWEEN = "\t"


@dataclass
class Trial:
    choices: dict[str, str] = field(default_factory=dict)
    #: The value that the person asked about, as it is impossible.
    wish: Choice | None = None
    is_completed: bool = False
    q: str = ""
    page: str = ""
    toggled: list[str] = field(default_factory=list)
    whole: list[str] = field(default_factory=list)
    #: Choices in the address that the variables do not have, such as after a rename.
    unknown: list[Choice] = field(default_factory=list)

    @classmethod
    def of(cls, query: QueryDict, vocabulary: Vocabulary) -> "Trial":
        """A button adds one parameter to the state, which is applied here."""
        trial = cls(
            is_completed="complete" in query,
            q=query.get("q", "").strip(),
            page=query.get("page", ""),
            toggled=_named_an_odd_number_of_times(query.getlist("toggle")),
            whole=list(dict.fromkeys(query.getlist("whole"))),
        )
        wanted = [
            Choice(key.removeprefix(PREFIX), query.get(key, "")) for key in query if key.startswith(PREFIX)
        ]
        for choice in [*wanted, *map(_split, query.getlist("pick"))]:
            if _exists(choice := Choice(*map(normalize, choice)), vocabulary):
                trial.choices[choice.variable] = choice.value
            else:
                trial.unknown.append(choice)
        trial.choices.pop(query.get("drop", ""), None)
        trial.wish = wish if _exists(wish := _split(query.get("why", "")), vocabulary) else None
        return trial

    @property
    def chosen(self) -> list[Choice]:
        return [Choice(*pair) for pair in self.choices.items()]

    def without(self, variable: str) -> list[Choice]:
        return [choice for choice in self.chosen if choice.variable != variable]

    @property
    def lasting(self) -> list[tuple[str, str]]:
        """The parameters that the next step carries along."""
        return [
            *((PREFIX + variable, value) for variable, value in self.choices.items()),
            *(("toggle", feature) for feature in self.toggled),
            *(("whole", feature) for feature in self.whole),
            *[("complete", "1")] * self.is_completed,
        ]

    @property
    def query(self) -> str:
        passing = [("q", self.q), ("page", self.page), ("why", BETWEEN.join(self.wish or ()))]
        return urlencode([*self.lasting, *(pair for pair in passing if pair[1])])


def query_for(choices: list[Choice]) -> str:
    return Trial(dict(choices)).query


def _split(parameter: str) -> Choice:
    variable, _, value = parameter.partition(BETWEEN)
    return Choice(variable, value)


def _exists(choice: Choice, vocabulary: Vocabulary) -> bool:
    return choice.variable in vocabulary and choice.value in vocabulary[choice.variable].value_names


def _named_an_odd_number_of_times(names: list[str]) -> list[str]:
    return [name for name in dict.fromkeys(names) if names.count(name) % 2]
