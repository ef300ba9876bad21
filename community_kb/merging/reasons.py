"""Tells a reader why a rule has its status: a sentence, and the rules or values behind it.

`known_reasons` reads only what the worker has stored, so it suits a list. `full_reasons` is for one rule, and
asks a solver for the rest.

A rule that was not admitted may hold all the same, because rules in force imply it. Those are its enforcers.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, UUIDField

from analysis import Budget
from analysis.language.formulas import variables_of
from analysis.merging import results
from analysis.questions.explanation import Explainer, Explanation
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, vocabulary_at
from community_kb.merging import models
from community_kb.merging.models import latest_merge
from community_kb.merging.outdated_reasons import EXPLAINED
from community_kb.merging.status_sentences import holds_all_the_same, sentence_on_status, sentence_on_verdict
from community_kb.merging.verdicts import VerdictColumns, explainable_at, texts_at, verdict_from
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import RANK_ORDER, Rule, Status
from community_kb.runtime.database.prepared import prepared

_SECONDS = 3.0


@dataclass(frozen=True)
class Why:
    """Why one rule has its status."""

    sentence: str
    #: `None` if the latest merge did not give the rule its present status.
    verdict: results.Verdict | None = None
    #: The rules that imply it if it is pruned, or else set it aside. `None` if no such rules are known.
    because: list[int] | None = None
    #: For a core rule, values that it forbids and that the other rules allow.
    witness: dict[str, str] | None = None
    #: The feature tree's part in the reasons, in sentences.
    tree: list[str] | None = None
    #: False if time ran out, so that reasons are missing or may not be minimal.
    complete: bool = True
    #: The rules in force that make it hold although it was not admitted, if they are known.
    enforced_by: list[int] | None = None

    @property
    def is_undecided(self) -> bool:
        return self.verdict is not None and self.verdict.undecided

    @property
    def holds_anyway(self) -> bool | None:
        """Whether the rule holds although it was not admitted. `None` if time ran out on that."""
        return self.verdict.holds_anyway if self.verdict else self.enforced_by is not None

    @property
    def cited(self) -> list[int]:
        """The rules to show beside the sentence, each once."""
        cited = []
        if self.verdict and self.verdict.revives:
            cited.append(self.verdict.revives)
        if self.verdict and self.verdict.replaced_by:
            cited.append(self.verdict.replaced_by)
        cited += self.because or self.enforced_by or []
        return list(dict.fromkeys(cited))


@prepared
def _stored(kb: int, numbers: Collection[int]) -> QuerySet[models.Verdict, tuple[Any, ...]]:
    """Reads the verdicts, reasons and vocabulary in one statement, so that all are of the same merge."""
    explanation = models.Explanation.objects.filter(rule__kb=kb, rule__number=OuterRef("rule"))
    latest_vocabulary = models.Merge.objects.filter(kb=kb).values("vocabulary")[:1]
    return models.Verdict.objects.filter(kb=kb, rule__in=numbers, until=None).values_list(
        "rule",
        *VerdictColumns._fields,
        Subquery(explanation.values("because")),
        Subquery(explanation.values("is_minimal")),
        # Without the field, SQLite would give text, and the vocabulary would be cached a second time.
        Subquery(latest_vocabulary, output_field=UUIDField()),
    )


def known_reasons(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[int, Why]:
    """Gives the stored reasons of each rule, by its number. No solver is asked."""
    by_number = {rule.number: rule for rule in rules}
    stored = {}
    for number, *columns, because, is_minimal, version in _stored(kb.id, list(by_number)):
        explanation = None
        if because is not None:
            explanation = Explanation(models.numbers_in(because), complete=is_minimal)
        stored[number] = _why(by_number[number], verdict_from(*columns), explanation, vocabulary_at(version))
    return {number: stored.get(number) or Why(sentence_on_status(rule)) for number, rule in by_number.items()}


def with_enforcers(rule: Rule, why: Why) -> Why:
    """Asks a solver for the rule's enforcers, if it has some and the worker has not stored them yet."""
    are_still_to_come = why.holds_anyway and why.enforced_by is None and why.complete
    if not are_still_to_come or why.verdict is None:
        return why
    merge = latest_merge(rule.kb)
    if merge is None:
        return why
    return _why(rule, why.verdict, _covering(rule, merge), vocabulary_at(merge.vocabulary_id))


