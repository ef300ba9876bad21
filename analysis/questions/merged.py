"""A merge's result, in the form that the questions need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.language.formulas import Formula
from analysis.merging.terms import Example, Status, Verdict
from analysis.orders import Batch
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.vocabulary import Vocabulary


@dataclass(frozen=True)
class Merged:
    """`order` runs from the highest rank down. `formulas` is asked only for what a question needs."""

    vocabulary: Vocabulary
    formulas: Mapping[int, Formula]
    verdicts: Mapping[int, Verdict]
    order: Sequence[int]
    approved: frozenset[int] = frozenset()
    examples: Sequence[Example] = ()
    #: As the merge judged them. Needed only to explain a rule that is held for their sake.
    orders: Sequence[Batch] = ()

    @classmethod
    def of(cls, vocabulary: Vocabulary, formulas: Mapping[int, Formula]) -> "Merged":
        """With just these rules, all in force."""
        return cls(vocabulary, formulas, dict.fromkeys(formulas, Verdict(Status.LOCKED)), list(formulas))

    def having(self, *statuses: Status) -> list[int]:
        return [rule for rule in self.order if self.verdicts[rule].status in statuses]

    @cached_property
    def in_force(self) -> list[int]:
        """The locked rules, then the core."""
        return self.having(Status.LOCKED) + self.having(Status.CORE)

    @property
    def refuted(self) -> list[int]:
        return sorted(rule for rule, verdict in self.verdicts.items() if verdict.is_refuted)

    def admitted_before(self, rule: int) -> list[int]:
        """The locked rules, then by rank those that admission had let in when it came to `rule`."""
        higher = set(self.order[: self.order.index(rule)])
        earlier = higher & self.approved if rule in self.approved else higher | self.approved
        admitted = self.having(Status.CORE, Status.REDUNDANT)
        return self.having(Status.LOCKED) + [other for other in admitted if other in earlier]


class Literals(dict[int, Lit]):
    """Each rule's literal, encoded when it is first asked for."""

    def __init__(self, encoding: Encoding, formulas: Mapping[int, Formula]) -> None:
        self.encoding = encoding
        self.formulas = formulas

    def __missing__(self, rule: int) -> Lit:
        lit = self[rule] = self.encoding.of(self.formulas[rule])
        return lit
