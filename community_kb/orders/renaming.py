"""Carries the orders, and the dismissed gaps, over to a new vocabulary."""

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.language.renaming import Rename
from analysis.orders import Column
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase


def carry_orders(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    for upload in kb.order_uploads.all():
        before, columns = upload.stored_columns, upload.columns
        for column in columns:
            if rename:
                _rename(column, rename)
            _match(column, old, new, is_renaming=rename is not None)
        upload.columns = columns
        if upload.stored_columns != before:
            upload.save(update_fields=["stored_columns"])
    for dismissal in kb.dismissals.all():
        choices = [rename.choice(Choice(*pair)) if rename else Choice(*pair) for pair in dismissal.choices]
        if not all(map(new.has, choices)):
            dismissal.delete()
        elif rename:
            dismissal.choices = choices
            dismissal.save(update_fields=["choices"])


def _rename(column: Column, rename: Rename) -> None:
    if column.is_removed or column.variable != rename.variable:
        return
    if rename.value is None:
        column.variable = rename.to
        return
    names = {rename.value: rename.to}
    if rename.to in column.removed:
        names[rename.to] = f"{rename.to} (removed)"
    column.values = [names.get(value, value) for value in column.values]
    column.removed = [names.get(value, value) for value in column.removed]


def _match(column: Column, old: Vocabulary, new: Vocabulary, *, is_renaming: bool) -> None:
    """What was removed comes back when it is added again under its name.

    A new value may fit an unknown text.
    """
    name = column.variable
    if name not in new:
        column.is_removed = True
    elif column.is_removed and name not in old and not is_renaming:
        column.is_removed = False
    if column.is_removed:
        return
    variable = new[name]
    had = old[name].value_names if name in old else variable.value_names
    gone = {*column.removed, *(value for value in column.values if value in had)}
    column.removed = sorted(value for value in gone if value not in variable.value_names)
    for at, value in enumerate(column.values):
        if value not in gone and len(fitting := values_fitting(value, variable)) == 1:
            column.values[at] = fitting[0]
