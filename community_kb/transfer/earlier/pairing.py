"""Finds which of a file's rules are new versions of imported ones that it no longer has.

A table or a grid gives each rule a topic that lasts, such as "availability of WC". A list of rules has at
most row numbers, which shift. So there it counts for more that two rules speak of the same variables.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from analysis.language.formulas import Formula, Linear, atoms_of, variables_of

#: The topic of the one rule that a matrix or a variant table gives.
_TABLE = "table"


class Traits(NamedTuple):
    """What a rule is known by."""

    #: The name that its sheet has in the file, or `None` if the file lacks that sheet.
    sheet: str | None
    topic: str
    sentence: str
    subject: frozenset[str]
    #: Whether it is a row of a list of rules.
    is_row: bool


class Pair(NamedTuple):
    """The positions of an old rule and of its new version."""

    old: int
    new: int
    #: Whether two unrelated sheets would hardly have such a pair.
    is_telling: bool


class _Test(NamedTuple):
    #: Two rules may be a pair if they have the same key, and it is true.
    key: Callable[[Traits], Hashable]
    is_telling: bool = True


#: The surest first.
_TESTS = (
    _Test(lambda rule: rule.topic and (rule.sheet, rule.topic, rule.subject)),
    _Test(lambda rule: rule.sentence and (rule.sheet, rule.sentence)),
    _Test(lambda rule: rule.is_row and (rule.sheet, rule.subject), is_telling=False),
    _Test(lambda rule: rule.is_row and rule.topic and (rule.sheet, rule.topic), is_telling=False),
    _Test(lambda rule: not rule.is_row and rule.topic and (rule.sheet, rule.topic)),
    _Test(lambda rule: is_footnote(rule.topic) and (rule.sheet, rule.subject), is_telling=False),
    # A grid's row may move to another sheet.
    _Test(lambda rule: not rule.is_row and rule.topic and (rule.topic, rule.subject), is_telling=False),
)


def is_footnote(topic: str) -> bool:
    return topic.startswith("footnote")


def subject_of(formula: Formula) -> frozenset[str]:
    """The variables that a rule names. A sum counts as one thing, whichever variables have its amounts."""
    names: set[str] = set()
    for atom in atoms_of(formula):
        if isinstance(atom, Linear):
            names.update(f"{quantity.attribute}\n{quantity.subject}" for quantity in atom.quantities)
        else:
            names.update(variables_of(atom))
    return frozenset(names)


def paired(old_rules: Sequence[Traits], new_rules: Sequence[Traits]) -> list[Pair]:
    """Pairs each rule at most once. Of old rules that fit equally well, the first is taken."""
    pairs = []
    unpaired_old = dict(enumerate(old_rules))
    unpaired_new = dict(enumerate(new_rules))
    for test in _TESTS:
        old_by_key = defaultdict(list)
        for position, rule in unpaired_old.items():
            if rule.sheet is not None and (key := test.key(rule)):
                old_by_key[key].append(position)
        for position, rule in list(unpaired_new.items()):
            candidates = old_by_key.get(test.key(rule), [])
            old = _first_related(rule, candidates, old_rules)
            if old is not None:
                pairs.append(Pair(old, position, test.is_telling))
                candidates.remove(old)
                del unpaired_old[old], unpaired_new[position]
    return sorted(pairs, key=lambda pair: pair.new)


def _first_related(rule: Traits, candidates: Iterable[int], old_rules: Sequence[Traits]) -> int | None:
    """The first candidate that shares at least half of the variables of the one that has fewer."""
    for position in candidates:
        subject = old_rules[position].subject
        if 2 * len(subject & rule.subject) >= min(len(subject), len(rule.subject)):
            is_other_table = rule.topic == _TABLE and not (subject <= rule.subject or rule.subject <= subject)
            if not is_other_table:
                return position
    return None
