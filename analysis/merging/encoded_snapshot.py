"""What the steps of a merge that need a solver start from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.merging.inputs import Example
from analysis.merging.lineup import Lineup
from analysis.orders import Batch
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding


@dataclass(frozen=True)
class EncodedSnapshot:
    """A snapshot in which the votes have become a lineup, and the formulas have become literals."""

    lineup: Lineup
    encoding: Encoding
    #: The literal of each candidate, and of each locked or refuted rule.
    rules: Mapping[int, Lit]
    examples: Sequence[Example] = ()
    orders: Sequence[Batch] = ()
