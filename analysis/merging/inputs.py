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
    """A person's vote, kept on one rule. The first four numbers are stored, so they must not change.

    Rules that mean the same are wordings of one idea. `ranking` has an example of how the votes add up.
    """

    #: For the idea, and for this wording.
    PREFERS = 1
    #: For the idea, without preferring any of its wordings.
    AGREES = 2
    #: Against this wording alone.
    DISLIKES = -1
    #: Against the idea. This is the wording that the vote was cast on, which was the oldest at the time.
    OPPOSES = -2
    #: Against the idea. Each other wording gets this copy of an `OPPOSES`, and keeps it if the idea splits.
    OPPOSES_ALONG = -3


@dataclass(frozen=True, slots=True)
class Proposal:
    """A rule as a merge sees it: all but its formula."""

    #: The rule's number. An older rule has a lower number.
    id: int
    #: The digest from `meaning_of`. Rules with the same digest allow the same configurations.
    meaning: str
    standing: Standing = Standing.OPEN
    #: The `Stance` of each voter.
    votes: Mapping[Hashable, int] = field(default_factory=dict)
    #: Whether a moderator has rejected it as false.
    is_refuted: bool = False
    #: False for a rejected rule that names a value which is gone.
    has_formula: bool = True
    #: For a correction, the rules that it replaces once it is in effect. `None` for any other rule.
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
    #: Each rule's formula. Only those that reach the solver are looked up, so it may parse them on demand.
    formulas: Mapping[int, Formula]
    examples: Sequence[Example] = ()
    #: The support that an unapproved rule needs to take part.
    quorum: int = 1
    #: What customers have ordered. No unapproved rule may make a possible order impossible.
    orders: Sequence[Batch] = ()
