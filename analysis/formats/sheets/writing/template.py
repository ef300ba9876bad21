"""The example workbook that people download, to fill it in with their own product."""

from analysis.formats.sheets.writing.condition_rows import SHEET_NAME
from analysis.formats.sheets.writing.report import Cell

_SHEETS: dict[str, list[list[Cell]]] = {
    "Price list": [
        ["Section", "Category", "Option", "Code", "Price (EUR)", "Standard?", "Description"],
        ["Desk", "Model", "Basic", "M-BAS", 290, "yes", "Fixed legs"],
        [None, None, "Lift", "M-LIF", 590, None, "Electric, from 65 to 125 cm"],
        [None, None, "Studio", "M-STU", 890, None, "Electric, with a wider frame"],
        [None, "Top", "Laminate", "T-LAM", 0, "yes"],
        [None, None, "Oak", "T-OAK", 270, None, "Solid, oiled"],
        [None, None, "Glass", "T-GLA", 230],
        [None, "Monitor arms", "0..3", None, "45 each"],
        ["Packages", "Packages (pick any)", "Comfort package", "CP1", 100, None, "Drawer and cable tray"],
        ["Extras", "Extras (pick any)", "Drawer", "DR1", 80],
        [None, None, "Cable tray", "CT1", 40],
        [None, None, "Lamp", "LA1", 60],
    ],
    "By model": [
        ["Code", "Option / Model", "Price (EUR)", "Basic", "Lift", "Studio"],
        [None, "Equipment"],
        ["MP1", "Memory panel", 70, "–", "O", "S"],
        ["CA1", "Castors", 35, "O1", "O1", "–"],
        ["PS1", "Power strip", 50, "O", "O2", "O2"],
        [],
        [None, "S = Standard   O = Optional   – = Not available"],
        [None, "1. Not available with Glass."],
        [None, "2. Requires Cable tray."],
    ],
    "Pairs": [
        ["Option", "Relation", "Other option", "Note"],
        ["Comfort package", "requires", "Drawer"],
        ["Comfort package", "requires", "Cable tray"],
        ["Drawer", "excludes", "Glass", "It cannot be screwed on."],
    ],
    SHEET_NAME: [
        ["Variable", "Value", "When", "Is", "Default", "Price (EUR)"],
        ["Drawer", "yes", "Comfort package", "yes", None, 0],
        ["Cable tray", "yes", "Comfort package", "yes", None, 0],
        ["Top", "Oak", "Model", "Studio", "yes"],
    ],
    "Rules": [
        ["Rule", "Note"],
        ["Lamp requires Power strip"],
        ["Basic allows at most 2 Monitor arms", "The frame would sway."],
        ["Total price must not exceed 1400", "The most that the shop takes without a quote."],
    ],
}
_REMARKS = [
    "Replace this desk with your own product, and delete the sheets that you do not need. "
    "The price list alone is enough to begin with.",
    "Price list: a row for each option. One option of each category is chosen, or any number if it says "
    "“(pick any)”. “Standard?” marks the default. Further columns of numbers, such as a weight, can be added "
    "up in rules.",
    "By model: what each model has as standard, can have, or cannot have. A price may stand in the place "
    "of a mark. A number after a mark points to a footnote, which becomes a rule for that model.",
    "Pairs: two options in each row, with “requires”, “includes” or “excludes” between them.",
    f"{SHEET_NAME}: what changes when something else is chosen. Here the contents of the package are not "
    "charged again, and the Studio comes in oak unless another top is chosen.",
    "Rules: anything else, one a row, as a plain sentence with the names from the other sheets.",
]


def template() -> bytes:
    from analysis.formats.sheets.writing.xlsx import workbook_bytes  # It loads openpyxl.

    # Sorting would part the options from the category above them, so there are no buttons for it.
    return workbook_bytes(_SHEETS, _REMARKS, has_filters=False)
