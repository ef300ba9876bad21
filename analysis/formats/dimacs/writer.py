from collections.abc import Iterable
from hashlib import blake2b

from analysis.formats.document import Document, Written
from analysis.formats.features import FeatureNames
from analysis.formats.notices import about_standings
from analysis.names import one_line
from analysis.sat.circuit import FALSE, TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.vocabulary import Choice

HELPER_PREFIX = "_helper_"
_SHORT_CLAUSE = 8


def write_dimacs(document: Document) -> Written:
    vocabulary = document.vocabulary
    names = FeatureNames(vocabulary, "DIMACS", one_line)
    encoding = Encoding(vocabulary)
    cnf = _Cnf(encoding, names.of_choice)
    for lit in [*encoding.domains, *encoding.tree, *(encoding.of(rule.formula) for rule in document.rules)]:
        cnf.require(lit)
    cnf.mention_last()
    helpers = [names.new(HELPER_PREFIX + key) for key in cnf.helper_keys()]
    # flamapy takes every comment for a name.
    lines = [
        *(f"c {number} {name}" for number, name in enumerate([*names.of_choice.values(), *helpers], 1)),
        f"p cnf {cnf.size} {len(cnf.clauses)}",
        *(" ".join(map(str, [*clause, 0])) for clause in cnf.clauses),
    ]
    notices = [*names.notices, *about_standings("DIMACS", document), *_losses(document, len(helpers))]
    return Written("\n".join([*lines, ""]).encode(), tuple(notices))


def _losses(document: Document, helpers: int) -> Iterable[str]:
    if document.vocabulary.structure:
        yield "DIMACS has no feature tree, so the tree became clauses."
    if helpers:
        yield f"Helper variables were added ({helpers:,}). They do not change the number of solutions."
    described = any(
        v.description or v.value_descriptions or v.attributes or v.value_attributes
        for v in document.vocabulary
    )
    if described or document.description or any(rule.label or rule.note for rule in document.rules):
        yield "DIMACS has no labels, notes, descriptions or attributes, so they are left out."


class _Cnf:
    """The named variables come first. A helper equals its gate, so it adds no solutions and takes none."""

    def __init__(self, encoding: Encoding, choices: Iterable[Choice]) -> None:
        self.clauses: list[list[int]] = []
        self._circuit, self._choices = encoding.circuit, encoding.choices
        self._helpers: list[Lit] = []
        self._numbers: dict[Lit, int] = {}
        self._undefined: list[Lit] = []
        self.size = 0
        for variable, value in choices:
            self.size += 1
            self._name(encoding.values[variable][value], self.size)

    def _name(self, lit: Lit, number: int) -> None:
        if lit == TRUE:  # The only value of its variable.
            self.clauses.append([number])
        elif other := self._numbers.get(-lit):  # The second of two values, which share an input.
            self.clauses += [other, number], [-other, -number]
            self._numbers[lit] = number
        else:
            self._numbers[lit], self._numbers[-lit] = number, -number

    def require(self, lit: Lit) -> None:
        if lit == FALSE:  # Not every solver reads an empty clause.
            self.clauses += [1], [-1]
        elif lit != TRUE:
            for part in self._circuit.conjuncts(lit):
                self._require_any(self._options(part))
        while self._undefined:
            self._define(self._undefined.pop())

    def mention_last(self) -> None:
        """A solver that ignores the header knows only the variables up to the highest in a clause."""
        if not any(abs(clause[-1]) == self.size for clause in self.clauses):
            self.clauses.append([-self.size, self.size])

    def helper_keys(self) -> list[str]:
        """Each follows from what its helper stands for, so a rule has the same clauses in every file."""
        keys: dict[Lit, str] = {}
        for node in sorted([*self._choices, *self._circuit.gates], key=abs):
            operands = sorted(keys[operand] for operand in self._circuit.gates.get(node, ()))
            text = " ".join(operands) or ascii(tuple(self._choices[node]))
            keys[node] = blake2b(text.encode(), digest_size=8).hexdigest()
            keys.setdefault(-node, "-" + keys[node])
        return [keys[gate] for gate in self._helpers]

    def _options(self, lit: Lit) -> list[Lit]:
        return [-operand for operand in self._circuit.conjuncts(-lit)]

    def _require_any(self, options: list[Lit]) -> None:
        """`a -> b and c` is two clauses, and needs no helper."""
        gates = [lit for lit in options if lit in self._circuit.gates]
        if len(gates) != 1 or len(options) > _SHORT_CLAUSE:
            self._add(options)
            return
        others = [lit for lit in options if lit != gates[0]]
        for part in self._circuit.conjuncts(gates[0]):
            self._add(others + self._options(part))

    def _define(self, gate: Lit) -> None:
        operands = self._circuit.conjuncts(gate)
        self._add([gate, *(-operand for operand in operands)])
        for operand in operands:
            self._add([-gate, operand])

    def _add(self, lits: list[Lit]) -> None:
        self.clauses.append(sorted({self._number(lit) for lit in lits}, key=lambda n: (abs(n), n)))

    def _number(self, lit: Lit) -> int:
        if lit not in self._numbers:
            self.size += 1
            self._numbers[abs(lit)], self._numbers[-abs(lit)] = self.size, -self.size
            self._undefined.append(abs(lit))
            self._helpers.append(abs(lit))
        return self._numbers[lit]
