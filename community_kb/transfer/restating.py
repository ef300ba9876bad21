"""Takes over the details and the order of the variables from a downloaded workbook that someone has edited.

Any other sheet may leave things out, so what it does not mention stays. A download has all the sections,
defaults and further amounts of its variables, so what it no longer has was deleted.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from analysis.vocabulary import Variable, Vocabulary
from community_kb.knowledge.details import Detail, DetailChange

_MOST_NAMED = 8


def with_details_of(listed: Variable, variable: Variable) -> Variable:
    return replace(
        variable,
        section=listed.section,
        defaults=listed.defaults,
        each=listed.each,
        conditional_amounts=listed.conditional_amounts,
    )


def in_order_of(names: Sequence[str], variables: Iterable[Variable]) -> list[Variable]:
    """The variables, with the named ones in that order. The others stay in their places."""
    by_name = {variable.name: variable for variable in variables}
    named = set(names)
    in_order = (by_name[name] for name in names if name in by_name)
    return [next(in_order) if name in named else variable for name, variable in by_name.items()]


def order_changes(old: Vocabulary, new: Vocabulary) -> list[DetailChange]:
    """One change that names the variables from the first that has moved, or none if the order is the same."""
    before = [variable.name for variable in old]
    after = [variable.name for variable in new if variable.name in old]
    moved = [position for position, name in enumerate(before) if after[position] != name]
    if not moved:
        return []
    stretch = slice(moved[0], moved[-1] + 1)
    words_before = _in_short(before[stretch])
    words_after = _in_short(after[stretch])
    return [
        DetailChange(Detail.SECTION, after[moved[0]], "order of the variables", words_before, words_after)
    ]


def _in_short(names: list[str]) -> str:
    more = ", …" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
