"""The lines of the list in which variables and sections are arranged."""

from typing import NamedTuple

from django.core.paginator import Page

from analysis.language.arranging import Block, blocks_of, in_shown_order, is_placed_by_tree
from analysis.vocabulary import Variable, Vocabulary


class Slot(NamedTuple):
    """A place to put something down: in front of a variable or at the end, and in a section or in none."""

    before: str | None
    section: str
    #: The place in words, for those who cannot see where its button is.
    label: str

    @property
    def value(self) -> str:
        """What its button sends. No name has a tab in it."""
        return f"{self.before or ''}\t{self.section}"


class Row(NamedTuple):
    """A line of the list. It is a variable, a section's heading, or a slot."""

    variable: Variable | None = None
    heading: str = ""
    slot: Slot | None = None
    #: The `id` by which the page is scrolled to it.
    anchor: str = ""
    can_move: bool = False


class Rows:
    """Builds the lines of one page of the list. It has slots if some variables are `carried`."""

    def __init__(self, vocabulary: Vocabulary, carried: list[Variable] | None = None) -> None:
        self._vocabulary = vocabulary
        self._carried = carried or []
        names = [variable.name for variable in in_shown_order(vocabulary)]
        self._positions = {name: position for position, name in enumerate(names)}
        self._next = dict(zip(names, [*names[1:], None], strict=True))

    def of_variables(self, page: Page[Variable]) -> list[Row]:
        rows = []
        for block in blocks_of(page):
            rows += self._section(block) if block.section else self._alone(block.variables[0])
        if not page.has_next():
            rows += self._slot(None, "", "at the end")
        return rows

    def of_blocks(self, page: Page[Block]) -> list[Row]:
        """A section is only moved between other blocks, so their variables are not listed."""
        rows = []
        section = self._carried[0].section
        for block in page:
            first = block.variables[0]
            rows += self._slot(first.name, section, f"in front of {block.section or first.name}")
            rows.append(self._heading(block) if block.section else self._variable(first))
        if not page.has_next():
            rows += self._slot(None, section, "at the end")
        return rows

    def _alone(self, variable: Variable) -> list[Row]:
        return [*self._slot(variable.name, "", f"in front of {variable.name}"), self._variable(variable)]

    def _section(self, block: Block) -> list[Row]:
        """The section may begin on an earlier page, and go on on a later one."""
        section = block.section
        whole = self._vocabulary.sections[section]
        rows = []
        if block.variables[0] is whole[0]:
            rows += self._slot(whole[0].name, "", f"in front of the section {section}")
        rows.append(self._heading(block))
        for variable in block.variables:
            rows += self._slot(variable.name, section, f"in front of {variable.name}")
            rows.append(self._variable(variable))
        if block.variables[-1] is whole[-1]:
            rows += self._slot(self._next[whole[-1].name], section, "as the last")
        return rows

    def _heading(self, block: Block) -> Row:
        first = block.variables[0]
        can_move = not is_placed_by_tree(first, self._vocabulary)
        return Row(heading=block.section, anchor=f"section-{self._positions[first.name]}", can_move=can_move)

    def _variable(self, variable: Variable) -> Row:
        can_move = not is_placed_by_tree(variable, self._vocabulary)
        return Row(variable, anchor=f"variable-{self._positions[variable.name]}", can_move=can_move)

    def _slot(self, before: str | None, section: str, label: str) -> list[Row]:
        """No row if nothing is carried, or if it would stay where it is."""
        if not self._carried:
            return []
        is_beside = before in (self._carried[0].name, self._next[self._carried[-1].name])
        if is_beside and section == self._carried[0].section:
            return []
        return [Row(slot=Slot(before, section, label))]
