"""What a merge leaves behind, so that the next one can take the short way."""

from dataclasses import dataclass, field

from analysis.merging.lineup import Lineup, line_up
from analysis.merging.terms import Snapshot
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.samples import Samples
from analysis.sat.witnesses import Witnesses


@dataclass
class Trail:
    lineup: Lineup
    encoding: Encoding
    #: These two are the gate's at the end of admission.
    samples: Samples
    #: For each rule that was set aside, what `Gate.evidence` gave.
    evidence: Witnesses
    impossible: int = 0
    rules: dict[int, Lit] = field(default_factory=dict)

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Trail":
        encoding = Encoding(snapshot.vocabulary)
        return cls(line_up(snapshot), encoding, Samples(encoding.circuit), Witnesses(encoding.circuit))
