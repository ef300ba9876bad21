"""What comes out of a merge: a verdict on each rule, or an error."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from analysis.merging.inputs import Example
from analysis.orders import Batch
from analysis.vocabulary import Choice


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
    #: The rejected rule that has the same meaning as a held rule.
    twin: int | None = None
    #: Whether the solver ran out of time on the rule.
    undecided: bool = False
    #: The refuted rule (one rejected as false) that would be implied if this held rule were admitted.
    revives: int | None = None
    #: The position of the first order that a held rule would make impossible.
    order: int | None = None
    #: For a held rule, whatever its cause: how many orders it would make impossible, if that is known.
    orders_forbidden: int | None = None
    #: Whether the core implies a rule that was not admitted. `None` if time ran out on that.
    holds_anyway: bool | None = False
    #: Whether this rule was rejected as false. Of several with one meaning, only the oldest is marked.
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
    #: The snapshot's orders, each with its status. Each possible one is completed to a valid configuration.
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
