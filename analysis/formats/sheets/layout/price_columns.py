"""Tells the roles of a price list's columns.

A *price list* is an option list under other headings than "option" and "value". The same word may head
either column, so the headings are read together:

    Option    Value   Price       `Option` is the variable
    Category  Option  Price       `Option` is the value
    Option    Price               so it is here, and no column names a variable

A heading such as `Standard` or `Type` can mean many things, so the cells under it have a say as well.
"""

import re
import unicodedata
from collections.abc import Sequence

from analysis.formats.sheets.cells.group_headings import read_instruction
from analysis.formats.sheets.cells.marks import is_usual_mark, sign_of
from analysis.formats.sheets.grid import Row
from analysis.numerals import read_number


def _words(text: str) -> list[str]:
    return text.split(", ")


# If a header has several words for one role, the one that is listed first gets it.
_OPTION_WORDS = _words(
    "option value, option, options, option name, optional extra, extra, extras, accessory, accessories, "
    "add on, add ons, feature, features, equipment, item, item name, title"
)
_DESCRIPTION_WORDS = _words("description, option description, item description, designation, details")
_CATEGORY_WORDS = _words(
    "subcategory, sub category, subgroup, characteristic, feature, option group, group, option category, "
    "category, category name, group name, option type, component, section"
)
_SECTION_WORDS = _words("section, category, option category, group, chapter")
_NOTE_WORDS = _words("notes, note, remarks, remark, comments, comment")
_CODE = re.compile(
    r"(?:(?:part|item|article|art|order|option|product|cat|catalog(?:ue)?|stock) (?:no|nr|number|code|id|#))"
    r"|part ?#|p n|pn|ref|reference|rpo|mpn"
)
_DEFAULT = re.compile(r"(?:is )?default(?: option| value)?")
_STANDARD = re.compile(
    r"(?:is |as )?(?:standard|std)(?: fit(?:ment|ted)?| equipment| (?:or )?opt(?:ion(?:al)?)?)?|s o"
)
_PICK = re.compile(r"(?:pick|choose|select(?:ion)?|choices?|how many)(?: (?:type|mode|rule|one or any))?")
_ALLOWS_SEVERAL = re.compile(r"(?:allows? )?(?:multi(?:ple)?|several|pick any)(?: ?(?:select|choice)\w*)?")
_MOST_PICKS = re.compile(r"max(?:imum)? (?:picks|choices|selections)")
#: A cell that is an instruction under any heading. `3-6` and `single` are not.
_PLAIN_INSTRUCTION = re.compile(r"pick|choose|select|multi|check-?box|radio|\bany\b", re.IGNORECASE)
_LIKE_A_CODE = re.compile(r"[A-Z0-9][A-Z0-9./_-]*")
#: The marks for a default, besides those for "yes" and "standard".
DEFAULT_SIGNS = ("default", "base", "*")
_LONGEST_HEADING = 40


def plain_heading(cell: str) -> str:
    """A heading in lower case and without punctuation: `Part No.` gives `part no`."""
    text = unicodedata.normalize("NFKC", cell[:_LONGEST_HEADING]).casefold()
    return " ".join(re.findall(r"[^\W_]+|#", text.replace("(y/n)", "")))


def asks_if_several(heading: str) -> bool:
    """Whether a heading is one such as `Multiple?`, under which a yes means "pick any"."""
    return bool(_ALLOWS_SEVERAL.fullmatch(plain_heading(heading)))


def asks_for_most(heading: str) -> bool:
    """Whether a heading is one such as `Max. choices`, under which a number is an upper bound."""
    return bool(_MOST_PICKS.fullmatch(plain_heading(heading)))


