"""Carries the orders, and the dismissed gaps, over to a new vocabulary.

An order stores no names. Each of its cells points into the list of values in a `Column` of its upload, so a
rename changes only those columns.

A column also remembers which of its values have been removed from the variable. If blue is removed and added
again, its orders count again. If blue is removed and red is then renamed to blue, the old orders get the
value "blue (removed)", so that they are not mixed up with the orders of red.
"""

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.language.renaming import Rename
from analysis.orders import Column
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.orders.carrying_lists import carry_list
from community_kb.orders.models import Dismissal, OrderUpload


def carry_orders(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    for upload in kb.order_uploads.all():
        _carry_upload(upload, old, new, rename)
    for dismissal in kb.dismissals.all():
        _carry_dismissal(dismissal, new, rename)


def _carry_upload(upload: OrderUpload, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    stored_before = upload.stored_columns
    columns = upload.columns
    for column in columns:
        if rename:
            _rename_in_column(column, rename)
        if column.variable not in new:
            column.is_removed = True
        elif column.variable not in old and rename is None:
            column.is_removed = False  # The variable was added again, and no other was renamed to it.
        if not column.is_removed:
            _match_values(column, old, new)
    lists = upload.lists
    for option_list in lists:
        carry_list(option_list, old, new, rename)
    upload.set_columns(columns, lists)
    if lists or upload.stored_columns != stored_before:
        upload.save(update_fields=["stored_columns"])


def _rename_in_column(column: Column, rename: Rename) -> None:
    if column.is_removed or column.variable != rename.variable:
        return
    if rename.value is None:
        column.variable = rename.to
        return
    new_names = {rename.value: rename.to}
    if rename.to in column.removed:
        new_names[rename.to] = rename.making_way().to
    column.values = [new_names.get(value, value) for value in column.values]
    column.removed = [new_names.get(value, value) for value in column.removed]


def _match_values(column: Column, old: Vocabulary, new: Vocabulary) -> None:
    """Notes which of the column's values have been removed, and matches its unknown texts again.

    A text that was never a value of the variable becomes a value, if exactly one value in `new` fits it.
    """
    name = column.variable
    variable = new[name]
    former_values = old[name].value_names if name in old else variable.value_names
    once_known = {value for value in column.values if value in former_values}
    once_known.update(column.removed)
    column.removed = sorted(value for value in once_known if value not in variable.value_names)
    for position, text in enumerate(column.values):
        if text in once_known:
            continue
        fitting = values_fitting(text, variable)
        if len(fitting) == 1:
            column.values[position] = fitting[0]


def _carry_dismissal(dismissal: Dismissal, new: Vocabulary, rename: Rename | None) -> None:
    choices = [Choice(*pair) for pair in dismissal.choices]
    if rename:
        choices = [rename.choice(choice) for choice in choices]
    if not all(new.has(choice) for choice in choices):
        dismissal.delete()
    elif rename:
        dismissal.choices = choices
        dismissal.save(update_fields=["choices"])
