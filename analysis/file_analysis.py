"""Merges the rules of one file. They all count as approved, and the file's order is their rank."""

import time
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from analysis.errors import InputError, Problem
from analysis.formats.document import Document
from analysis.gc_pause import collection_paused
from analysis.merging.encoded_snapshot import EncodedSnapshot
from analysis.merging.lineup import Candidate, Lineup
from analysis.merging.merge import DEFAULT_BUDGET, Algorithm, decide
from analysis.merging.progress import Progress, silently
from analysis.merging.results import ImpossibleBackgroundError, Result, Status, Verdict
from analysis.names import listed
from analysis.questions.explanation import Explainer, Explanation
from analysis.questions.merged import Merged
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Budget

_TREE_ALONE = "The feature tree allows no configuration."


@dataclass(frozen=True)
class Analysis:
    """A document with the verdicts on its rules. A rule is known by its index in `document.rules`."""

    document: Document
    #: The rules from the most preferred down.
    order: list[int]
    result: Result
    #: The time that it took to get from the document to the verified core.
    seconds: float
    budget: Budget

    def explain(self, rule: int) -> Explanation:
        return self.explainer.explain(rule)

    @cached_property
    def merged(self) -> Merged:
        formulas = {index: rule.formula for index, rule in enumerate(self.document.rules)}
        approved = frozenset(formulas)
        return Merged(self.document.vocabulary, formulas, self.result.verdicts, self.order, approved)

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self.merged, self.budget)


@collection_paused()
def analyze(
    document: Document,
    *,
    prefer: Literal["first", "last"] = "first",
    algorithm: Algorithm = Algorithm.COREDIAG,
    budget: Budget = DEFAULT_BUDGET,
    progress: Progress = silently,
) -> Analysis:
    """Finds and verifies the core of the document's rules.

    Raises `InputError` if the feature tree and the locked rules allow no configuration.
    """
    if prefer not in ("first", "last"):
        raise ValueError(f"prefer must be 'first' or 'last', not {prefer!r}.")
    algorithm = Algorithm(algorithm)  # A caller of the library may pass a plain string.
    start = time.perf_counter()
    order = document.by_preference()
    if prefer == "last":
        order = order[::-1]
    try:
        result = decide(_encoded(document, order), algorithm, budget, progress)
    except ImpossibleBackgroundError:
        raise InputError(background_problem(document, budget) or Problem(_TREE_ALONE)) from None
    return Analysis(document, order, result, time.perf_counter() - start, budget)


def _encoded(document: Document, order: list[int]) -> EncodedSnapshot:
    locked = [index for index in order if document.rules[index].locked]
    candidates = [Candidate(index) for index in order if not document.rules[index].locked]
    settled = dict.fromkeys(locked, Verdict(Status.LOCKED))
    lineup = Lineup(ranks=[], locked=locked, candidates=candidates, settled=settled)
    encoding = Encoding(document.vocabulary)
    rules = {index: encoding.of(rule.formula) for index, rule in enumerate(document.rules)}
    return EncodedSnapshot(lineup, encoding, rules)


def background_problem(document: Document, budget: Budget = DEFAULT_BUDGET) -> Problem | None:
    """Says where the document's feature tree and locked rules contradict each other.

    Gives `None` if they do not, or time ran out.
    """
    locked = {index: rule.formula for index, rule in enumerate(document.rules) if rule.locked}
    explainer = Explainer(Merged(document.vocabulary, locked, verdicts={}, order=[]), budget)
    reasons = explainer.ruling_out([], locked)
    if reasons is None:
        return None
    tree_sentences = " ".join(explainer.tree_parts_against([], reasons.members) or [])
    if not reasons.members:
        return Problem(f"{_TREE_ALONE} {tree_sentences}".strip())

    *earlier_lines, last_line = [document.rules[index].line for index in reasons.members]
    culprits = [f"the one on line {line}" for line in earlier_lines]
    if tree_sentences:
        culprits.append("the feature tree")
    fault = f"contradicts {listed(culprits)}" if culprits else "can never hold"
    message = f"This locked rule {fault}, so no configuration is valid. {tree_sentences}"
    return Problem(message.strip(), last_line)
