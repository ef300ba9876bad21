"""What goes into a merge: the rules with their votes, the examples and the orders."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

from analysis.language.formulas import Formula
from analysis.orders import Batch
from analysis.vocabulary import Choice, Vocabulary


class Standing(StrEnum):
    """What moderators have said of a rule."""

    OPEN = "open"
    APPROVED = "approved"
    LOCKED = "locked"
    REJECTED = "rejected"


class Stance(IntEnum):
    """A person's vote, kept on one rule. The first four numbers are stored, so they must not change."""

    #: For the idea, and for this wording.
    PREFERS = 1
    #: For the idea as this rule says it, with no choice among its wordings.
    AGREES = 2
    #: Against this wording alone.
    DISLIKES = -1
    #: Against the idea, whichever of its wordings is the oldest by now.
    OPPOSES = -2
    #: Against the idea, by a vote that was cast on another of its wordings.
    OPPOSES_ALONG = -3


@dataclass(frozen=True, slots=True)
class Proposal:
    """A rule as a merge sees it: all but its formula."""

    #: A lower one is an older rule.
    id: int
    #: The digest from `meaning_of`.
    meaning: str
    standing: Standing = Standing.OPEN
    #: The `Stance` of each voter.
    votes: Mapping[Hashable, int] = field(default_factory=dict)
    #: Whether a moderator has rejected it as false.
    is_refuted: bool = False
    #: False for a rejected rule that names a value which is gone.
    has_formula: bool = True
    #: For a correction, all the wordings whose place it takes once it is in effect.
    corrects: frozenset[int] | None = None


@dataclass(frozen=True, slots=True)
class Example:
    """A partial configuration that must stay possible."""

    name: str
    choices: tuple[Choice, ...]


@dataclass(frozen=True)
class Snapshot:
    """All that a merge depends on, as it was at one moment."""

    vocabulary: Vocabulary
    proposals: Sequence[Proposal]
    #: It is asked only for the rules that reach the solver, so it may parse on demand.
    formulas: Mapping[int, Formula]
    examples: Sequence[Example] = ()
    #: The support that an unapproved rule needs to take part.
    quorum: int = 1
    orders: Sequence[Batch] = ()
