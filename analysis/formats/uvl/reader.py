from dataclasses import replace

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.attributes import AttributeReader
from analysis.formats.document import Document, check_rule_count
from analysis.formats.gathering import Rules, summarized
from analysis.formats.lines import Line
from analysis.formats.outline import OutlineReader
from analysis.formats.uvl.constraints import BEYOND, ConstraintParser
from analysis.formats.uvl.tokens import LINES, TOKENS, UNITS, cursor_on, take_name, take_string
from analysis.language.cursor import END, Cursor, read_text, refuse_unquoted
from analysis.language.formulas import Formula
from analysis.vocabulary import Attribute, Declarations, Variable, Vocabulary

_SECTIONS = ("namespace", "include", "imports", "features", "constraints")
_LEVELS = ("Boolean", "Arithmetic", "Type")


def read_uvl(text: str) -> Document:
    """`text` must be as `decode` gives it."""
    name, sections = _sections(text)
    _check_preamble(sections)
    lines = sections.get("constraints", [])
    tree = _Tree(sections.get("features", []))
    parser, problems = ConstraintParser(tree.vocabulary), Problems()
    found: list[tuple[int, Formula]] = []
    for cursor, start, end in tree.constraints:
        with problems.collected():
            cursor.at = start
            found.append((cursor.line, parser.formula(cursor)))
            if cursor.at != end:
                cursor.expected("an operator or the end of the constraint")
    for line in lines:
        with problems.collected():
            found.append((line.number, read_text(parser.whole, line.text, TOKENS, line.number)))
    problems.raise_any()
    rules = Rules(tree.vocabulary)
    for number, formula in sorted(found, key=lambda item: item[0]):
        rules.add(formula, number)
    warnings = summarized(list(dict.fromkeys(parser.warnings)))
    return Document(tree.vocabulary, tuple(rules.found), name, warnings=tuple(warnings))


def _sections(text: str) -> tuple[str, dict[str, list[Line]]]:
    name = ""
    sections: dict[str, list[Line]] = {}
    lines: list[Line] | None = None
    margin: int | None = None
    for line in LINES.split(text):
        margin = line.indent if margin is None else margin
        if lines is not None and line.indent > margin:
            lines.append(line)
            if lines is sections.get("constraints"):
                check_rule_count(len(lines), line.number)
            elif len(lines) > 2 * limits.VARIABLES:  # A feature takes a line, and at most one for its group.
                raise over_limit(limits.VARIABLES, "variables", line.number)
            continue
        cursor = cursor_on(line)
        if cursor.token not in _SECTIONS:
            cursor.expected("“features”, “constraints”, or a line indented under one of them")
        if cursor.token in sections:
            cursor.fail(f"There is already a “{cursor.token}” section.")
        lines = sections[cursor.token] = []
        if cursor.take() == "namespace":
            name, lines = _dotted_name(cursor), None
        cursor.expect_end()
    return name, sections


def _dotted_name(cursor: Cursor) -> str:
    parts = [take_name(cursor, "a name")]
    while cursor.accept("."):
        parts.append(take_name(cursor, "a name"))
    return ".".join(parts)


def _check_preamble(sections: dict[str, list[Line]]) -> None:
    for line in sections.get("imports", []):
        cursor_on(line).fail(f"Imports are {BEYOND} Put the imported features into this file.")
    # A level that is included but not used does no harm. Each use is refused where it stands.
    for cursor in map(cursor_on, sections.get("include", [])):
        if cursor.token not in _LEVELS:
            cursor.expected("a language level: Boolean, Arithmetic or Type")


class _Tree:
    """The features. Constraints in attributes may name later features, so they are only noted."""

    def __init__(self, lines: list[Line]) -> None:
        self.constraints: list[tuple[Cursor, int, int]] = []
        self._declared = Declarations()
        outline = OutlineReader(self._feature)
        for line in lines:
            outline.add(cursor_on(line), line.indent)
        structure = outline.structure()
        if structure is None:
            raise InputError(Problem("There are no features. Expected “features”, with a root under it."))
        root, units = self._declared.variables[structure.root], {}
        if isinstance(given := root.attributes.get(UNITS), dict) and all(
            isinstance(it, str) for it in given.values()
        ):
            units = {attribute: str(unit) for attribute, unit in given.items()}
            rest = {key: value for key, value in root.attributes.items() if key != UNITS}
            self._declared.variables[root.name] = replace(root, attributes=rest)
        self.vocabulary: Vocabulary = self._declared.vocabulary(structure, units)

    def _feature(self, cursor: Cursor) -> str:
        if cursor.tokens[1] not in (END, "{", "cardinality"):
            if cursor.token in ("Integer", "Real", "String"):
                cursor.fail(f"Typed features ({cursor.token}) are {BEYOND}")
            cursor.accept("Boolean")
        name = take_name(cursor, "a feature's name")
        refuse_unquoted(cursor)
        if cursor.token == "cardinality":
            cursor.fail(f"A feature cardinality is {BEYOND}")
        if cursor.token == ".":
            cursor.fail(f"Imported features are {BEYOND}")
        attributes = _Attributes(cursor, self.constraints).mapping() if cursor.token == "{" else {}
        description = (
            str(attributes.pop("description")) if isinstance(attributes.get("description"), str) else ""
        )
        self._declared.add(Variable(name, description=description, attributes=attributes), cursor.line)
        return name


class _Attributes(AttributeReader):
    def __init__(self, cursor: Cursor, constraints: list[tuple[Cursor, int, int]]) -> None:
        super().__init__(cursor)
        self._constraints = constraints

    def key(self) -> str:
        return take_name(self.cursor, "an attribute's name")

    def text(self) -> str:
        return take_string(self.cursor)

    def entry(self, found: dict[str, Attribute]) -> None:
        if self.cursor.accept("constraint"):
            self._note_constraint()
        elif self.cursor.accept("constraints"):
            self.cursor.expect("[")
            list(self.cursor.items(self._note_constraint, "]"))
        else:
            super().entry(found)

    def _note_constraint(self) -> None:
        cursor = self.cursor
        start = cursor.at
        depth = 0
        while cursor.token not in ("]", "}", END) and (depth or cursor.token != ","):
            depth += (cursor.token == "(") - (cursor.token == ")")
            cursor.at += 1
        self._constraints.append((cursor, start, cursor.at))
        check_rule_count(len(self._constraints), cursor.line)
