"""Reads DIMACS CNF. Each variable becomes a yes/no variable, and each clause a rule.

After the header `p cnf VARIABLES CLAUSES` come signed numbers, and a 0 ends each clause, wherever the lines
break. A comment such as `c 7 Light` names a variable.
"""

import re
from typing import NamedTuple

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.document import Document, check_rule_count
from analysis.formats.lines import check_line_count, filled_lines
from analysis.formats.rule_collection import RuleCollector, summarized
from analysis.language.formulas import Formula, Is, Not, any_of
from analysis.names import FreshNames, one_line, shown
from analysis.vocabulary import YES, Variable, Vocabulary

_HEADER = re.compile(r"p\s+cnf\s+(?P<variables>[0-9]{1,18})\s+(?P<clauses>[0-9]{1,18})", re.IGNORECASE)
# Some tools mark their helper variables with a dollar sign.
_NAMING = re.compile(r"c\s+(?P<number>[0-9]{1,9})\$?\s+(?P<name>.+)", re.IGNORECASE)
_WORD = re.compile(r"\S+")
_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")


def read_dimacs(text: str) -> Document:
    check_line_count(text)
    file = _File(text)
    names, warnings = _variable_names(file)
    vocabulary = Vocabulary(Variable(name) for name in names)
    formulas: dict[int, Formula] = {}
    for number, name in enumerate(names, 1):
        formulas[number] = Is(name, YES)
        formulas[-number] = Not(formulas[number])
    collector = RuleCollector(vocabulary)
    for clause in file.clauses:
        collector.add(any_of([formulas[literal] for literal in clause.literals]), clause.line)
    if len(file.clauses) != file.promised_clauses:
        fault = f"The header promises {file.promised_clauses:,} clauses, but there are {len(file.clauses):,}."
        warnings.append(Problem(f"{fault} Check that the file is whole.", file.header_line))
    return Document(vocabulary, tuple(collector.rules), warnings=tuple(warnings))


class _Clause(NamedTuple):
    line: int
    #: A set that keeps its order.
    literals: dict[int, None]


class _Naming(NamedTuple):
    line: int
    name: str


class _File:
    """The header, the names and the clauses of a file, with its variables still as numbers."""

    def __init__(self, text: str) -> None:
        self.header_line = 0
        self.variable_count = 0
        self.promised_clauses = 0
        #: The last comment that names each variable.
        self.namings: dict[int, _Naming] = {}
        #: For each variable that was given different names, the line of the last change.
        self.renaming_lines: dict[int, int] = {}
        self.clauses: list[_Clause] = []
        self._open_clause: _Clause | None = None
        self._problems = Problems()
        self._read_lines(text)
        self._problems.raise_any()
        if not self.header_line:
            raise InputError(Problem("There is no header, such as “p cnf 5 3”."))

    def _read_lines(self, text: str) -> None:
        for line, content in filled_lines(text):
            stripped = content.strip()
            if stripped[0] in "cC":
                self._read_comment(line, stripped)
            elif stripped[0] == "%":  # It ends the files of SATLIB, which have a stray 0 after it.
                return
            elif not self.header_line:
                self._read_header(line, stripped)
            else:
                self._read_literals(line, content)

    def _read_comment(self, line: int, text: str) -> None:
        match = _NAMING.fullmatch(text)
        if match is None:
            return
        number = int(match["number"])
        name = one_line(match["name"])
        if not name or number > limits.VARIABLES:
            return
        if number in self.namings and self.namings[number].name != name:
            self.renaming_lines[number] = line
        self.namings[number] = _Naming(line, name)

    def _read_header(self, line: int, text: str) -> None:
        header = _HEADER.fullmatch(text)
        if header is None:
            fault = f"Expected a header such as “p cnf 5 3”, but found {shown(text)}."
            raise InputError(Problem(fault, line))
        self.header_line = line
        self.variable_count = int(header["variables"])
        self.promised_clauses = int(header["clauses"])
        if not self.variable_count:
            raise InputError(Problem("There are no variables.", line))
        if self.variable_count > limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", line)
        check_rule_count(self.promised_clauses, line)

    def _read_literals(self, line: int, text: str) -> None:
        """Reads a line of clauses, up to its first fault if it has one."""
        for match in _WORD.finditer(text):
            word = match[0]
            if not _LITERAL.fullmatch(word):
                fault = f"Expected a whole number, but found {shown(word)}. Only plain clauses can be read."
                self._problems.add(Problem(fault, line, match.start() + 1))
                return
            literal = int(word)
            if abs(literal) > self.variable_count:
                fault = f"There is no variable {abs(literal)}: the header declares {self.variable_count:,}."
                self._problems.add(Problem(fault, line, match.start() + 1))
                return
            self._add_literal(line, literal)

    def _add_literal(self, line: int, literal: int) -> None:
        if self._open_clause is None:
            self._open_clause = _Clause(line, {})
            self.clauses.append(self._open_clause)
            check_rule_count(len(self.clauses), line)
        if literal == 0:
            self._open_clause = None
        else:
            self._open_clause.literals[literal] = None


def _variable_names(file: _File) -> tuple[list[str], list[Problem]]:
    """A distinct name for each variable, and the warnings about them. One without a name is called `x7`."""
    numbers = range(1, file.variable_count + 1)
    namings = {number: naming for number, naming in file.namings.items() if number in numbers}
    fresh = FreshNames(naming.name for naming in namings.values())
    names = []
    seen: set[str] = set()
    repeated = []
    for number in numbers:
        naming = namings.get(number)
        if naming is None:
            name = fresh.like(f"x{number}")
        elif naming.name in seen:
            name = fresh.like(naming.name)
            message = f"{shown(naming.name)} names two variables, so this one is {shown(name)}."
            repeated.append(Problem(message, naming.line))
        else:
            name = naming.name
            seen.add(name)
        names.append(name)
    renamed = [
        Problem(f"Variable {number} is named more than once. This name counts.", line)
        for number, line in file.renaming_lines.items()
        if number in numbers
    ]
    return names, summarized(repeated) + summarized(renamed)
