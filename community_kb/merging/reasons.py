"""Why a rule has its status, in plain words and with the evidence."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, UUIDField

from analysis import Budget
from analysis.language.english import choice_in_english, listed
from analysis.language.formulas import variables_of
from analysis.merging import terms
from analysis.questions.explanation import Explainer, Explanation
from analysis.vocabulary import Vocabulary
from community_kb.database.prepared import prepared
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging import models
from community_kb.merging.explaining import EXPLAINED
from community_kb.merging.models import latest_merge
from community_kb.merging.verdicts import IN_FORCE, merged_at, texts_at, verdict_from
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import RANK_ORDER, Rule, Status

_SECONDS = 3.0
_NAMED = 6


@dataclass(frozen=True)
class Why:
    """`because` is `None` where no rules are responsible, or they are not known."""

    sentence: str
    verdict: terms.Verdict | None = None
    because: list[int] | None = None
    witness: dict[str, str] | None = None
    tree: list[str] | None = None
    complete: bool = True

    @property
    def is_undecided(self) -> bool:
        return self.verdict is not None and self.verdict.undecided


@prepared
def _stored(kb: int, numbers: Collection[int]) -> QuerySet[models.Verdict, tuple[Any, ...]]:
    """In one statement, so that all of it is from the same merge."""
    explanation = models.Explanation.objects.filter(rule__kb=kb, rule__number=OuterRef("rule"))
    return models.Verdict.objects.filter(kb=kb, rule__in=numbers, until=None).values_list(
        "rule",
        "status",
        "cause",
        Subquery(explanation.values("because")),
        Subquery(explanation.values("is_minimal")),
        # Without the field, SQLite would give text, and the vocabulary would be cached a second time under
        # it.
        Subquery(models.Merge.objects.filter(kb=kb).values("vocabulary")[:1], output_field=UUIDField()),
    )


def known_reasons(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[int, Why]:
    """By rule number, from what is stored. No solver is involved, so it suits a list."""
    listed_rules, reasons = {rule.number: rule for rule in rules}, {}
    for number, status, cause, because, is_minimal, version in _stored(kb.id, list(listed_rules)):
        found = None if because is None else Explanation(models.numbers_in(because), complete=is_minimal)
        reasons[number] = _why(
            listed_rules[number], verdict_from(status, cause), found, vocabulary_at(version)
        )
    return {
        number: reasons.get(number) or Why(_without_a_merge(rule)) for number, rule in listed_rules.items()
    }


def full_reasons(rule: Rule) -> Why:
    """Asks the solver for whatever is not stored: a witness, the tree's part, reasons still to come."""
    merge = latest_merge(rule.kb)
    why = known_reasons(rule.kb, [rule])[rule.number]
    verdict = why.verdict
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
        why = _why(rule, verdict, _explained_now(rule, merge), vocabulary)
    if why.because is None or vocabulary.structure is None:
        return why
    formulas = Formulas(texts_at(merge, [*IN_FORCE, *EXPLAINED], [rule.number, *why.because]), vocabulary)
    with advisor_on(merge, _SECONDS) as advisor:
        own, *others = (advisor.encoding.of(formulas[number]) for number in (rule.number, *why.because))
        at_stake = advisor.encoding.chosen(verdict.at_stake)
        goal = [-own if verdict.status is terms.Status.REDUNDANT else own, *at_stake]
        return replace(why, tree=advisor.explainer.tree_parts_against([*goal, *others], []))


def _explained_now(rule: Rule, merge: models.Merge) -> Explanation:
    """A pruned rule needs only the rules in force, which a warm solver has. The others need the order too."""
    if rule.status != Status.REDUNDANT:
        merged = merged_at(merge, [*IN_FORCE, *EXPLAINED])
        return Explainer(merged, Budget().within(_SECONDS)).explain(rule.number)
    with advisor_on(merge, _SECONDS) as advisor:
        formula = Formulas(texts_at(merge, EXPLAINED, [rule.number]), advisor.vocabulary)[rule.number]
        found = advisor.explainer.covering(advisor.encoding.of(formula))
    return Explanation(found.members, complete=found.minimal) if found else Explanation(complete=False)


def _with_witness(why: Why, rule: Rule, merge: models.Merge) -> Why:
    with advisor_on(merge, _SECONDS) as advisor:
        # The advisor may be from before a rewording, which can name other variables.
        formula = Formulas(texts_at(merge, IN_FORCE, [rule.number]), advisor.vocabulary)[rule.number]
        witness = advisor.explainer.witness(rule.number, variables_of(formula))
    return replace(why, witness=witness, complete=witness is not None)


@prepared
def _covered(by: int, idea: int) -> QuerySet[Rule, int]:
    pruned = Rule.objects.filter(covered_by__by=by, status=Status.REDUNDANT).exclude(idea=idea)
    return pruned.order_by(*RANK_ORDER).values_list("number", flat=True)


def covered_by(rule: Rule) -> list[int]:
    """The pruned rules that have this one among their reasons, apart from its own wordings. By rank."""
    return _covered(rule.id, rule.idea)


def rules_named(numbers: list[int]) -> str:
    if len(numbers) > _NAMED:
        return f"{len(numbers)} rules"
    return listed([f"rule {number}" for number in numbers])


def _why(rule: Rule, verdict: terms.Verdict, found: Explanation | None, vocabulary: Vocabulary) -> Why:
    if verdict.status.value != rule.status:
        return Why(_without_a_merge(rule))
    because = found.because if found and rule.status in EXPLAINED else None
    sentence = _sentence(rule, verdict, because, vocabulary) or _without_a_merge(rule)
    return Why(sentence, verdict, because, complete=found.complete if found else True)


def _without_a_merge(rule: Rule) -> str:
    short = rule.kb.quorum - rule.support
    votes = "1 more vote" if short == 1 else f"{short} more votes"
    return {
        Status.LOCKED: "A moderator locked it, so it always holds and is never pruned.",
        Status.REJECTED: f"A moderator rejected it: “{rule.rejection}”",
        Status.WITHDRAWN: "Its author withdrew it.",
        Status.WAITING: f"It needs {votes} in favour, or a moderator's approval."
        if short > 0
        else "It now has enough votes, and takes part in the next merge.",
    }.get(Status(rule.status), "It takes part in the next merge.")


def _sentence(rule: Rule, verdict: terms.Verdict, because: list[int] | None, vocabulary: Vocabulary) -> str:
    others = "other rules" if because is None else rules_named(because)
    together = f"Together with {others}, it" if others else "It"
    given_tree = ", given the feature tree" if vocabulary.structure else ""
    if verdict.undecided:
        fate = "is kept, to be safe" if rule.status == Status.CORE else "is left out, to be safe"
        return f"It was too hard to decide in time, so it {fate}. Smaller rules are easier to check."
    if verdict.twin:
        return f"It means the same as rule {verdict.twin}, which a moderator rejected."
    if verdict.example:
        return f"{together} would make the example “{verdict.example.name}” impossible."
    if verdict.value:
        lost = choice_in_english(verdict.value, vocabulary)
        return f"{together} would leave no configuration in which {lost}."
    match verdict.status:
        case terms.Status.CORE:
            return "It says something that no other rule says."
        case terms.Status.REDUNDANT:
            return f"Already covered by {others}." if others else f"It is always true{given_tree}."
        case terms.Status.CONFLICT:
            return (
                f"{together} would leave no valid configuration."
                if others
                else f"It can never hold{given_tree}."
            )
        case _:
            return ""
