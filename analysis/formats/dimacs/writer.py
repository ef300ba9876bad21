"""Writes DIMACS CNF, with as many solutions as the document has configurations.

The domains, the tree and the rules are encoded as a circuit of AND gates. Whatever is a clause already is
written as one. Any other gate gets a helper variable, by the Tseitin transformation. For example,
`(a and b) or (c and d)` becomes the clause `h1 or h2`, with further clauses for `h1 <-> a and b` and
`h2 <-> c and d`. These go in both directions, so the helpers add no solutions and take none away.
"""

from collections.abc import Iterable, Iterator
from hashlib import blake2b

from analysis.formats.document import Document, Written
from analysis.formats.features import HELPER_PREFIX, FeatureNames
from analysis.formats.notices import about_sentences, about_standings
from analysis.names import one_line
from analysis.sat.circuit import FALSE, TRUE, Lit
from analysis.sat.encoding import Encoding
from analysis.vocabulary import Choice

_DIGEST_BYTES = 8
#: A longer clause is not repeated for each operand of a gate in it. The gate gets a helper instead.
_LONGEST_REPEATED_CLAUSE = 8


def write_dimacs(document: Document) -> Written:
    names = FeatureNames(document.vocabulary, "DIMACS", one_line)
    encoding = Encoding(document.vocabulary)
    required = [*encoding.domains, *encoding.tree]
    required += [encoding.of(rule.formula) for rule in document.rules]
    cnf = _Cnf(encoding, names.of_choice)
    for lit in required:
        cnf.require(lit)
    cnf.mention_last_variable()

    helper_names = [names.new(HELPER_PREFIX + digest) for digest in cnf.helper_digests()]
    variable_names = [*names.of_choice.values(), *helper_names]
    # There are no other comments, as flamapy takes every one for a name.
    lines = [f"c {number} {name}" for number, name in enumerate(variable_names, 1)]
    lines.append(f"p cnf {cnf.variable_count} {len(cnf.clauses)}")
    lines += [" ".join(map(str, clause)) + " 0" for clause in cnf.clauses]
    text = "\n".join(lines) + "\n"

    notices = [
        *names.notices,
        *about_standings("DIMACS", document),
        *about_sentences("DIMACS", document),
        *_about_losses(document, len(helper_names)),
    ]
    return Written(text.encode(), tuple(notices))


def _about_losses(document: Document, helper_count: int) -> Iterator[str]:
    if document.vocabulary.structure:
        yield "DIMACS has no feature tree, so the tree became clauses."
    if helper_count:
        yield f"Helper variables were added ({helper_count:,}). They do not change the number of solutions."
    if _has_details(document):
        yield "DIMACS has no labels, notes, descriptions or attributes, so they are left out."
    if any(variable.each or variable.conditional_amounts for variable in document.vocabulary):
        yield "Amounts for each unit, and those that depend on a choice, still count in the rules' clauses."


def _has_details(document: Document) -> bool:
    if document.description or any(rule.label or rule.note for rule in document.rules):
        return True
    return any(
        variable.description or variable.value_descriptions or variable.has_attributes
        for variable in document.vocabulary
    )


