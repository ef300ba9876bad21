"""Reads a UVL file: first its sections, then the feature tree, and then the constraints."""

from dataclasses import replace
from typing import NamedTuple

from analysis import limits
from analysis.declarations import Declarations
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.attributes import AttributeReader
from analysis.formats.document import Document, check_rule_count
from analysis.formats.lines import Line
from analysis.formats.outline import OutlineReader
from analysis.formats.rule_collection import RuleCollector, summarized
from analysis.formats.uvl.constraints import BEYOND, ConstraintParser
from analysis.formats.uvl.tokens import LINES, TOKENS, UNITS, cursor_on, take_name, take_string
from analysis.language.cursor import END, Cursor, read_text, refuse_unquoted
from analysis.language.formulas import Formula
from analysis.vocabulary import Attribute, Variable, Vocabulary

_SECTIONS = ("namespace", "include", "imports", "features", "constraints")
_LANGUAGE_LEVELS = ("Boolean", "Arithmetic", "Type")
_UNSUPPORTED_TYPES = ("Integer", "Real", "String")
#: A feature takes a line, and at most one more for its group.
_LINES_PER_FEATURE = 2


class _InlineConstraint(NamedTuple):
    """Where a constraint stands among the tokens of a feature's attributes."""

    cursor: Cursor
    start: int
    end: int


class _Constraint(NamedTuple):
    line: int
    formula: Formula


def read_uvl(text: str) -> Document:
    """Reads a model from text that `decode` has given. Raises `InputError`."""
    namespace, sections = _split_into_sections(text)
    _check_preamble(sections)
    tree = _FeatureTree(sections.get("features", []))
    parser = ConstraintParser(tree.vocabulary)
    collector = RuleCollector(tree.vocabulary)
    for constraint in _read_constraints(parser, tree.inline_constraints, sections.get("constraints", [])):
        collector.add(constraint.formula, constraint.line)
    # `read_text` parses the beginning of a very long constraint twice, which repeats its warnings.
    distinct_warnings = list(dict.fromkeys(parser.warnings))
    warnings = summarized(distinct_warnings)
    return Document(tree.vocabulary, tuple(collector.rules), namespace, warnings=tuple(warnings))


def _read_constraints(
    parser: ConstraintParser, inline_constraints: list[_InlineConstraint], lines: list[Line]
) -> list[_Constraint]:
    """All constraints, in the order of the file. The problems of the bad ones are raised together."""
    problems = Problems()
    constraints = []
    for cursor, start, end in inline_constraints:
        with problems.collected():
            cursor.at = start
            constraints.append(_Constraint(cursor.line, parser.formula(cursor)))
            if cursor.at != end:
                cursor.expected("an operator or the end of the constraint")
    for line in lines:
        with problems.collected():
            formula = read_text(parser.whole_line, line.text, TOKENS, line.number)
            constraints.append(_Constraint(line.number, formula))
    problems.raise_any()
    return sorted(constraints, key=lambda constraint: constraint.line)


def _split_into_sections(text: str) -> tuple[str, dict[str, list[Line]]]:
    """The file's namespace, and the lines that are indented under each heading."""
    namespace = ""
    sections: dict[str, list[Line]] = {}
    heading = None  # The heading under which lines can be indented, if any.
    margin = None
    for line in LINES.split(text):
        if margin is None:
            margin = line.indent
        if heading is not None and line.indent > margin:
            sections[heading].append(line)
            _check_size(heading, len(sections[heading]), line.number)
            continue
        cursor = cursor_on(line)
        heading = _take_heading(cursor, sections)
        sections[heading] = []
        if heading == "namespace":
            namespace = _dotted_name(cursor)
            heading = None
        cursor.expect_end()
    return namespace, sections


def _take_heading(cursor: Cursor, sections: dict[str, list[Line]]) -> str:
    if cursor.token not in _SECTIONS:
        cursor.expected("“features”, “constraints”, or a line indented under one of them")
    if cursor.token in sections:
        cursor.fail(f"There is already a “{cursor.token}” section.")
    return cursor.take()


def _check_size(heading: str, line_count: int, line_number: int) -> None:
    """Stops the reading as soon as a section has too many lines to be within the limits."""
    if heading == "constraints":
        check_rule_count(line_count, line_number)
    elif line_count > _LINES_PER_FEATURE * limits.VARIABLES:
        raise over_limit(limits.VARIABLES, "variables", line_number)


