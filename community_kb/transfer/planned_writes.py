"""Holds an import to its preview.

The file is read again when it is confirmed, against the knowledge base as it is by then. Each thing that a
plan would write is a deed, and a confirmed import may do no deed that its preview lacked. It may do fewer, as
when someone has proposed one of its rules meanwhile.
"""

from collections.abc import Iterator
from hashlib import blake2b

from community_kb.transfer.import_plan import ImportPlan, standing_of
from community_kb.transfer.option_update import OptionUpdate

_DIGEST_BYTES = 8
#: What an update does if there was no time to try it on the rules.
_APPROVING_ANY = ("approve", "any rule")

Deed = tuple[object, ...]


def packed_deeds(plan: ImportPlan) -> bytes:
    return b"".join(map(_digest, [*_deeds(plan), *_approvals(plan.update)]))


def was_previewed(plan: ImportPlan, previewed: bytes, *, minds_approvals: bool) -> bool:
    """`previewed` is what `packed_deeds` gave for the preview's plan."""
    shown = {previewed[at : at + _DIGEST_BYTES] for at in range(0, len(previewed), _DIGEST_BYTES)}
    deeds = list(_deeds(plan))
    if minds_approvals and _digest(_APPROVING_ANY) not in shown:
        deeds += _approvals(plan.update)
    return shown.issuperset(map(_digest, deeds))


def _deeds(plan: ImportPlan) -> Iterator[Deed]:
    for rule, meaning in zip(plan.rules, plan.meanings, strict=True):
        yield "add rule", rule.text, meaning, standing_of(rule).value
    for name in plan.new_variables:
        yield "add variable", name, plan.vocabulary[name].values
    if plan.update is None:
        return
    for choice in plan.update.new_values:
        yield "add value", *choice
    for choice in plan.update.retiring:
        yield "retire", *choice
    for change in [*plan.update.differences, *plan.update.unit_changes, *plan.update.description_changes]:
        yield "change", str(change)
    for attribute in dict.fromkeys(difference.attribute for difference in plan.update.differences):
        yield "count in", attribute, plan.vocabulary.units.get(attribute, "")
    for changed in plan.update.changed_units:
        for number in changed.rules:
            yield "change the unit of a rule", number, changed.attribute


def _approvals(update: OptionUpdate | None) -> list[Deed]:
    if update is None:
        return []
    if not update.preview.is_known:
        return [_APPROVING_ANY]
    return [("approve", rule) for rule in update.preview.approved]


def _digest(deed: Deed) -> bytes:
    return blake2b(ascii(deed).encode(), digest_size=_DIGEST_BYTES).digest()
