"""What goes into a merge, and what comes out."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import TypeAlias

from analysis.language.formulas import Formula
from analysis.orders import Batch
from analysis.vocabulary import Choice, Vocabulary

#: A function that is called with the name of a stage, the steps that are done, and the steps in all.
Progress: TypeAlias = Callable[[str, int, int], None]


def silently(stage: str, done: int, total: int) -> None:
    """The `Progress` that tells nobody."""


class Status(StrEnum):
    """What a merge has made of a rule. docs/merging.md says when each applies."""

    CORE = "core"
    REDUNDANT = "redundant"
    CONFLICT = "conflict"
    HELD = "held"
    WAITING = "waiting"
    LOCKED = "locked"
    REJECTED = "rejected"
    REPLACED = "replaced"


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


@dataclass(frozen=True, slots=True)
class Verdict:
    """A rule's status, and why it was set aside if it was.

    A held rule has just one of `value`, `twin`, `undecided`, `revives` and `order`.
    """

    status: Status
    #: The example that a rule in conflict makes impossible. `None` if it leaves no configuration at all.
    example: Example | None = None
    #: The value that a held rule would make impossible.
    value: Choice | None = None
    #: The rejected rule that a held rule repeats.
    twin: int | None = None
    #: Whether the solver ran out of time on the rule.
    undecided: bool = False
    #: The refuted rule that would hold if this one were admitted.
    revives: int | None = None
    #: The position of the first order that a held rule would make impossible.
    order: int | None = None
    #: For a held rule, whatever its cause: how many orders it would make impossible, if that is known.
    orders_forbidden: int | None = None
    #: Whether the core implies a rule that was not admitted. `None` if time ran out on that.
    holds: bool | None = False
    #: Whether this rejected rule stands for a refuted meaning, which no unapproved rule may revive.
    is_refuted: bool = False
    #: For a replaced rule, its correction. For a waiting correction, the rival that took effect instead.
    replaced_by: int | None = None

    @property
    def at_stake(self) -> Sequence[Choice]:
        """The choices that the rule would make impossible. Empty if it leaves no configuration at all."""
        if self.example:
            return self.example.choices
        return [self.value] if self.value else []


#: The verdict on a rule for which time ran out in admission.
UNDECIDED = Verdict(Status.HELD, undecided=True)


@dataclass(frozen=True)
class Result:
    verdicts: Mapping[int, Verdict]
    #: False if time ran out in admission, pruning or verification.
    proven: bool
    #: The number of searches that pruning needed. Unit propagation alone is not counted as one.
    checks: int
    #: The snapshot's orders, each with its status and a completion.
    orders: Sequence[Batch] = ()

    def having(self, status: Status) -> list[int]:
        return [rule for rule, verdict in self.verdicts.items() if verdict.status is status]


class ImpossibleBackgroundError(ValueError):
    """The feature tree and the locked rules allow no configuration, or rule out an example."""

    def __init__(self, example: Example | None) -> None:
        super().__init__(example)
        self.example = example

    def __str__(self) -> str:
        lost = f"rule out the example “{self.example.name}”" if self.example else "allow no configuration"
        return f"The feature tree and the locked rules {lost}."


class VerificationError(RuntimeError):
    """The core does not imply a rule that was pruned. This is a fault in the program, never in the input."""
