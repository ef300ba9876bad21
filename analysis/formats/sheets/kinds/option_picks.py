"""Settles how many options of each group of a price list are chosen.

The first of these that has something to say decides: the person; the variables that exist already; the
group's heading, or its cell in the column `pick`. Any other group is pick-one, but if something speaks
against that, the person is asked.
"""

import re
from collections.abc import Sequence

from analysis.errors import Problems
from analysis.formats.sheets.cells.group_headings import Instruction, hints_at_several, read_instruction
from analysis.formats.sheets.cells.kb_syntax import is_quoted
from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.similar_names import comparison_key
from analysis.formats.sheets.interview import Pick, Question
from analysis.formats.sheets.kinds.option_groups import Group, lists_values
from analysis.formats.sheets.kinds.option_names import KnownOptions
from analysis.formats.sheets.layout.price_columns import asks_for_most, asks_if_several, plain_heading
from analysis.names import one_line, shown

_CHOICES = [(str(Pick.ONE), "Exactly one"), (str(Pick.ANY), "Any number, or none")]
#: These name a part of the product or a purpose, under which a price list gathers whatever belongs to it.
_AREA = re.compile(
    r"\b(?:exterior|interior|inside|outside|comfort|convenience|safety|security|technology|electr[io]\w*"
    r"|appliances|other|additional|general)$",
    re.IGNORECASE,
)
_ADVICE = "Add “(pick any)” or “(pick one)” to the heading to say what is meant."


def settle_picks(groups: Sequence[Group], known: KnownOptions, rule_text: str, problems: Problems) -> None:
    """Gives each of a file's groups its name and its instruction. `rule_text` has its rules in lower case.

    Groups of one name, on several sheets or in several spellings, are *parts* of one, and are settled alike.
    """
    by_name: dict[str, list[Group]] = {}
    for group in groups:
        group.name = _name_of(group, known, rule_text)
        by_name.setdefault(comparison_key(group.name), []).append(group)
    for parts in by_name.values():
        with problems.collected():
            _settle(parts, known)


def _name_of(group: Group, known: KnownOptions, rule_text: str) -> str:
    """The heading without its instruction, unless a variable or a rule has the whole of it."""
    heading = group.heading.text
    if name := one_line(group.heading.listing.answers.names.get(heading, "")):
        return name
    name, pick, _, _ = group.parts_of(group.heading)
    if name == heading or is_quoted(heading):
        return name
    is_in_rules = pick is Pick.ONE and heading.casefold() in rule_text
    return heading if is_in_rules or known.variable_named(heading) else name


def _settle(parts: list[Group], known: KnownOptions) -> None:
    first = parts[0]
    stated = _stated_instruction(parts)
    is_stated_any = stated is not None and stated.pick is Pick.ANY
    if all(part.is_one_variable for part in parts) and not is_stated_any:
        return
    known_pick = None if first.is_unnamed else known.pick_of(first.name, first.options)
    if answered_pick := _answered_pick(parts):
        instruction = stated if stated and stated.pick is answered_pick else Instruction(answered_pick)
    elif stated and known_pick and stated.pick is not known_pick:
        instruction = _instead_of_stated(first, known_pick)
    else:
        instruction = stated or Instruction(known_pick or _ask_for_pick(parts, known))
    for part in parts:
        part.instruction = instruction if part is first else Instruction(instruction.pick)
        part.is_settled = known_pick is not None or part is not first
        if instruction.pick is Pick.ANY:
            part.name = known.section_named(first.name) or first.name


def _answered_pick(parts: list[Group]) -> Pick | None:
    for part in parts:
        answer = part.heading.listing.answers.groups.get(part.heading.text, "")
        if answer in list(Pick):
            return Pick(answer)
    return None


def _stated_instruction(parts: list[Group]) -> Instruction | None:
    """What the file says about how many are chosen. Two cells that disagree are refused."""
    stated: dict[Instruction, Mention] = {}
    for part in parts:
        for heading in part.headings:
            _, pick, least, most = part.parts_of(heading)
            if pick:
                stated.setdefault(Instruction(pick, least, most), heading)
        for cell in _pick_cells(part):
            stated.setdefault(_instruction_in(cell), cell)
    if len(stated) > 1 and all(instruction.pick is Pick.ANY for instruction in stated):
        stated.pop(Instruction(Pick.ANY), None)  # The other cell is only more exact.
    if len(stated) > 1:
        first, second, *_ = stated.values()
        fault = f"{shown(second.text)} contradicts {shown(first.text)} in row {first.row.line}."
        second.fail(f"{fault} Say in one way how many are chosen.")
    return next(iter(stated), None)


