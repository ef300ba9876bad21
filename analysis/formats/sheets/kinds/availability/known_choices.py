"""Looks up what a row of a grid names among the known variables: by code, name or description."""

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.similar_names import SimilarNames, variables_fitting
from analysis.formats.sheets.kinds.availability.names import is_short, plain_words
from analysis.vocabulary import Choice, Variable, Vocabulary

_AFTER_A_VARIABLE = (": ", " = ", " - ", " – ", ", ", " ")
_LONGEST_VARIABLE = 60


def words_key(words: str) -> str:
    """What two rows have in common if they have the same words."""
    return words.casefold().rstrip(".")


class KnownChoices:
    """The choices that a row may name. Those of the `model_variables` are not among them."""

    def __init__(self, known: Vocabulary, model_variables: set[str]) -> None:
        self.vocabulary = known
        self._model_variables = model_variables
        self._by_code: dict[str, list[Choice]] = {}
        self._by_words: dict[str, list[Choice]] = {}
        self._yes_no_names = SimilarNames()
        for variable in known:
            if variable.name not in model_variables:
                self._add(variable)

    def _add(self, variable: Variable) -> None:
        for value, code in variable.codes.items():
            self._by_code.setdefault(code.casefold(), []).append(Choice(variable.name, value))
        if variable.yes:
            self._yes_no_names.add(variable.name)
            description = variable.description or variable.value_descriptions.get(variable.yes, "")
            self._add_words(Choice(variable.name, variable.yes), variable.name, description)
            return
        for value in variable.values:
            self._add_words(Choice(variable.name, value), value, variable.value_descriptions.get(value, ""))

    def _add_words(self, choice: Choice, name: str, description: str) -> None:
        """A description's first line may be a row's words. A short one may also be a remark of many rows."""
        first_line = plain_words(description.partition("\n")[0])
        is_cut_from_it = first_line.casefold().startswith(name.partition(" ")[0].casefold())
        for words in {name, first_line} if is_cut_from_it or not is_short(first_line) else {name}:
            self._by_words.setdefault(words_key(words), []).append(choice)

    @property
    def is_empty(self) -> bool:
        return not self._by_words

    def with_code(self, code: str) -> list[Choice]:
        return self._by_code.get(code.casefold(), [])

    def with_words(self, words: str) -> list[Choice]:
        """The choices with this name or description. A value may follow its variable, as in `Roof: Sedum`."""
        if self.is_empty:
            return []
        if choices := self._by_words.get(words_key(words)):
            return list(dict.fromkeys(choices))
        if names := self._yes_no_names.alike(words):
            return [self.yes_of(name) for name in names]
        return self._after_its_variable(words)

    def _after_its_variable(self, words: str) -> list[Choice]:
        for separator in _AFTER_A_VARIABLE:
            name, _, rest = words.partition(separator)
            variable = self.variable_called(name) if rest and len(name) <= _LONGEST_VARIABLE else None
            if variable and (values := values_fitting(rest, variable, by_code=False)):
                return [Choice(variable.name, value) for value in values]
        return []

    def with_typo(self, words: str) -> Choice | None:
        name = self._yes_no_names.with_typo(words)
        return self.yes_of(name) if name else None

    def variable_called(self, name: str) -> Variable | None:
        """The variable of this name, if it is one whose values could be a group's rows."""
        fitting = variables_fitting(name, self.vocabulary) if name else []
        if len(fitting) != 1 or fitting[0] in self._model_variables:
            return None
        variable = self.vocabulary[fitting[0]]
        return None if variable.yes else variable

    def yes_of(self, name: str) -> Choice:
        return Choice(name, self.vocabulary[name].yes or "")

    def code_of(self, choice: Choice) -> str:
        return self.vocabulary[choice.variable].codes.get(choice.value, "")

    def is_yes(self, choice: Choice) -> bool:
        return self.vocabulary[choice.variable].yes is not None