def full_reasons(rule: Rule) -> Why:
    """Gives the stored reasons, and asks a solver for a witness, the tree's part or reasons still to come."""
    merge = latest_merge(rule.kb)
    why = known_reasons(rule.kb, [rule])[rule.number]
    why = with_enforcers(rule, why)
    if merge is None:
        return why
    if rule.status == Status.WITHDRAWN:
        return _withdrawn_with_enforcers(why, rule, merge)
    verdict = why.verdict
    if verdict is None or verdict.undecided or verdict.twin:
        return why
    if latest_merge(rule.kb) != merge:
        # A merge was stored just now, so the verdict may not belong to `merge`.
        return why
    if verdict.status is results.Status.CORE:
        return _with_witness(why, rule, merge)
    if rule.status not in EXPLAINED:
        return why
    if why.because is None and why.complete:
        explanation = _explain_now(rule, merge, verdict)
        why = _why(rule, verdict, explanation, vocabulary_at(merge.vocabulary_id))
    return _with_tree_parts(why, rule, merge, verdict)


def _withdrawn_with_enforcers(why: Why, rule: Rule, merge: models.Merge) -> Why:
    """Asks whether a withdrawn rule holds all the same. It takes no part in merges, so no verdict says so."""
    enforcers = _covering(rule, merge).because
    if enforcers is None:
        return why
    return Why(f"{why.sentence} {holds_all_the_same(enforcers)}", enforced_by=enforcers)


def _with_witness(why: Why, rule: Rule, merge: models.Merge) -> Why:
    with advisor_on(merge, _SECONDS) as advisor:
        # The advisor may be from before a rewording, which can name other variables.
        formula = Formulas(texts_at(merge, [rule.number]), advisor.vocabulary)[rule.number]
        witness = advisor.explainer.witness(rule.number, variables_of(formula))
    return replace(why, witness=witness, complete=witness is not None)


def _with_tree_parts(why: Why, rule: Rule, merge: models.Merge, verdict: results.Verdict) -> Why:
    """Adds the parts of the feature tree that are needed, besides `why.because`, to explain the verdict."""
    vocabulary = vocabulary_at(merge.vocabulary_id)
    if why.because is None or vocabulary.structure is None:
        return why
    if verdict.order is not None:
        # The tree's part in forbidding an order would give that order's values away.
        return why
    formulas = Formulas(texts_at(merge, [rule.number, *why.because]), vocabulary)
    with advisor_on(merge, _SECONDS) as advisor:
        literal = advisor.encoding.of(formulas[rule.number])
        reasons = [advisor.encoding.of(formulas[number]) for number in why.because]
        # A pruned rule cannot be false together with its reasons. One that is set aside cannot be true.
        if verdict.status is results.Status.REDUNDANT:
            literal = -literal
        impossible = [literal, *advisor.explainer.at_stake(verdict, ()), *reasons]
        return replace(why, tree=advisor.explainer.tree_parts_against(impossible, []))


def _explain_now(rule: Rule, merge: models.Merge, verdict: results.Verdict) -> Explanation:
    """Finds the reasons that the worker has not come to yet.

    The reasons of a pruned rule are among the rules in force, which a warm solver has. The reasons of a rule
    that was set aside are among the rules admitted before it, so the merge must be read back with its ranks.
    """
    if rule.status == Status.REDUNDANT:
        return _covering(rule, merge)
    merged = explainable_at(merge)
    if verdict.order is not None and not merged.orders:
        return Explanation(complete=False)
    return Explainer(merged, Budget().within(_SECONDS)).explain(rule.number)


def _covering(rule: Rule, merge: models.Merge) -> Explanation:
    """Finds rules in force that imply this one."""
    with advisor_on(merge, _SECONDS) as advisor:
        text = texts_at(merge, [rule.number])[rule.number]
        formula = formula_in(text, advisor.vocabulary)
        reasons = advisor.explainer.implying(advisor.encoding.of(formula)) if formula else None
    if reasons is None:
        return Explanation(complete=False)
    return Explanation(reasons.members, complete=reasons.minimal)


def _why(
    rule: Rule, verdict: results.Verdict, explanation: Explanation | None, vocabulary: Vocabulary
) -> Why:
    """Puts a verdict into words, unless the rule's status has changed since the merge."""
    if verdict.status.value != rule.status:
        return Why(sentence_on_status(rule))
    responsible = explanation.because if explanation else None
    complete = explanation.complete if explanation else True
    if verdict.holds_anyway:
        sentence = sentence_on_verdict(rule, verdict, None, vocabulary)
        sentence += f" {holds_all_the_same(responsible)}"
        return Why(sentence, verdict, complete=complete, enforced_by=responsible)
    because = responsible if rule.status in EXPLAINED else None
    return Why(sentence_on_verdict(rule, verdict, because, vocabulary), verdict, because, complete=complete)


@prepared
def _covered(by: int, idea: int) -> QuerySet[Rule, int]:
    pruned = Rule.objects.filter(covered_by__by=by, status=Status.REDUNDANT).exclude(idea=idea)
    return pruned.order_by(*RANK_ORDER).values_list("number", flat=True)


def covered_by(rule: Rule) -> list[int]:
    """Gives the pruned rules of other ideas that have this rule among their reasons, by rank."""
    return _covered(rule.id, rule.idea)