def _pick_cells(group: Group) -> list[Mention]:
    listing = group.heading.listing
    column = listing.column("pick")
    if column is None:
        return []
    rows = [row for row in (group.heading.row, *group.rows) if row.text(column)]
    return [Mention(listing.sheet.cell(row, column), listing, row, column) for row in rows]


def _instruction_in(cell: Mention) -> Instruction:
    column_heading = cell.listing.header.text(cell.column)
    if asks_if_several(column_heading) and is_usual_mark(cell.text):
        return Instruction(Pick.ONE if read_mark(cell.text) is Mark.NO else Pick.ANY)
    is_bound = asks_for_most(column_heading) and cell.text.isdecimal() and cell.text != "1"
    instruction = read_instruction(f"up to {cell.text}" if is_bound else cell.text)
    if instruction is None:
        advice = "Write “pick one”, “pick any” or “pick up to 2”."
        cell.fail(f"{shown(cell.text)} does not say how many are chosen. {advice}")
    return instruction


def _instead_of_stated(group: Group, known_pick: Pick) -> Instruction:
    """The nearest to what the sheet says, for a group that exists already with the other pick."""
    name = shown(group.name)
    topic = f"other pick {group.name}"
    if known_pick is Pick.ANY:
        group.heading.warn(
            topic, f"{name} has yes/no options already, so a rule says that just one is chosen."
        )
        return Instruction(Pick.ANY, 1, 1)
    fault = f"{name} is a variable already, so exactly one of its values is chosen."
    group.heading.warn(topic, f"{fault} For several, remove that variable first, or rename the group.")
    return Instruction(Pick.ONE)


def _ask_for_pick(parts: list[Group], known: KnownOptions) -> Pick:
    """The pick of a group about which nothing is stated."""
    group = parts[0]
    listing = group.heading.listing
    name = shown(group.name)
    if listing.is_downloaded and not group.is_unnamed:
        return Pick.ONE
    if group.is_unnamed:
        if all(known.choice_for(option) for option in group.options):
            return Pick.ANY
        advice = "If they are alternatives, put a heading such as “Colour (pick one)” above them."
        return _ask(
            group, Pick.ANY, f"These options have no category, so any of them can be chosen. {advice}"
        )
    if group.standard_count > 1 and hints_at_several(group.name):
        message = f"{name} has several standard options, so any of them can be chosen. {_ADVICE}"
        return _ask(group, Pick.ANY, message)
    if doubt := _doubt_about(group):
        return _ask(group, Pick.ONE, f"Exactly one option of {name} is chosen, though {doubt}. {_ADVICE}")
    if len(parts) > 1 or len(group.options) > 1:
        return Pick.ONE
    [option] = group.options
    message = f"{shown(option.text)} is the only option of {name}, so every product has it. {_ADVICE}"
    if not lists_values(listing):
        return _ask(group, Pick.ONE, message)
    option.warn("only option", message)
    return Pick.ONE


def _doubt_about(group: Group) -> str:
    """What speaks against exactly one option being chosen, if anything does."""
    heading = group.heading
    if group.standard_count > 1:
        return "several are standard"
    if hints_at_several(group.name):
        return "its name suggests otherwise"
    if _AREA.search(group.name) and not group.standard_count and not lists_values(heading.listing):
        return "its name may cover several"
    if plain_heading(heading.listing.header.text(heading.column)) == "section":
        return "it is called a section"
    if group.defaults.has_marks and not group.standard_count and len(group.options) > 1:
        return "none of them is standard"
    return ""


def _ask(group: Group, likely: Pick, message: str) -> Pick:
    text = f"How many of {shown(group.name)} are chosen?"
    return Pick(group.heading.ask(Question(f"pick {group.heading.text}", text, _CHOICES, likely), message))
