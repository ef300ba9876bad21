"""Makes sure that a confirmed import writes nothing that its preview did not show.

The file is read again when it is confirmed, against the knowledge base as it is by then. So each thing that
the preview's plan would write is described by a tuple, and the tuples' digests are stored. Every write of the
second plan must be among them. It may have fewer, as when someone has proposed one of its rules meanwhile.
"""

from collections.abc import Iterator
from hashlib import blake2b

from analysis.vocabulary import Vocabulary
from community_kb.transfer.earlier.offers import key_of
from community_kb.transfer.import_plan import ImportPlan, standing_of
from community_kb.transfer.option_update import OptionUpdate

#: A verb and what it applies to, such as `("retire", "type", "city")`. Their digests are stored, so rewording
#: a verb here makes every preview stale that is waiting to be confirmed.
_Write = tuple[object, ...]

_DIGEST_BYTES = 8
#: Stands for the approvals of an option update whose preview ran out of time, and so could not name them.
_APPROVE_ANY_RULE = ("approve", "any rule")


def packed_digests(plan: ImportPlan) -> bytes:
    """The digests of all that the plan would write, one after another."""
    writes = [*_writes(plan), *_approvals(plan.update)]
    return b"".join(_digest(write) for write in writes)


def was_previewed(plan: ImportPlan, packed: bytes, *, check_approvals: bool) -> bool:
    """Whether each of the plan's writes is in `packed`, which `packed_digests` gave for the preview."""
    previewed = {packed[start : start + _DIGEST_BYTES] for start in range(0, len(packed), _DIGEST_BYTES)}
    writes = list(_writes(plan))
    if check_approvals and plan.revisions.is_as_previewed and _digest(_APPROVE_ANY_RULE) not in previewed:
        writes += _approvals(plan.update)
    return all(_digest(write) in previewed for write in writes)


def _writes(plan: ImportPlan) -> Iterator[_Write]:
    offers = plan.revisions.offers_by_new_rule
    for rule, meaning in zip(plan.rules, plan.meanings, strict=True):
        if key_of(rule) not in offers:
            yield "add rule", rule.text, meaning, standing_of(rule).value
    # An offer stands for whatever the person may choose, so it must be made on the very same terms.
    for offer in plan.revisions.offers:
        yield "offer", *offer.terms
    for returning in plan.revisions.returning.values():
        yield "reopen", returning.number, returning.meaning
    for rename in plan.memory.renamed_here:
        yield "read as", rename.variable, rename.value, rename.to
    for rename in plan.memory.renamed_in_file:
        yield "rename", rename.variable, rename.value, rename.to
    for name in plan.new_variables:
        yield "add variable", name, plan.vocabulary[name].values
    if plan.update:
        yield from _option_writes(plan.update, plan.vocabulary)


def _option_writes(update: OptionUpdate, vocabulary: Vocabulary) -> Iterator[_Write]:
    for choice in update.new_values:
        yield "add value", choice.variable, choice.value
    for choice in update.retiring:
        yield "retire", choice.variable, choice.value
    for change in [
        *update.differences,
        *update.detail_changes,
        *update.unit_changes,
        *update.description_changes,
    ]:
        yield "change", str(change)
    # A new amount is only what the preview showed if its unit is still the same.
    changed_attributes = dict.fromkeys(difference.attribute for difference in update.differences)
    for attribute in changed_attributes:
        yield "count in", attribute, vocabulary.units.get(attribute, "")
    for changed_unit in update.changed_units:
        for number in changed_unit.rules:
            yield "change the unit of a rule", number, changed_unit.attribute


def _approvals(update: OptionUpdate | None) -> list[_Write]:
    """The approvals by which an option update keeps rules in force."""
    if update is None:
        return []
    if not update.preview.is_known:
        return [_APPROVE_ANY_RULE]
    return [("approve", rule) for rule in update.preview.approved]


def _digest(write: _Write) -> bytes:
    return blake2b(ascii(write).encode(), digest_size=_DIGEST_BYTES).digest()
