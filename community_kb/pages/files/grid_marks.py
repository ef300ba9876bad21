"""The marks and the models of a file's grids in its preview. What several sheets share is shown once.

The fields are `mark0`, `mark1`, … and `models0`, …, and `group_changes` reads the latter, as the models
are a group.
"""

from dataclasses import dataclass, field

from django.http import QueryDict

from analysis.formats.sheets.interview import Availability
from community_kb.pages.files.shown_sheets import Sheet, grids_among

MEANINGS = {
    Availability.OPTIONAL: "Optional",
    Availability.STANDARD: "Standard",
    Availability.COMPULSORY: "Standard, and cannot be left out",
    Availability.NOT_AVAILABLE: "Not available",
}
_MOST_MARKS = 60


@dataclass
class SharedMark:
    """A sign with one meaning. If the legends of two sheets disagree, it is two marks."""

    field_name: str
    sign: str
    text: str
    availability: str
    legend: str = ""
    cells: int = 0
    sheets: list[Sheet] = field(default_factory=list)
    #: Whether the sign has another meaning elsewhere, so that its sheets must be named.
    has_twin: bool = False


@dataclass
class SharedModels:
    field_name: str
    variable: str
    models: dict[str, None] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)


def shared_marks(sheets: list[Sheet]) -> list[SharedMark]:
    """The marks whose meaning is known. The others are asked about, with their cells."""
    marks: dict[tuple[str, str], SharedMark] = {}
    for sheet in grids_among(sheets):
        for found in sheet["marks"]:
            if not found["availability"]:
                continue
            first = SharedMark(f"mark{len(marks)}", found["sign"], found["text"], found["availability"])
            mark = marks.setdefault((first.sign, first.availability), first)
            mark.legend = mark.legend or found["legend"]
            mark.cells += found["cells"]
            mark.sheets.append(sheet)
    commonest = sorted(marks.values(), key=lambda mark: -mark.cells)[:_MOST_MARKS]
    signs = [mark.sign for mark in commonest]
    for mark in commonest:
        mark.has_twin = signs.count(mark.sign) > 1
    return commonest


def shared_models(sheets: list[Sheet]) -> list[SharedModels]:
    by_variable: dict[str, SharedModels] = {}
    for sheet in grids_among(sheets):
        if name := sheet["model_variable"]:
            shared = by_variable.setdefault(name, SharedModels(f"models{len(by_variable)}", name))
            shared.models |= dict.fromkeys(sheet["models"])
            shared.sheets.append(sheet)
    return list(by_variable.values())


def read_marks(form: QueryDict, sheets: list[Sheet]) -> None:
    """Puts a changed meaning into the answers of each sheet that shares the mark."""
    for mark in shared_marks(sheets):
        chosen = form.get(mark.field_name)
        if chosen in MEANINGS and chosen != mark.availability:
            for sheet in mark.sheets:
                sheet["answers"].marks[mark.sign] = chosen