def _dotted_name(cursor: Cursor) -> str:
    parts = [take_name(cursor, "a name")]
    while cursor.accept("."):
        parts.append(take_name(cursor, "a name"))
    return ".".join(parts)


def _check_preamble(sections: dict[str, list[Line]]) -> None:
    if imports := sections.get("imports"):
        cursor_on(imports[0]).fail(f"Imports are {BEYOND} Put the imported features into this file.")
    # A level that is included but not used does no harm. Each use is refused where it stands.
    for line in sections.get("include", []):
        cursor = cursor_on(line)
        if cursor.token not in _LANGUAGE_LEVELS:
            cursor.expected("a language level: Boolean, Arithmetic or Type")


class _FeatureTree:
    """Reads the `features` section into a `vocabulary`.

    A constraint among a feature's attributes may name later features. So only its place is noted here.
    """

    def __init__(self, lines: list[Line]) -> None:
        self.inline_constraints: list[_InlineConstraint] = []
        self._declared = Declarations()
        outline = OutlineReader(self._read_feature)
        for line in lines:
            outline.add(cursor_on(line), line.indent)
        structure = outline.structure()
        if structure is None:
            raise InputError(Problem("There are no features. Expected “features”, with a root under it."))
        units = self._take_units(structure.root)
        self.vocabulary: Vocabulary = self._declared.vocabulary(structure, units)

    def _take_units(self, root_name: str) -> dict[str, str]:
        """Takes the units out of the root's attributes, where `write_uvl` puts them."""
        root = self._declared.variables[root_name]
        units = root.attributes.get(UNITS)
        if not isinstance(units, dict) or not all(isinstance(unit, str) for unit in units.values()):
            return {}
        others = {key: value for key, value in root.attributes.items() if key != UNITS}
        self._declared.variables[root_name] = replace(root, attributes=others)
        return {attribute: str(unit) for attribute, unit in units.items()}

    def _read_feature(self, cursor: Cursor) -> str:
        """Declares the feature on the cursor's line, and gives its name."""
        name = _take_feature_name(cursor)
        attributes: dict[str, Attribute] = {}
        if cursor.token == "{":
            attributes = _AttributeReader(cursor, self.inline_constraints).mapping()
        description = ""
        if isinstance(attributes.get("description"), str):
            description = str(attributes.pop("description"))
        self._declared.add(Variable(name, description=description, attributes=attributes), cursor.line)
        return name


def _take_feature_name(cursor: Cursor) -> str:
    """Reads a feature's name, after its type if it has one. It refuses all but plain Boolean features."""
    # A feature may itself be called `Integer`, so the first word is a type only if more than it follows.
    may_have_type = cursor.next_token not in (END, "{", "cardinality")
    if may_have_type:
        if cursor.token in _UNSUPPORTED_TYPES:
            cursor.fail(f"Typed features ({cursor.token}) are {BEYOND}")
        cursor.accept("Boolean")
    name = take_name(cursor, "a feature's name")
    refuse_unquoted(cursor)
    if cursor.token == "cardinality":
        cursor.fail(f"A feature cardinality is {BEYOND}")
    if cursor.token == ".":
        cursor.fail(f"Imported features are {BEYOND}")
    return name


class _AttributeReader(AttributeReader):
    """Reads a feature's attributes, and adds the places of the constraints among them to a list."""

    def __init__(self, cursor: Cursor, constraints: list[_InlineConstraint]) -> None:
        super().__init__(cursor)
        self._constraints = constraints

    def key(self) -> str:
        return take_name(self.cursor, "an attribute's name")

    def text(self) -> str:
        return take_string(self.cursor)

    def entry(self, entries: dict[str, Attribute]) -> None:
        if self.cursor.accept("constraint"):
            self._note_constraint()
        elif self.cursor.accept("constraints"):
            self.cursor.expect("[")
            list(self.cursor.items(self._note_constraint, "]"))
        else:
            super().entry(entries)

    def _note_constraint(self) -> None:
        """Skips a constraint, which ends with its list or at a comma outside its own brackets."""
        cursor = self.cursor
        start = cursor.at
        depth = 0
        while cursor.token not in ("]", "}", END):
            if cursor.token == "," and depth == 0:
                break
            if cursor.token == "(":
                depth += 1
            elif cursor.token == ")":
                depth -= 1
            cursor.at += 1
        self._constraints.append(_InlineConstraint(cursor, start, cursor.at))
        check_rule_count(len(self._constraints), cursor.line)