class _Cnf:
    """The clauses of a file. Its variables are numbered from 1: first the `choices`, and then the helpers.

    A `Lit` is a literal of the circuit, and a number is one of the file.
    """

    def __init__(self, encoding: Encoding, choices: Iterable[Choice]) -> None:
        self.clauses: list[list[int]] = []
        self.variable_count = 0
        self._circuit = encoding.circuit
        self._choice_of_input = encoding.choices
        self._numbers: dict[Lit, int] = {}
        #: The gates that have a helper, in the order of their numbers.
        self._helper_gates: list[Lit] = []
        #: The gates with a helper whose defining clauses are still to be written.
        self._undefined_gates: list[Lit] = []
        for choice in choices:
            self._add_value(encoding.values[choice.variable][choice.value])

    def require(self, lit: Lit) -> None:
        """Adds the clauses that make `lit` true."""
        if lit == FALSE:  # Not every solver reads an empty clause.
            self.clauses += [[1], [-1]]
        elif lit != TRUE:
            for conjunct in self._circuit.conjuncts(lit):
                self._require_any(self._disjuncts(conjunct))
        while self._undefined_gates:
            self._define(self._undefined_gates.pop())

    def mention_last_variable(self) -> None:
        """Adds the clause `not x or x` if no clause has the last variable x.

        Some solvers count the variables by the highest number in the clauses, and ignore the header.
        """
        last = self.variable_count
        if not any(abs(clause[-1]) == last for clause in self.clauses):
            self.clauses.append([-last, last])

    def helper_digests(self) -> list[str]:
        """A digest of what each helper stands for, which is a Merkle hash of its gate.

        Helpers are named by it, so that a rule has the same clauses in every file, whatever else is in it.
        """
        gates = self._circuit.gates
        digests: dict[Lit, str] = {}
        # A gate has a higher number than its operands, so their digests are worked out before its own.
        for node in sorted([*self._choice_of_input, *gates], key=abs):
            if node in gates:
                text = " ".join(sorted(digests[operand] for operand in gates[node]))
            else:
                text = ascii(tuple(self._choice_of_input[node]))
            digests[node] = blake2b(text.encode(), digest_size=_DIGEST_BYTES).hexdigest()
            digests.setdefault(-node, "-" + digests[node])
        return [digests[gate] for gate in self._helper_gates]

    def _add_value(self, lit: Lit) -> None:
        """Gives the next number to the value whose literal is `lit`."""
        self.variable_count += 1
        number = self.variable_count
        if lit == TRUE:  # It is the only value of its variable.
            self.clauses.append([number])
        elif -lit in self._numbers:  # Of a variable's two values, the second is the first negated.
            first = self._numbers[-lit]
            self.clauses += [[first, number], [-first, -number]]
            self._numbers[lit] = number
        else:
            self._numbers[lit] = number
            self._numbers[-lit] = -number

    def _disjuncts(self, lit: Lit) -> list[Lit]:
        """The literals whose disjunction is `lit`. By De Morgan, a negated gate is a disjunction."""
        return [-operand for operand in self._circuit.conjuncts(-lit)]

    def _require_any(self, disjuncts: list[Lit]) -> None:
        """Adds a clause. A short one with a single gate is multiplied out: `a -> b and c` needs no helper."""
        gates = [lit for lit in disjuncts if lit in self._circuit.gates]
        if len(gates) != 1 or len(disjuncts) > _LONGEST_REPEATED_CLAUSE:
            self._add_clause(disjuncts)
            return
        [gate] = gates
        others = [lit for lit in disjuncts if lit != gate]
        for conjunct in self._circuit.conjuncts(gate):
            self._add_clause(others + self._disjuncts(conjunct))

    def _define(self, gate: Lit) -> None:
        """Adds the clauses that say that the gate's helper is true exactly when all its operands are."""
        operands = self._circuit.conjuncts(gate)
        negated_operands = [-operand for operand in operands]
        self._add_clause([gate, *negated_operands])
        for operand in operands:
            self._add_clause([-gate, operand])

    def _add_clause(self, lits: list[Lit]) -> None:
        numbers = {self._number_of(lit) for lit in lits}
        self.clauses.append(sorted(numbers, key=lambda number: (abs(number), number)))

    def _number_of(self, lit: Lit) -> int:
        """The literal's number in the file. A gate gets its helper when it is first asked for."""
        if lit not in self._numbers:
            gate = abs(lit)
            self.variable_count += 1
            self._numbers[gate] = self.variable_count
            self._numbers[-gate] = -self.variable_count
            self._undefined_gates.append(gate)
            self._helper_gates.append(gate)
        return self._numbers[lit]
