import re
from collections.abc import Iterator

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.document import Document, check_rule_count
from analysis.formats.gathering import Rules, summarized
from analysis.formats.lines import check_line_count, filled_lines
from analysis.language.formulas import Formula, Is, Not, any_of
from analysis.names import FreshNames, one_line, shown
from analysis.vocabulary import YES, Variable, Vocabulary

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
# Some tools mark their helper variables with a dollar sign.
_NAMING = re.compile(r"c\s+([0-9]{1,9})\$?\s+(.+)", re.IGNORECASE)
_WORD = re.compile(r"\S+")
_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")


def read_dimacs(text: str) -> Document:
    check_line_count(text)
    file = _File(text)
    names, warnings = _names(file)
    vocabulary = Vocabulary(map(Variable, names))
    atoms: dict[int, Formula] = {}
    for number, name in enumerate(names, 1):
        atoms[number] = Is(name, YES)
        atoms[-number] = Not(atoms[number])
    rules = Rules(vocabulary)
    for line, clause in file.clauses:
        rules.add(any_of([atoms[literal] for literal in clause]), line)
    if len(file.clauses) != file.promised:
        fault = f"The header promises {file.promised:,} clauses, but there are {len(file.clauses):,}."
        warnings.append(Problem(f"{fault} Check that the file is whole.", file.header_line))
    return Document(vocabulary, tuple(rules.found), warnings=tuple(warnings))


class _File:
    def __init__(self, text: str) -> None:
        self.header_line = self.variables = self.promised = 0
        self.namings: dict[int, tuple[int, str]] = {}
        self.renamings: dict[int, int] = {}
        self.clauses: list[tuple[int, dict[int, None]]] = []
        self._problems = Problems()
        clause: dict[int, None] | None = None
        for line, literal in self._literals(text):
            if clause is None:
                self.clauses.append((line, clause := {}))
                check_rule_count(len(self.clauses), line)
            if literal:
                clause[literal] = None
            else:
                clause = None
        self._problems.raise_any()
        if not self.header_line:
            raise InputError(Problem("There is no header, such as “p cnf 5 3”."))

    def _literals(self, text: str) -> Iterator[tuple[int, int]]:
        for line, raw in filled_lines(text):
            stripped = raw.strip()
            if stripped[0] in "cC":
                self._comment(line, stripped)
            elif stripped[0] == "%":
                return
            elif not self.header_line:
                self._header(line, stripped)
            else:
                yield from ((line, literal) for literal in self._numbers(line, raw))

    def _comment(self, line: int, text: str) -> None:
        found = _NAMING.fullmatch(text)
        if found and (name := one_line(found[2])) and (number := int(found[1])) <= limits.VARIABLES:
            if number in self.namings and self.namings[number][1] != name:
                self.renamings[number] = line
            self.namings[number] = line, name

    def _header(self, line: int, text: str) -> None:
        found = _HEADER.fullmatch(text)
        if not found:
            fault = f"Expected a header such as “p cnf 5 3”, but found {shown(text)}."
            raise InputError(Problem(fault, line))
        self.header_line, self.variables, self.promised = line, int(found[1]), int(found[2])
        if not self.variables:
            raise InputError(Problem("There are no variables.", line))
        if self.variables > limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", line)
        check_rule_count(self.promised, line)

    def _numbers(self, line: int, text: str) -> Iterator[int]:
        for word in _WORD.finditer(text):
            if not _LITERAL.fullmatch(word[0]):
                fault = (
                    f"Expected a whole number, but found {shown(word[0])}. Only plain clauses can be read."
                )
            elif abs(literal := int(word[0])) > self.variables:
                fault = f"There is no variable {abs(literal)}: the header declares {self.variables:,}."
            else:
                yield literal
                continue
            self._problems.add(Problem(fault, line, word.start() + 1))
            return


def _names(file: _File) -> tuple[list[str], list[Problem]]:
    given = {
        number: file.namings[number] for number in range(1, file.variables + 1) if number in file.namings
    }
    fresh, names = FreshNames(name for _, name in given.values()), []
    seen: set[str] = set()
    repeats = []
    for number in range(1, file.variables + 1):
        line, name = given.get(number, (0, ""))
        names.append(name if name and name not in seen else fresh.like(name or f"x{number}"))
        if name and name in seen:
            repeats.append(
                Problem(f"{shown(name)} names two variables, so this one is {shown(names[-1])}.", line)
            )
        seen.add(name)
    renamed = [
        Problem(f"Variable {number} is named more than once. This name counts.", line)
        for number, line in file.renamings.items()
        if number in given
    ]
    return names, summarized(repeats) + summarized(renamed)
