"""The example workbook that people download, to fill it in with their own product."""

from decimal import Decimal

from analysis.formats.sheets.writing.report import Cell

_SHEETS: dict[str, list[list[Cell]]] = {
    "Options": [
        ["Variable", "Value", "Code", "Price (EUR)", "Weight (kg)", "Description"],
        ["Top", "oak", "T-OAK", 420, 24, "Solid, oiled"],
        [None, "glass", "T-GLA", 380, 31],
        [None, "laminate", "T-LAM", 150, 18],
        ["Legs", "fixed", "L-FIX", 90, 8],
        [None, "electric", "L-ELE", 460, 22, "From 65 to 125 cm"],
        ["Drawer", "yes", "D-1", Decimal("79.9"), Decimal("4.5")],
        [None, "no"],
    ],
    "Top and legs": [
        ["Top / Legs", "fixed", "electric"],
        ["oak", "x", "x"],
        ["glass", "x"],
        ["laminate", "x", "x"],
    ],
    "Rules": [
        ["Rule", "Note"],
        ["Drawer is not allowed with glass", "It cannot be screwed on."],
        ["Total weight must not exceed 50", "The most that the carrier takes."],
    ],
}
_REMARKS = [
    "Replace this desk with your own product, and delete the sheets that you do not need.",
    "Options: a row for each value. Each column of numbers can be added up in rules.",
    "Top and legs: an x for each pair that can be built. Copy the sheet for other pairs.",
    "Rules: one a row, as a plain sentence with the names from Options.",
]


def template() -> bytes:
    from analysis.formats.sheets.writing.xlsx import workbook_bytes  # It loads openpyxl.

    return workbook_bytes(_SHEETS, _REMARKS)
