"""The product in an import's preview: its groups in pages. `group_changes` reads the form back.

The report has the product's outline (`transfer.product_outline`), and for each sheet the groups that were
found in it. The two are matched by name.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from analysis.formats.sheets.interview import Answers, Pick
from community_kb.pages.files.shown_sheets import Sheet
from community_kb.transfer.product_outline import MOST_OPTIONS_OF_A_GROUP, State

Json: TypeAlias = dict[str, Any]

_GROUPS_A_PAGE = 60
#: The groups of a product with more options than this are folded, each to a line.
_FEW_OPTIONS = 60


class Source(NamedTuple):
    """A `FoundGroup`, and the answers of its sheet."""

    found: Json
    answers: Answers

    @property
    def can_change(self) -> bool:
        """A change can be taken back, even if it led to a group that is settled."""
        heading = self.found["heading"]
        return not self.found["is_settled"] or heading in self.answers.names or heading in self.answers.groups


#: By name and pick. A section has no pick.
Sources: TypeAlias = dict[tuple[str, str | None], list[Source]]


@dataclass
class Group:
    key: str
    #: The `ShownGroup`.
    shown: Json
    sources: list[Source]

    @property
    def can_change(self) -> bool:
        return any(source.can_change for source in self.sources)

    @property
    def how_many(self) -> str:
        """Such as "pick one" or "pick up to 2"."""
        if self.shown["pick"] == Pick.ONE:
            return "pick one"
        for source in self.sources:
            least = source.found["least"]
            most = source.found["most"]
            if least or most is not None:
                return _bounds_in_words(least, most)
        return "pick any"

    @property
    def new_count(self) -> int:
        return sum(option.get("state") == State.NEW for option in self.shown["options"])


@dataclass
class Section:
    key: str
    name: str
    sources: list[Source]
    groups: list[Group] = field(default_factory=list)

    @property
    def has_heading(self) -> bool:
        """A section that is just one pick-any group goes by that group's heading."""
        is_one_list = [group.shown["pick"] for group in self.groups] == [Pick.ANY]
        return bool(self.name) and not is_one_list

    @property
    def can_change(self) -> bool:
        return any(source.can_change for source in self.sources)


class ProductPage(NamedTuple):
    sections: list[Section]
    number: int
    numbers: range
    is_folded: bool
    more_groups: int


def product_page(report: Json, sheets: list[Sheet], asked_number: str) -> ProductPage | None:
    sources = sources_by_name(sheets)
    groups = groups_of(report, sources)
    if not groups:
        return None
    pages = _in_pages(groups)
    numbers = range(1, len(pages) + 1)
    number = next((number for number in numbers if str(number) == asked_number), 1)
    option_count = sum(group.shown["size"] for group in groups)
    more_groups = report.get("product", {}).get("more_groups", 0)
    sections = _in_sections(pages[number - 1], sources)
    return ProductPage(sections, number, numbers, option_count > _FEW_OPTIONS, more_groups)


def sources_by_name(sheets: list[Sheet]) -> Sources:
    sources: Sources = {}
    for sheet in sheets:
        if not sheet["is_set_aside"]:
            for found in sheet["groups"]:
                source = Source(found, sheet["answers"])
                sources.setdefault((found["name"], found["pick"]), []).append(source)
    return sources


def groups_of(report: Json, sources: Sources) -> list[Group]:
    if "product" in report:
        shown_groups = report["product"]["groups"]
    else:
        shown_groups = [_as_group(variable) for variable in report.get("first_variables", [])]
    return [
        Group(f"group{position}", shown, sources.get((shown["name"], shown["pick"]), []))
        for position, shown in enumerate(shown_groups)
    ]


def _as_group(variable: Json) -> Json:
    """A variable of a report that an earlier version stored."""
    options = [{"name": value, "amounts": details} for value, details in variable["values"]]
    size = len(options) + variable["more"]
    return {"name": variable["name"], "section": "", "pick": Pick.ONE, "options": options, "size": size}


def _in_pages(groups: list[Group]) -> list[list[Group]]:
    pages: list[list[Group]] = []
    room = 0
    for group in groups:
        option_count = len(group.shown["options"])
        if not pages or option_count > room or len(pages[-1]) == _GROUPS_A_PAGE:
            pages.append([])
            room = MOST_OPTIONS_OF_A_GROUP
        pages[-1].append(group)
        room -= option_count
    return pages


def _in_sections(groups: list[Group], sources: Sources) -> list[Section]:
    sections: dict[str, Section] = {}
    for group in groups:
        name = group.shown["section"]
        if name not in sections:
            sections[name] = Section(f"{group.key}-section", name, sources.get((name, None), []))
        sections[name].groups.append(group)
    return list(sections.values())


def _bounds_in_words(least: int, most: int | None) -> str:
    if most is None:
        return f"pick at least {least}"
    if least == most:
        return f"pick exactly {most}"
    return f"pick {least} to {most}" if least else f"pick up to {most}"
