"""Why a rule has its status, with the evidence."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, UUIDField

from analysis import Budget
from analysis.language.formulas import variables_of
from analysis.merging import terms
from analysis.questions.explanation import Explainer, Explanation
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, vocabulary_at
from community_kb.merging import models
from community_kb.merging.models import latest_merge
from community_kb.merging.outdated_reasons import EXPLAINED
from community_kb.merging.status_sentences import holding, sentence_on, without_a_merge
from community_kb.merging.verdicts import VERDICT_COLUMNS, explainable_at, texts_at, verdict_from
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import RANK_ORDER, Rule, Status
from community_kb.runtime.database.prepared import prepared

_SECONDS = 3.0


@dataclass(frozen=True)
class Why:
    """`because` is `None` where no rules are responsible, or they are not known."""

    sentence: str
    verdict: terms.Verdict | None = None
    because: list[int] | None = None
    witness: dict[str, str] | None = None
    tree: list[str] | None = None
    complete: bool = True
    #: The rules in force that make it hold, if the verdict says that it does and they are known.
    enforced_by: list[int] | None = None

    @property
    def is_undecided(self) -> bool:
        return self.verdict is not None and self.verdict.undecided

    @property
    def holds(self) -> bool | None:
        return self.verdict.holds if self.verdict else self.enforced_by is not None

    @property
    def cited(self) -> list[int]:
        """The rules to show beside the sentence."""
        named = (self.verdict.revives, self.verdict.replaced_by) if self.verdict else ()
        return list(dict.fromkeys([*filter(None, named), *(self.because or self.enforced_by or [])]))


@prepared
def _stored(kb: int, numbers: Collection[int]) -> QuerySet[models.Verdict, tuple[Any, ...]]:
    """In one statement, so that all of it is from the same merge."""
    explanation = models.Explanation.objects.filter(rule__kb=kb, rule__number=OuterRef("rule"))
    return models.Verdict.objects.filter(kb=kb, rule__in=numbers, until=None).values_list(
        "rule",
        *VERDICT_COLUMNS,
        Subquery(explanation.values("because")),
        Subquery(explanation.values("is_minimal")),
        # Without the field, SQLite would give text, and the vocabulary would be cached a second time under
        # it.
        Subquery(models.Merge.objects.filter(kb=kb).values("vocabulary")[:1], output_field=UUIDField()),
    )


def known_reasons(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[int, Why]:
    """By rule number, from what is stored. No solver is involved, so it suits a list."""
    listed_rules, reasons = {rule.number: rule for rule in rules}, {}
    for number, *verdict, because, is_minimal, version in _stored(kb.id, list(listed_rules)):
        found = None if because is None else Explanation(models.numbers_in(because), complete=is_minimal)
        reasons[number] = _why(listed_rules[number], verdict_from(*verdict), found, vocabulary_at(version))
    return {
        number: reasons.get(number) or Why(without_a_merge(rule)) for number, rule in listed_rules.items()
    }


def with_enforcers(rule: Rule, why: Why) -> Why:
    """Asks the solver if the rule holds all the same, and the worker has not stored why."""
    merge = latest_merge(rule.kb) if why.holds and why.enforced_by is None and why.complete else None
    if merge is None or why.verdict is None:
        return why
    return _why(rule, why.verdict, _covering(rule, merge), vocabulary_at(merge.vocabulary_id))


def full_reasons(rule: Rule) -> Why:
    """Asks the solver for whatever is not stored: a witness, the tree's part, reasons still to come."""
    merge = latest_merge(rule.kb)
    why = with_enforcers(rule, known_reasons(rule.kb, [rule])[rule.number])
    verdict = why.verdict
    if merge and rule.status == Status.WITHDRAWN:
        enforcers = _covering(rule, merge).because
        return (
            why if enforcers is None else Why(f"{why.sentence} {holding(enforcers)}", enforced_by=enforcers)
        )
    if (
        merge is None
        or verdict is None
        or verdict.undecided
        or verdict.twin
        or latest_merge(rule.kb) != merge
    ):
        return why
    if verdict.status is terms.Status.CORE:
        return _with_witness(why, rule, merge)
    if rule.status not in EXPLAINED:
        return why
    vocabulary = vocabulary_at(merge.vocabulary_id)
    if why.because is None and why.complete:
        why = _why(rule, verdict, _explained_now(rule, merge, verdict), vocabulary)
    # The tree's part in forbidding an order would tell of that order's values.
    if why.because is None or vocabulary.structure is None or verdict.order is not None:
        return why
    formulas = Formulas(texts_at(merge, [rule.number, *why.because]), vocabulary)
    with advisor_on(merge, _SECONDS) as advisor:
        own, *others = (advisor.encoding.of(formulas[number]) for number in (rule.number, *why.because))
        goal = [
            -own if verdict.status is terms.Status.REDUNDANT else own,
            *advisor.explainer.at_stake(verdict, ()),
        ]
        return replace(why, tree=advisor.explainer.tree_parts_against([*goal, *others], []))


def _explained_now(rule: Rule, merge: models.Merge, verdict: terms.Verdict) -> Explanation:
    """A pruned rule needs only the rules in force, which a warm solver has. The others need the order too."""
    if rule.status == Status.REDUNDANT:
        return _covering(rule, merge)
    merged = explainable_at(merge)
    if verdict.order is not None and not merged.orders:
        return Explanation(complete=False)
    return Explainer(merged, Budget().within(_SECONDS)).explain(rule.number)


def _covering(rule: Rule, merge: models.Merge) -> Explanation:
    with advisor_on(merge, _SECONDS) as advisor:
        formula = formula_in(texts_at(merge, [rule.number])[rule.number], advisor.vocabulary)
        found = advisor.explainer.covering(advisor.encoding.of(formula)) if formula else None
    return Explanation(found.members, complete=found.minimal) if found else Explanation(complete=False)


def _with_witness(why: Why, rule: Rule, merge: models.Merge) -> Why:
    with advisor_on(merge, _SECONDS) as advisor:
        # The advisor may be from before a rewording, which can name other variables.
        formula = Formulas(texts_at(merge, [rule.number]), advisor.vocabulary)[rule.number]
        witness = advisor.explainer.witness(rule.number, variables_of(formula))
    return replace(why, witness=witness, complete=witness is not None)


@prepared
def _covered(by: int, idea: int) -> QuerySet[Rule, int]:
    pruned = Rule.objects.filter(covered_by__by=by, status=Status.REDUNDANT).exclude(idea=idea)
    return pruned.order_by(*RANK_ORDER).values_list("number", flat=True)


def covered_by(rule: Rule) -> list[int]:
    """The pruned rules that have this one among their reasons, apart from its own wordings. By rank."""
    return _covered(rule.id, rule.idea)


def _why(rule: Rule, verdict: terms.Verdict, found: Explanation | None, vocabulary: Vocabulary) -> Why:
    if verdict.status.value != rule.status:
        return Why(without_a_merge(rule))
    rules, complete = (found.because, found.complete) if found else (None, True)
    because = rules if rule.status in EXPLAINED and not verdict.holds else None
    sentence = sentence_on(rule, verdict, because, vocabulary)
    if verdict.holds:
        return Why(f"{sentence} {holding(rules)}", verdict, complete=complete, enforced_by=rules)
    return Why(sentence, verdict, because, complete=complete)
