"""What a writer says about the things that it renamed, added or left out."""

from collections.abc import Iterator, Sequence

from analysis.formats.document import Document
from analysis.language.english import listed
from analysis.language.mixed_units import MeasuredNames, mixtures_in
from analysis.names import shown

_NAMED = 5


def about(what: str, names: Sequence[str], most: int = _NAMED) -> list[str]:
    """One sentence that ends with the first few names, or none if there are no names."""
    return _sentence(what, [shown(name) for name in names[:most]], len(names))


def about_renamings(label: str, renamed: Sequence[tuple[str, str]]) -> list[str]:
    pairs = [f"{shown(old)} is {shown(new)}" for old, new in renamed[:_NAMED]]
    return _sentence(f"Names that {label} cannot hold, or that were taken, are changed", pairs, len(renamed))


def about_standings(label: str, document: Document, *, keeps_locks: bool = False) -> Iterator[str]:
    rules = list(zip(document.rule_ids(), document.rules, strict=True))
    locked = [name for name, rule in rules if rule.locked and not keeps_locks]
    yield from about(f"{label} cannot lock a rule, so these are ordinary ones", locked)
    unapproved = [name for name, rule in rules if not rule.approved]
    yield from about(f"{label} cannot mark a rule as not approved, so these are ordinary ones", unapproved)


def about_mixed_units(document: Document) -> list[str]:
    measured = document.vocabulary.derived(MeasuredNames)
    mixing = [
        name
        for name, rule in zip(document.rule_ids(), document.rules, strict=True)
        if measured.may_be_mixed_in(rule.text) and mixtures_in(rule.formula, document.vocabulary)
    ]
    return about("These rules mix units without converting them, and may not be read back so", mixing)


def _sentence(what: str, first: list[str], total: int) -> list[str]:
    more = [f"{total - len(first):,} more"] if total > len(first) else []
    return [f"{what}: {listed(first + more)}."] if first else []
