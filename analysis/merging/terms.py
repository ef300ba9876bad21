"""What goes into a merge, and what comes out."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import TypeAlias

from analysis.language.formulas import Formula
from analysis.orders import Batch
from analysis.vocabulary import Choice, Vocabulary

#: Told the name of a stage, and how much of how much is done.
Progress: TypeAlias = Callable[[str, int, int], None]


def silently(stage: str, done: int, total: int) -> None:
    """The `Progress` that tells nobody."""


class Status(StrEnum):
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
    """A person's vote, kept on one rule. The numbers of the first four are stored."""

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
    """A lower `id` is an older rule. `meaning` comes from `meaning_of`. A vote is a `Stance`.

    A rejected rule `is_refuted` if a moderator called it false. It may name a value that is gone, and then
    has no formula.
    """

    id: int
    meaning: str
    standing: Standing = Standing.OPEN
    votes: Mapping[Hashable, int] = field(default_factory=dict)
    is_refuted: bool = False
    has_formula: bool = True
    #: For a correction, all the wordings whose place it takes once it is in effect.
    corrects: frozenset[int] | None = None


@dataclass(frozen=True, slots=True)
class Example:
    name: str
    choices: tuple[Choice, ...]


@dataclass(frozen=True)
class Snapshot:
    """`formulas` is asked only for the rules that reach the solver, so it may parse on demand."""

    vocabulary: Vocabulary
    proposals: Sequence[Proposal]
    formulas: Mapping[int, Formula]
    examples: Sequence[Example] = ()
    quorum: int = 1
    orders: Sequence[Batch] = ()


@dataclass(frozen=True, slots=True)
class Verdict:
    """A rule's status, and what is at stake if it was set aside.

    `example` is the one that a conflict makes impossible. A held rule has one cause: the `value` or the
    first `order` (by position) that it would make impossible, the rejected `twin` that it repeats, or the
    refuted rule that it `revives`. `undecided` means that the solver ran out of time.
    """

    status: Status
    example: Example | None = None
    value: Choice | None = None
    twin: int | None = None
    undecided: bool = False
    revives: int | None = None
    order: int | None = None
    #: For a held rule, whatever its cause: how many orders it would make impossible, if that is known.
    orders_forbidden: int | None = None
    #: Whether the core implies a rule that was not admitted. `None` if time ran out on that.
    holds: bool | None = False
    is_refuted: bool = False
    #: For a replaced rule, its correction. For a waiting correction, one that has replaced its old rule
    #: first.
    replaced_by: int | None = None

    @property
    def at_stake(self) -> Sequence[Choice]:
        """The choices that the rule would make impossible. Empty if it leaves no configuration at all."""
        return self.example.choices if self.example else [self.value] if self.value else []


UNDECIDED = Verdict(Status.HELD, undecided=True)


@dataclass(frozen=True)
class Result:
    """`checks` counts the pruning step's searches. Unit propagation alone is not counted as one."""

    verdicts: Mapping[int, Verdict]
    proven: bool
    checks: int
    #: The snapshot's, each with its status and a completion.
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
