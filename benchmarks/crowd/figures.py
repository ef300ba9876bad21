"""What a simulation measures. The process that reports the figures has no Django, so they are kept apart."""

from typing import TypeAlias, TypedDict


class Figures(TypedDict):
    """How true the core is after so many votes."""

    votes: int
    core_rules: int
    #: The number of core rules that do not follow from the real product's model.
    wrong_rules: int
    #: The share of the future orders that the core does not allow.
    refused_share: float
    #: The share of the true proposals that do not follow from the core.
    lost_share: float


#: One kind of crowd over time. For the start and then for each round, it has the figures of every seed.
Rounds: TypeAlias = list[list[Figures]]
