"""What goes into a merge, and what comes out."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

from analysis.language.formulas import Formula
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


class Standing(StrEnum):
    """What moderators have said of a rule."""

    OPEN = "open"
    APPROVED = "approved"
    LOCKED = "locked"
    REJECTED = "rejected"


@dataclass(frozen=True, slots=True)
class Proposal:
    """A lower `id` is an older rule. `meaning` comes from `meaning_of`. A vote is 1 or -1."""

    id: int
    meaning: str
    standing: Standing = Standing.OPEN
    votes: Mapping[Hashable, int] = field(default_factory=dict)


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


@dataclass(frozen=True, slots=True)
class Verdict:
    """A rule's status, and what is at stake if it was set aside.

    `example` is the one that a conflict makes impossible, `value` the one that a held rule would, and
    `twin` the rejected rule that a held one repeats. `undecided` means that the solver ran out of time.
    """

    status: Status
    example: Example | None = None
    value: Choice | None = None
    twin: int | None = None
    undecided: bool = False

    @property
    def at_stake(self) -> Sequence[Choice]:
        """The choices that the rule would make impossible. Empty if it leaves no configuration at all."""
        return self.example.choices if self.example else [self.value] if self.value else []


@dataclass(frozen=True)
class Result:
    """`checks` counts the pruning step's searches. Unit propagation alone is not counted as one."""

    verdicts: Mapping[int, Verdict]
    proven: bool
    checks: int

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
