import re
from dataclasses import replace
from functools import partial

from analysis import limits
from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, SourceRule, check_ids
from analysis.formats.kb.annotations import read_annotations
from analysis.formats.kb.sections import Entry, Sections
from analysis.formats.lines import Line
from analysis.formats.outline import OutlineReader
from analysis.language.cursor import END, Cursor, read_text, refuse_unquoted
from analysis.language.parser import read_rule
from analysis.language.tokens import QUOTED, TOKENS, is_name, take_name
from analysis.names import name_fault, shown
from analysis.structure import Structure
from analysis.vocabulary import Declarations, Variable, Vocabulary

_QUOTED = re.compile(QUOTED)


def read_kb(text: str, given: Vocabulary | None = None) -> Document:
    """`text` must be as `decode` or `clean` gives it. `given` serves a file that declares no variables."""
    return _read(Sections(text), given)


def read_variables(text: str) -> Document:
    """Like `read_kb`, for text typed into a form, where the `variables` heading goes without saying."""
    sections, problems = Sections(text, opening="variables"), Problems()
    for entry in sections.entries("variables"):
        if doubt := doubt_in_values(entry.line.text.partition(":")[2]):
            problems.add(Problem(doubt, entry.line.number))
    problems.raise_any()
    return _read(sections)


def doubt_in_values(typed: str) -> str | None:
    """Why a typed list of values may not say what was meant. A form has no preview that would show it."""
    bare = _QUOTED.sub("_", typed).strip()
    if found := re.fullmatch(r"(\d+) *[-–] *(\d+)", bare):
        return f"For a range, write {found[1]}..{found[2]}. If {shown(bare)} is one value, put it in quotes."
    tight = re.search(r"(?<!\d)\d+,\d+", bare)
    if tight and (", " in bare or re.fullmatch(r"\d{1,3},\d{3}", bare)):
        advice = "Write numbers as in 27.5 or 1500, and put a space after a comma between values."
        return f"The comma in {shown(tight[0])} could be a part of the number. {advice}"
    return None


def _read(sections: Sections, given: Vocabulary | None = None) -> Document:
    entries = sections.entries("locked", "rules")
    preamble = read_annotations(sections.preamble, ("name", "description", "unit"))
    is_borrowing = not sections.entries("variables", "structure")
    vocabulary = given if given and is_borrowing else _vocabulary(sections, preamble.units)
    sections.check_headings({variable.name.lower() for variable in vocabulary if variable.yes})
    problems = Problems()
    rules = []
    for entry in entries:
        with problems.collected():
            rules.append(
                read_text(partial(_rule, entry, vocabulary), entry.line.text, TOKENS, entry.line.number)
            )
    problems.raise_any()
    about = preamble.texts
    document = Document(vocabulary, tuple(rules), about.get("name", ""), about.get("description", ""))
    check_ids(document)
    return document


def _vocabulary(sections: Sections, units: dict[str, str]) -> Vocabulary:
    declared, problems = Declarations(), Problems()
    for entry in sections.entries("variables"):
        with problems.collected():
            variable = read_text(partial(_variable, entry), entry.line.text, TOKENS, entry.line.number)
            declared.add(variable, entry.line.number, entry.line.indent + 1)
    problems.raise_any()
    vocabulary = declared.vocabulary(_structure(sections.entries("structure"), declared), units)
    if not vocabulary:
        raise InputError(Problem("There are no variables. Declare one a line, as in “colour: red, green”."))
    return vocabulary


def _variable(entry: Entry, cursor: Cursor) -> Variable:
    name = take_name(cursor, "a variable's name")
    if not cursor.accept(":"):
        refuse_unquoted(cursor)
        cursor.expected("“:” and the values (a name with spaces needs quotes)")
    closer = "}" if cursor.accept("{") else END
    values: list[str] = []
    while not cursor.accept(closer):
        values += _values(cursor, limits.VALUES_PER_VARIABLE - len(values))
        if cursor.token != closer:
            refuse_unquoted(cursor)
            cursor.expect(",", "“,” between values (a value with spaces needs quotes)")
    cursor.expect_end()
    return _annotated(Variable(name, tuple(values)), entry.annotations)


def _values(cursor: Cursor, room: int) -> list[str]:
    """One value, or a range of whole numbers."""
    start = cursor.at
    values: range | list[str]
    if cursor.tokens[start + 1] == "..":
        low = cursor.whole_number("a whole number to begin the range")
        cursor.at += 1
        values = range(low, cursor.whole_number("a whole number to end the range") + 1)
        if not values:
            cursor.fail("This range is empty. Put the lower number first.", start)
    else:
        values = [take_name(cursor, "a value")]
    if len(values) > room:
        cursor.fail(f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values.", start)
    return list(map(str, values))


def _annotated(variable: Variable, lines: list[Line]) -> Variable:
    if not lines:
        return variable
    found = read_annotations(lines, ("description", "value", "attributes"), {*variable.values})
    return replace(
        variable,
        description=found.texts.get("description", variable.description),
        value_descriptions={**variable.value_descriptions, **found.values},
        attributes={**variable.attributes, **found.attributes},
        value_attributes={**variable.value_attributes, **found.value_attributes},
    )


def _structure(entries: list[Entry], declared: Declarations) -> Structure | None:
    unplaced = set(declared.variables)
    features: dict[int, str] = {}

    def read_feature(cursor: Cursor) -> str:
        name = features[cursor.line] = take_name(cursor, "a feature's name")
        if name not in unplaced:
            declared.add(Variable(name), cursor.line)
        elif declared.variables[name].yes is None:
            cursor.fail(f"{shown(name)} is not a yes/no variable, so it cannot be a feature.", 0)
        unplaced.discard(name)
        return name

    outline = OutlineReader(read_feature)
    for entry in entries:
        outline.add(Cursor(entry.line.text, TOKENS, entry.line.number), entry.line.indent)
        if name := features.get(entry.line.number):
            declared.variables[name] = _annotated(declared.variables[name], entry.annotations)
        elif entry.annotations:
            raise InputError(Problem("An @ line belongs under a feature, not a group.", entry.line.number))
    return outline.structure()


def _rule(entry: Entry, vocabulary: Vocabulary, cursor: Cursor) -> SourceRule:
    label = ""
    if cursor.tokens[1] == ":" and is_name(cursor.token):
        label = take_name(cursor, "a label")
        if fault := name_fault(label):
            cursor.fail(fault, 0)
        cursor.at += 1
    start = cursor.span(cursor.at)[0] if label else 0
    formula = read_rule(cursor, vocabulary)
    end = cursor.span(cursor.at)[1] if "#" in cursor.text else None
    note = read_annotations(entry.annotations, ("note",)).texts.get("note", "")
    text = cursor.text[start:end].strip()
    return SourceRule(formula, text, entry.line.number, label, note, locked=entry.section == "locked")
