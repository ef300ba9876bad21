"""What a writer says about the things that it renamed, added or left out."""

from collections.abc import Iterator, Sequence

from analysis.formats.document import Document
from analysis.language.mixed_units import MeasuredNames, mixtures_in
from analysis.names import first_few, listed, shown
from analysis.vocabulary import Vocabulary

_MOST_NAMED = 5


def about(what: str, names: Sequence[str], most: int = _MOST_NAMED) -> list[str]:
    """A list with one sentence, such as `What: “a”, “b” and 3 more.`, or with none if there are no names."""
    return _sentence(what, first_few(names, most, shown))


def about_renamings(label: str, renamed: Sequence[tuple[str, str]]) -> list[str]:
    pairs = [f"{shown(old)} is {shown(new)}" for old, new in renamed]
    what = f"Names that {label} cannot hold, or that were taken, are changed"
    return _sentence(what, first_few(pairs, _MOST_NAMED))


def about_standings(label: str, document: Document, *, keeps_locks: bool = False) -> Iterator[str]:
    """Names the locked and the unapproved rules, which become ordinary ones in the format called `label`."""
    rules = list(zip(document.rule_ids(), document.rules, strict=True))
    if not keeps_locks:
        locked = [rule_id for rule_id, rule in rules if rule.locked]
        yield from about(f"{label} cannot lock a rule, so these are ordinary ones", locked)
    unapproved = [rule_id for rule_id, rule in rules if not rule.approved]
    yield from about(f"{label} cannot mark a rule as not approved, so these are ordinary ones", unapproved)


def about_sentences(label: str, document: Document) -> list[str]:
    if not any(rule.sentence for rule in document.rules):
        return []
    return [f"{label} has no place for the sentences in which rules were written, so they are left out."]


def about_sections_and_defaults(label: str, vocabulary: Vocabulary) -> list[str]:
    with_defaults = [variable.name for variable in vocabulary if variable.defaults]
    return [
        *about(f"{label} has no sections, so these headings are left out", list(vocabulary.sections)),
        *about(f"{label} has no defaults, so they are left out for", with_defaults),
    ]


def about_dependent_amounts(label: str, vocabulary: Vocabulary) -> list[str]:
    """For a format that has attributes, but only one fixed amount for each value."""
    with_each = [variable.name for variable in vocabulary if variable.each]
    with_conditions = [variable.name for variable in vocabulary if variable.conditional_amounts]
    return [
        *about(f"{label} has no amounts for each unit, so every value got its own amount in", with_each),
        *about(
            f"{label} has no amounts that depend on a choice. The rules still count them, but these show "
            "only their usual amounts",
            with_conditions,
        ),
    ]


def about_mixed_units(document: Document) -> list[str]:
    measured = document.vocabulary.derived(MeasuredNames)
    mixing = [
        rule_id
        for rule_id, rule in zip(document.rule_ids(), document.rules, strict=True)
        if measured.may_be_mixed_in(rule.text) and mixtures_in(rule.formula, document.vocabulary)
    ]
    return about("These rules mix units without converting them, and may not be read back so", mixing)


def _sentence(what: str, phrases: list[str]) -> list[str]:
    return [f"{what}: {listed(phrases)}."] if phrases else []
