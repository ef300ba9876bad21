"""Follows the subheadings of an option list, and tells each option's group and section from them.

Category  Option              Option
BUILDING                      BUILDING      over another heading: a section
Roof      EPDM                Roof          directly over options: a group
          Sedum               EPDM
                              Sedum
"""

from analysis.formats.sheets.cells.group_headings import hints_at_several, read_group_heading
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.grid import Row, unwrapped
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import one_line, shown

_HEADING = "heading"
_OPTION = "option"
_CHOICES = [(_HEADING, "A heading over the rows below"), (_OPTION, "An option")]
#: A longer text is a remark, and names no section.
_LONGEST_SECTION = 60
_LONGEST_ABBREVIATION = 4
_ROWS_AROUND = 3


class Subheadings:
    """The subheadings that hold at some row of an option list, while its rows are read from the top."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._variable_column = listing.column("variable")
        self._value_column = listing.required_column("value")
        self._section_column = listing.column("section")
        self._pick_column = listing.column("pick")
        self._merged_lines = {area.lines.start for area in listing.sheet.merged if len(area.columns) > 1}
        #: The subheadings since the last option.
        self._pending: list[Mention] = []
        self._group: Mention | None = None
        self._section = ""
        #: Each subheading that became a section, with the groups under it.
        self._groups_by_section: list[tuple[Mention, set[str]]] = []

    def as_typed(self, row: Row) -> Row:
        """A row of the body without the variable's name, if that was only copied down into a blank cell."""
        column = self._variable_column
        if column is None or self._listing.has_own_text(row, column):
            return row
        return row.without([column])

    def could_be_one(self, row: Row) -> bool:
        """Whether a row has one text, apart from its section and from how many are chosen."""
        others = [column for column in (self._section_column, self._pick_column) if column is not None]
        return len(row.filled) == 1 or len(row.without(others).filled) == 1

    def ask_if_among_options(self, row: Row, position: int) -> bool:
        """Whether a row with a text in the options' column is a subheading. It may just lack a price."""
        text = row.text(self._value_column)
        if self._listing.is_downloaded or not self.could_be_one(row):
            return False
        if read_group_heading(text).pick:
            return True
        if position + 1 == len(self._listing.body):
            return False
        is_styled = row.line in self._merged_lines or text.endswith(":")
        if self._variable_column is not None:
            is_in_capitals = text.isupper() and len(text) > _LONGEST_ABBREVIATION
            if not is_styled and (
                self._has_only_names(position) or not (is_in_capitals or hints_at_several(text))
            ):
                return False
            return self._ask_if_heading(
                row, is_likely=is_styled or (is_in_capitals and hints_at_several(text))
            )
        if is_styled:
            return True
        if self._has_only_names(position):
            return False
        if self._pending and read_group_heading(self._pending[-1].text).pick:
            return False  # A group has no groups under it.
        if self._is_set_apart(row, position):
            return True
        is_likely = position == 0 or text.isupper() or bool(self._pending or self._group)
        return self._ask_if_heading(row, is_likely=is_likely)

    def _ask_if_heading(self, row: Row, *, is_likely: bool) -> bool:
        text = row.text(self._value_column)
        if is_likely:
            message = f"{shown(text)} is read as a heading. If it is an option, give it a price or a code."
        else:
            message = f"{shown(text)} is read as an option. If it is a heading, end it with a colon."
        question = Question(
            f"heading {text}", f"What is {shown(text)}?", _CHOICES, _HEADING if is_likely else _OPTION
        )
        return self._listing.ask(question, message, row, self._value_column) == _HEADING

    def _has_only_names(self, position: int) -> bool:
        """Whether the rows around have nothing but names either, so that this one does not stand out."""
        rows = self._listing.body[max(position - _ROWS_AROUND, 0) : position + _ROWS_AROUND + 1]
        names = [column for column in (self._variable_column, self._value_column) if column is not None]
        return not any(row.without(names).filled for row in rows)

    def _is_set_apart(self, row: Row, position: int) -> bool:
        """Whether a row follows a blank line, or lacks the code that the next option has."""
        body = self._listing.body
        sheet = self._listing.sheet
        row_above = sheet.rows[sheet.index_of(row.line) - 1]
        if position > 0 and row.line > row_above.line + 1:
            return True
        code_column = self._listing.column("code")
        return code_column is not None and any(
            below.text(code_column) for below in body[position + 1 : position + 3]
        )

    def add(self, row: Row) -> None:
        """Takes a row that is a subheading."""
        columns = [column for column, cell in enumerate(row.cells) if cell]
        named = [column for column in columns if column not in (self._section_column, self._pick_column)]
        if self._section_column in columns:
            self._section = _section_name(self._listing.sheet.cell(row, self._section_column))
        if named:
            text = unwrapped(self._listing.sheet.cell(row, named[0]))
            self._pending.append(Mention(text, self._listing, row, named[0]))

    def over(self, row: Row, category: Mention | None) -> tuple[Mention | None, str]:
        """The heading of an option's group, and its section. `category` is what its own column says."""
        has_own_category = category is not None and self._listing.has_own_text(row, category.column)
        if has_own_category:
            self._group = None
        elif self._pending and self._heads_group(self._pending[-1], category):
            group = self._pending.pop()
            self._group = group._replace(text=group.text.removesuffix(":"))
        elif self._pending:
            self._drop_pending()
        if self._pending:
            self._start_section(self._pending.pop())
        self._drop_pending()
        if section := self._listing.sheet.cell(row, self._section_column):
            self._section = _section_name(section)
        heading = self._group or category
        if heading and self._groups_by_section:
            self._groups_by_section[-1][1].add(heading.text)
        return heading, self._section

    def _heads_group(self, subheading: Mention, category: Mention | None) -> bool:
        """Outside the columns of names, a subheading may only divide the values of one variable."""
        if (
            category is None
            or self._group
            or subheading.column in (self._variable_column, self._value_column)
        ):
            return True
        return read_group_heading(subheading.text).pick is not None

    def _start_section(self, subheading: Mention) -> None:
        if len(subheading.text) > _LONGEST_SECTION or subheading.text.endswith("."):
            self._pending.append(subheading)
        else:
            self._section = _section_name(subheading.text)
            self._groups_by_section.append((subheading, set()))

    def _drop_pending(self) -> None:
        for subheading in self._pending:
            message = "This row has no value, so it adds none."
            self._listing.warn("heading", message, subheading.row, self._value_column)
        self._pending.clear()

    def finish(self) -> None:
        """Warns of the subheadings that have nothing under them, or so little that they may be options."""
        self._drop_pending()
        for subheading, groups in self._groups_by_section:
            if len(groups) == 1 and subheading.column == self._variable_column:
                message = f"This row has no value, so {shown(subheading.text)} is read as a section."
                self._listing.warn("section", message, subheading.row, self._value_column)


def _section_name(text: str) -> str:
    return one_line(text).removesuffix(":")
