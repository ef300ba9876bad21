"""What a whole merge leaves behind, so that the next one can take the short way."""

from analysis.merging.admitted_rules import Gate
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.witnesses import Witnesses
from analysis.vocabulary import Vocabulary


class Workings:
    """They are made empty, and one merge fills them in."""

    #: As admission left it: it holds all the admitted rules.
    gate: Gate

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.encoding = Encoding(vocabulary)
        #: Each rule's literal.
        self.rules: dict[int, Lit] = {}
        #: For a rule that was set aside: configurations which show that no earlier cause applies to it.
        self.evidence = Witnesses(self.encoding.circuit)
        #: For a core rule: a configuration that breaks it, and obeys all the rules in its B.
        self.witnesses = Witnesses(self.encoding.circuit)