class PriceColumns:
    """The columns of an option list. `rows` are those under its `header`."""

    def __init__(self, header: Row, rows: Sequence[Row]) -> None:
        self._header = header
        self._words = [plain_heading(cell) for cell in header.cells]
        self._rows = rows
        self._roles: dict[int, str] = {}

    def completed(self, plain_roles: dict[int, str], *, is_downloaded: bool = False) -> dict[int, str]:
        """The roles by column, given those that the words of a plain option list have settled.

        In a download, a column of numbers is an attribute whatever its heading.
        """
        self._roles = dict(plain_roles)
        if is_downloaded:
            for column in filter(self._has_only_numbers, self._free()):
                self._words[column] = ""
        if "value" not in self._roles.values():
            self._find_value()
        if "value" not in self._roles.values():
            return plain_roles
        self._give("variable", self._headed(_CATEGORY_WORDS))
        self._give("section", self._of_words(self._headed(_SECTION_WORDS)))
        self._give("description", self._of_words(self._headed(_DESCRIPTION_WORDS)))
        self._give("note", self._of_words(self._headed(_NOTE_WORDS)))
        self._give("code", [column for column in self._free() if _CODE.fullmatch(self._words[column])])
        self._give("default", [column for column in self._free() if self._marks_defaults(column)])
        self._give("pick", [column for column in self._free() if self._says_how_many(column)])
        return self._roles

    def _find_value(self) -> None:
        """Finds the options under `Option`, or else under `Description`. The first may hold just codes."""
        taken_back = ("variable", "description")
        self._roles = {column: role for column, role in self._roles.items() if role not in taken_back}
        options = self._headed(_OPTION_WORDS)
        descriptions = self._headed(_DESCRIPTION_WORDS)
        if options and descriptions and self._holds_codes(options[0], descriptions[0]):
            self._give("code", options)
            options = options[1:]
        self._give("value", options + descriptions)
        if options and self._words[options[0]] == "option value":
            self._give("variable", options[1:])
        self._give("variable", self._headed(["variable"]))

    def _holds_codes(self, column: int, description_column: int) -> bool:
        rows = [row for row in self._rows if row.text(column) and len(row.filled) > 1]
        are_described = all(row.text(description_column) for row in rows)
        are_like_codes = all(_LIKE_A_CODE.fullmatch(row.text(column)) for row in rows)
        has_digits = any(re.search(r"\d", row.text(column)) for row in rows)
        may_be_sizes = self._words[column] != "item" and not self._of_words([column])
        return are_described and are_like_codes and has_digits and not may_be_sizes

    def _give(self, role: str, columns: list[int]) -> None:
        """Gives the role to the first of the columns, unless another has it already."""
        if columns and role not in self._roles.values():
            self._roles[columns[0]] = role

    def _free(self) -> list[int]:
        return [column for column, word in enumerate(self._words) if word and column not in self._roles]

    def _headed(self, words: list[str]) -> list[int]:
        columns = [column for column in self._free() if self._words[column] in words]
        return sorted(columns, key=lambda column: words.index(self._words[column]))

    def _cells(self, column: int) -> list[str]:
        return [row.text(column) for row in self._rows if row.text(column)]

    def _of_words(self, columns: list[int]) -> list[int]:
        """These columns without those that have only numbers, which are amounts."""
        return [column for column in columns if not self._has_only_numbers(column)]

    def _has_only_numbers(self, column: int) -> bool:
        cells = self._cells(column)
        return bool(cells) and all(read_number(cell) for cell in cells)

    def _marks_defaults(self, column: int) -> bool:
        """Under `Standard` there may also be norms such as EN 1090, or the prices of a model of that name."""
        if _DEFAULT.fullmatch(self._words[column]):
            return True
        if not _STANDARD.fullmatch(self._words[column]):
            return False
        cells = self._cells(column)
        marks = [cell for cell in cells if is_usual_mark(cell) or sign_of(cell) in DEFAULT_SIGNS]
        has_prices = any(read_number(cell) and not is_usual_mark(cell) for cell in cells)
        return 2 * len(marks) >= len(cells) and not has_prices

    def _says_how_many(self, column: int) -> bool:
        heading = self._header.cells[column]
        cells = set(self._cells(column))
        if asks_if_several(heading) and all(is_usual_mark(cell) for cell in cells):
            return True
        if asks_for_most(heading):
            return True
        if _PICK.fullmatch(self._words[column]):
            return any(read_instruction(cell) for cell in cells)
        is_plain = any(_PLAIN_INSTRUCTION.search(cell) and cell.casefold() != "any" for cell in cells)
        return is_plain and all(read_instruction(cell) for cell in cells)
