"""Reads one sheet as far as that can be done without the others: its rows, their words and their marks."""

from collections.abc import Mapping
from dataclasses import dataclass

from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.footnotes.splitting import footnotes_in_note, split_footnotes
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Availability
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import split_name
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.kinds.availability.names import plain_words
from analysis.formats.sheets.kinds.availability.rows import GridRow, rows_of_grid
from analysis.formats.sheets.kinds.availability.signs import GridSigns, Marked
from analysis.formats.sheets.layout.legends import LegendEntry, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import one_line


@dataclass(eq=False)
class Entry:
    """What a row says about its option."""

    #: The cell that names the option, with its words on one line and without footnotes.
    name: Mention
    category: str
    subheading: str
    #: The first is the one that counts.
    codes: tuple[str, ...]
    #: The text in a column of descriptions beside the name.
    description: str
    #: By their numbers. The one with the empty number holds on all models.
    footnotes: dict[str, str]
    #: The numbers of the footnotes that the name has.
    numbers_on_name: tuple[str, ...]
    #: One for each model, in the order of the columns.
    marks: list[Marked]

    @property
    def row(self) -> Row:
        return self.name.row

    @property
    def words(self) -> str:
        return self.name.text

    @property
    def code(self) -> str:
        return self.codes[0] if self.codes else ""

    @property
    def heading(self) -> str:
        """That of its group."""
        return self.category or self.subheading

    @property
    def is_offered(self) -> list[bool]:
        return [marked.availability is not Availability.NOT_AVAILABLE for marked in self.marks]


class GridTable:
    """One sheet's grid. `legend_elsewhere` has what the file's other grids say of unusual signs."""

    def __init__(self, listing: Listing, legend_elsewhere: Mapping[str, LegendEntry]) -> None:
        self.listing = listing
        self.model_columns = listing.columns_with(roles.MODEL)
        self.option_column = listing.required_column(roles.OPTION)
        if not self.model_columns:
            listing.fail_at_header("A grid needs models across the top, with marks under them.")
        self._header = GridHeader(listing.sheet, listing.header_index, listing.header, len(listing.roles))
        self.model_labels = self._model_labels()
        listing.finding.models = [label.text for label in self.model_labels]
        self._description_column = listing.column(roles.DESCRIPTION)
        self._note_column = listing.column(roles.NOTE)
        self.rows = rows_of_grid(listing, self._header)
        option_rows = [option.row for option in self.rows.options]
        if not option_rows:
            listing.fail_at_header("A grid needs options down the side, with marks beside them.")
        legend = {**legend_elsewhere, **legend_in(self._surroundings(option_rows))}
        self.signs = GridSigns(listing, option_rows, self.model_columns, legend)
        self.signs.settle()
        self.entries = [self._entry(option) for option in self.rows.options]
        self._warn_of_what_is_left(option_rows)

    def _model_labels(self) -> list[Mention]:
        listing = self.listing
        labels = []
        for column, text in zip(
            self.model_columns, self._header.model_labels(self.model_columns), strict=True
        ):
            listing.sheet.cell(listing.header, column)  # This refuses a heading that cannot be read.
            labels.append(Mention(text, listing, listing.header, column))
        return labels

    def heading_of(self, column: int) -> str:
        return self._header.headings[column]

    @property
    def corner_name(self) -> str:
        """What the header calls the variable of the models, if anything."""
        for column in self.listing.columns_with(*roles.LABEL_ROLES):
            if name := roles.variable_in_corner(self.heading_of(column)):
                return name
        return self._header.spanning_name(self.model_columns)

    def _surroundings(self, option_rows: list[Row]) -> list[Row]:
        """All the text in which a legend may stand. The sheet's own comes last, as a later entry wins."""
        listing = self.listing
        read_columns = {column for column, role in enumerate(listing.roles) if role}
        corner = Row(listing.header.line, [self.heading_of(self.option_column)])
        beside = [row.without(read_columns) for row in (listing.header, *option_rows)]
        return [*listing.sheet.legend_rows, *listing.titles, corner, *beside, *self.rows.others]

    def _entry(self, option: GridRow) -> Entry:
        sheet = self.listing.sheet
        text, footnotes = split_footnotes(option.text)
        description, further_footnotes = split_footnotes(sheet.cell(option.row, self._description_column))
        notes = footnotes_in_note(sheet.cell(option.row, self._note_column))
        words, numbers = split_name(plain_words(text))
        return Entry(
            name=Mention(words, self.listing, option.row, self.option_column),
            category=option.category,
            subheading=option.subheading,
            codes=option.codes,
            description=one_line(description),
            footnotes=notes | further_footnotes | footnotes,
            numbers_on_name=numbers,
            marks=self.signs.marks_in(option.row),
        )

    def _warn_of_what_is_left(self, option_rows: list[Row]) -> None:
        listing = self.listing
        read_columns: set[int | None] = {column for column, role in enumerate(listing.roles) if role}
        listing.warn_of_unread_columns(read_columns, option_rows)
        for label in self.model_labels:
            if not any(row.text(label.column) for row in option_rows):
                label.warn("blank column", "This column is wholly blank, so this model has no option.")
