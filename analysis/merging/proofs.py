"""What a whole merge leaves behind, so that the next one can take the short way."""

from collections.abc import Iterable

from analysis.merging.admitted_rules import AdmittedRules
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Model
from analysis.sat.witnesses import Witnesses
from analysis.vocabulary import Vocabulary


class MergeProofs:
    """The encoded rules, the warm solver and the proofs of one merge, which fills them in as it goes."""

    #: All the admitted rules, with their solver and samples as admission left them.
    admitted: AdmittedRules

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.encoding = Encoding(vocabulary)
        #: Each rule's literal.
        self.rules: dict[int, Lit] = {}
        #: For a rule that was set aside: configurations which show that it passed the tests in `screening`
        #: up to the one that it failed.
        self.evidence = Witnesses(self.encoding.circuit)
        #: For a core rule: a configuration that breaks it, and obeys the rest of the core and all the
        #: admitted rules that outrank it.
        self.witnesses = Witnesses(self.encoding.circuit)

    def keep_evidence(self, rule: int, evidence: Iterable[Model] | None) -> None:
        """Stores what `Screening.evidence` gave for the rule. With `None`, the rule has no evidence."""
        if evidence is None:
            self.evidence.forget(rule)
        else:
            self.evidence.put(rule, evidence)
