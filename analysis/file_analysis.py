"""Merges the rules of one file. They all count as approved, and the file's order is their rank."""

import time
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from analysis.errors import InputError, Problem
from analysis.formats.document import Document
from analysis.gc_pause import collection_paused
from analysis.language.english import listed
from analysis.merging.lineup import Candidate, Lineup
from analysis.merging.merge import DEFAULT_BUDGET, Algorithm, decide
from analysis.merging.terms import ImpossibleBackgroundError, Progress, Result, Status, Verdict, silently
from analysis.questions.explanation import Explainer, Explanation
from analysis.questions.merged import Merged
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Budget


@dataclass(frozen=True)
class Analysis:
    """Rules are known by their index in `document.rules`. `order` runs from the most preferred down."""

    document: Document
    order: list[int]
    result: Result
    seconds: float
    budget: Budget

    def explain(self, rule: int) -> Explanation:
        return self.explainer.explain(rule)

    @cached_property
    def merged(self) -> Merged:
        formulas = dict(enumerate(rule.formula for rule in self.document.rules))
        return Merged(
            self.document.vocabulary, formulas, self.result.verdicts, self.order, frozenset(formulas)
        )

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
    """Raises `InputError` if the feature tree and the locked rules allow no configuration."""
    if prefer not in ("first", "last"):
        raise ValueError(f"prefer must be 'first' or 'last', not {prefer!r}.")
    algorithm, start = Algorithm(algorithm), time.perf_counter()
    order = document.by_preference()[:: 1 if prefer == "first" else -1]
    encoding = Encoding(document.vocabulary)
    rules = {index: encoding.of(rule.formula) for index, rule in enumerate(document.rules)}
    locked = [index for index in order if document.rules[index].locked]
    candidates = [Candidate(index) for index in order if not document.rules[index].locked]
    lineup = Lineup([], locked, candidates, dict.fromkeys(locked, Verdict(Status.LOCKED)))
    try:
        result = decide(lineup, rules, (), (), encoding, algorithm, budget, progress)
    except ImpossibleBackgroundError:
        raise InputError(background_problem(document, budget) or Problem(_TREE_ALONE)) from None
    return Analysis(document, order, result, time.perf_counter() - start, budget)


_TREE_ALONE = "The feature tree allows no configuration."


def background_problem(document: Document, budget: Budget = DEFAULT_BUDGET) -> Problem | None:
    """Where the document's feature tree and locked rules contradict each other, if they are found to."""
    locked = {index: rule.formula for index, rule in enumerate(document.rules) if rule.locked}
    explainer = Explainer(Merged(document.vocabulary, locked, {}, []), budget)
    reasons = explainer.against([], locked)
    if reasons is None:
        return None
    tree = " ".join(explainer.tree_parts_against([], reasons.members) or [])
    if not reasons.members:
        return Problem(f"{_TREE_ALONE} {tree}".strip())
    *others, last = (document.rules[index].line for index in reasons.members)
    culprits = [f"the one on line {line}" for line in others] + ["the feature tree"] * bool(tree)
    fault = f"contradicts {listed(culprits)}" if culprits else "can never hold"
    return Problem(f"This locked rule {fault}, so no configuration is valid. {tree}".strip(), last)
