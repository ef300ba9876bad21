"""The core, a release or all rules, as a file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis import InputError
from analysis.formats import WRITERS, write_document
from analysis.formats.document import Document, Review, SourceRule
from analysis.language.formulas import Constant
from analysis.language.parser import parse_rule
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.models import latest_merge
from community_kb.merging.reasons import known_reasons
from community_kb.merging.verdicts import IN_FORCE, texts_at
from community_kb.proposals.models import GONE, RANK_ORDER, Rule, Standing, Status
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.database.connections import consistent_read
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError

_NOT_PROVEN = (
    "Not proven: the solver ran out of time on some rules, so this core may not be minimal or complete."
)


@dataclass(frozen=True)
class Download:
    filename: str
    media_type: str
    data: bytes
    notices: Sequence[str]


def export_rule_set(kb: KnowledgeBase, rule_set: RuleSet, format_key: str) -> Download:
    release, merged = rule_set.release, rule_set.rules
    if release:
        rules = [
            SourceRule(
                merged.formulas[copy.number],
                copy.text,
                label=copy.label,
                note=copy.note,
                locked=copy.is_locked,
            )
            for copy in release.rules.all()
        ]
        about, stem = f"Release {release.number}. {release.notes}", f"release-{release.number}"
    else:
        texts = texts_at(rule_set.merge, merged.in_force)
        in_force = rule_set.merge.verdicts().filter(status__in=IN_FORCE).values("rule")
        today = {rule.number: rule for rule in kb.rules.filter(number__in=in_force).select_related("author")}
        reviews = _reviews(kb, list(today.values()), format_key)
        rules = [
            SourceRule(
                merged.formulas[number],
                texts[number],
                label=today[number].label,
                note=today[number].note,
                locked=merged.verdicts[number].status.value == Status.LOCKED,
                review=(review := reviews.get(number))
                and replace(review, status=merged.verdicts[number].status.value),
            )
            for number in merged.in_force
        ]
        about, stem = f"The core, as of merge {rule_set.merge.number}.", "core"
    notices = [] if rule_set.merge.proven else [_NOT_PROVEN]
    name, description = release.name if release else kb.name, " ".join([about.strip(), *notices])
    document = Document(rule_set.vocabulary, _labelled(rules, merged.in_force), name, description)
    return _written(document, format_key, f"{kb.slug}-{stem}", notices)


def export_all(kb: KnowledgeBase, format_key: str) -> Download:
    """Only a sheet can mark a rule as rejected, withdrawn or replaced, so the others leave those out."""
    with consistent_read():
        kb.refresh_from_db()
        everything = kb.rules.select_related("author").order_by(*RANK_ORDER)
        left_out = [] if WRITERS[format_key].is_report else [*GONE, Status.REPLACED]
        stored = list(everything.exclude(status__in=left_out))
        reviews, merge = _reviews(kb, stored, format_key), latest_merge(kb)
    vocabulary = vocabulary_of(kb)
    rules = [
        SourceRule(
            # A rule that is gone may no longer fit the variables, and a spreadsheet needs only its text.
            parse_rule(rule.text, vocabulary) if rule.is_live else Constant(True),
            rule.text,
            label=rule.label,
            note=rule.note,
            locked=rule.standing == Standing.LOCKED,
            review=reviews.get(rule.number),
        )
        for rule in stored
    ]
    notices = [_NOT_PROVEN] if merge and not merge.proven else []
    if not WRITERS[format_key].is_report and any(
        rule.status not in (*IN_FORCE, Status.REDUNDANT) for rule in stored
    ):
        notices.append(
            "This includes rules that are set aside or not merged yet, so it may contradict itself."
        )
    description = " ".join(["All rules, by rank.", *notices])
    document = Document(vocabulary, _labelled(rules, [rule.number for rule in stored]), kb.name, description)
    return _written(document, format_key, f"{kb.slug}-all-rules", notices)


def _reviews(kb: KnowledgeBase, rules: list[Rule], format_key: str) -> dict[int, Review]:
    reviews = {}
    for batch in in_batches(rules if WRITERS[format_key].is_report else []):
        reasons = known_reasons(kb, batch)
        for rule in batch:
            why = reasons[rule.number].sentence
            reviews[rule.number] = Review(rule.status, rule.score, rule.support, str(rule.author or ""), why)
    return reviews


def _labelled(rules: list[SourceRule], numbers: Sequence[int]) -> tuple[SourceRule, ...]:
    """A rule goes by its number, as in the reasons, unless it came with a label that is its alone."""
    uses = Counter(rule.label for rule in rules)
    is_reviewed = any(rule.review for rule in rules)
    return tuple(
        rule
        if uses[rule.label] == 1 and rule.label and not rule.label.isdecimal() and not is_reviewed
        else replace(rule, label=str(number))
        for rule, number in zip(rules, numbers, strict=True)
    )


def _written(document: Document, format_key: str, stem: str, notices: list[str]) -> Download:
    writer = WRITERS[format_key]
    try:
        written = write_document(document, format_key)
    except InputError as error:
        raise InvalidError(f"This cannot be written as {writer.label}. {error.problems[0].message}") from None
    return Download(stem + writer.ending, writer.media_type, written.data, [*notices, *written.notices])
