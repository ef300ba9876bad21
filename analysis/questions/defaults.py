"""Completes a configuration with the defaults, and otherwise leaves options out.

A default forbids nothing, so two defaults can clash with each other or with the choices. They are therefore
taken one at a time, and each is kept if it fits those before it.
"""

from itertools import chain

from analysis.sat.circuit import Lit
from analysis.sat.encoding import Encoding
from analysis.sat.solver import Answer, Solver
from analysis.vocabulary import Choice, Variable, Vocabulary


def has_defaults(vocabulary: Vocabulary) -> bool:
    return any(variable.defaults for variable in vocabulary)


class DefaultCompletion:
    """Moves a valid configuration towards the defaults. If time runs out, it is still a valid one.

    `solver` must have just found a configuration, and is used up.
    """

    def __init__(self, solver: Solver, encoding: Encoding, vocabulary: Vocabulary) -> None:
        self._solver = solver
        self._encoding = encoding
        self._vocabulary = vocabulary
        self._model = solver.model()
        #: The value of each variable that decides another's default.
        self._decided: dict[str, str] = {}
        #: The defaults that depend on nothing, until `_decide` has tried them.
        self._plain_defaults = _plain_defaults(vocabulary)

    def configuration(self) -> dict[str, str]:
        """First come the variables that decide others' defaults, then the defaults, and last the options."""
        for variable in _deciders(self._vocabulary):
            self._decide(variable)
        defaults = []
        left_out = []
        for variable in self._vocabulary:
            if value := variable.default_with(self._decided):
                defaults.append(Choice(variable.name, value))
            elif variable.no:
                left_out.append(Choice(variable.name, variable.no))
        self._fulfil(self._encoding.chosen(defaults + left_out))
        return self._encoding.values_in(self._model, self._encoding.values)

    def _decide(self, variable: Variable) -> None:
        """Fixes the variable: at its default, or else at "no", or else as it happens to be.

        One without a default gives way to the defaults that depend on nothing.
        """
        default = variable.default_with(self._decided)
        if default is None:
            self._fulfil(self._encoding.chosen(self._plain_defaults))
            self._plain_defaults = []
        if wanted := default or variable.no:
            self._fulfil(self._encoding.chosen([Choice(variable.name, wanted)]))
        value = self._encoding.values_in(self._model, [variable.name])[variable.name]
        self._decided[variable.name] = value
        self._solver.require(self._encoding.chosen([Choice(variable.name, value)]))

    def _fulfil(self, wishes: list[Lit]) -> None:
        """Keeps each wish that fits those before it."""
        # With these as its first guesses, one search fulfils most of them.
        self._solver.lean_to(wishes)
        for wish in wishes:
            if not self._holds(wish) and self._solver.possible([wish]) is Answer.YES:
                self._model = self._solver.model()
            if self._holds(wish):
                self._solver.require([wish])

    def _holds(self, lit: Lit) -> bool:
        return self._model[abs(lit)] == (lit > 0)


def _plain_defaults(vocabulary: Vocabulary) -> list[Choice]:
    choices = []
    for variable in vocabulary:
        if variable.defaults and not _names_in_conditions(variable):
            choices.append(Choice(variable.name, variable.defaults[0].value))
    return choices


def _deciders(vocabulary: Vocabulary) -> list[Variable]:
    """The variables on which a default depends. Each comes after those that its own default depends on."""
    depends_on = {variable.name: _names_in_conditions(variable) for variable in vocabulary}
    ordered: dict[str, None] = {}
    opened: set[str] = set()
    # A depth-first search. Of variables that depend on each other in a ring, the one met last comes first.
    stack = list(chain.from_iterable(depends_on.values()))
    stack.reverse()
    while stack:
        name = stack[-1]
        if name in opened:
            ordered.setdefault(stack.pop())
        else:
            opened.add(name)
            stack += [other for other in depends_on[name] if other not in opened]
    return [vocabulary[name] for name in ordered]


def _names_in_conditions(variable: Variable) -> list[str]:
    return [default.when.variable for default in variable.defaults if default.when]
