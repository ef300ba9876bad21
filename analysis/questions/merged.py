"""A merge's result, in the form that the questions need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.language.formulas import Formula
from analysis.merging.inputs import Example
from analysis.merging.results import Status, Verdict
from analysis.orders import Batch
from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.vocabulary import Vocabulary


@dataclass(frozen=True)
class Merged:
    vocabulary: Vocabulary
    #: Each rule's formula. Only those that a question needs are looked up, so they may be parsed on demand.
    formulas: Mapping[int, Formula]
    verdicts: Mapping[int, Verdict]
    #: The rules from the highest rank down.
    order: Sequence[int]
    approved: frozenset[int] = frozenset()
    examples: Sequence[Example] = ()
    #: The customers' orders, as the merge judged them. They only serve to explain a rule that forbids one.
    orders: Sequence[Batch] = ()

    @classmethod
    def of(cls, vocabulary: Vocabulary, formulas: Mapping[int, Formula]) -> "Merged":
        """A merge of just these rules, in which all of them count as locked."""
        verdicts = dict.fromkeys(formulas, Verdict(Status.LOCKED))
        return cls(vocabulary, formulas, verdicts, list(formulas))

    def having(self, *statuses: Status) -> list[int]:
        """The rules with any of these statuses, from the highest rank down."""
        return [rule for rule in self.order if self.verdicts[rule].status in statuses]

    @cached_property
    def in_force(self) -> list[int]:
        """The locked rules, then the core."""
        return self.having(Status.LOCKED) + self.having(Status.CORE)

    @property
    def refuted(self) -> list[int]:
        return sorted(rule for rule, verdict in self.verdicts.items() if verdict.is_refuted)

    def admitted_before(self, rule: int) -> list[int]:
        """The locked rules, and then, by rank, the rules that were admitted before `rule` was judged."""
        higher = set(self.order[: self.order.index(rule)])
        # Admission takes all the approved rules before any other.
        earlier = higher & self.approved if rule in self.approved else higher | self.approved
        admitted = self.having(Status.CORE, Status.REDUNDANT)
        return self.having(Status.LOCKED) + [other for other in admitted if other in earlier]


class Literals(dict[int, Lit]):
    """Each rule's literal, encoded when it is first asked for."""

    def __init__(self, encoding: Encoding, formulas: Mapping[int, Formula]) -> None:
        self.encoding = encoding
        self.formulas = formulas

    def __missing__(self, rule: int) -> Lit:
        self[rule] = self.encoding.of(self.formulas[rule])
        return self[rule]
