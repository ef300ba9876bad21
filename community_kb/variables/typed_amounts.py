"""Reads the amounts for each unit, and those with a condition, that a moderator has typed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from analysis.language import editing
from analysis.language.quantities import Attributes
from analysis.names import normalize
from analysis.vocabulary import Choice, ConditionalAmounts, Variable, Vocabulary
from community_kb.knowledge.details import condition_in_words, value_in_words
from community_kb.knowledge.typed_input import read_choices, read_names
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.refusing import refusing_input_errors
from community_kb.variables.typed_cells import TypedColumn

_FIELD = "variables"


class TypedLine(NamedTuple):
    """A `ConditionalAmounts` as it is typed. An empty text gives no amount."""

    value: str
    when: Choice
    amounts: Mapping[str, str]

    @classmethod
    def of(cls, line: ConditionalAmounts) -> "TypedLine":
        return cls(line.value, line.when, as_texts(line.amounts))


def as_texts(amounts: Mapping[str, Decimal]) -> dict[str, str]:
    return {attribute: f"{amount:f}" for attribute, amount in amounts.items()}


class AmountReader:
    """Reads each amount as a cell of its attribute's column. `spelling` has the names to store."""

    def __init__(self, vocabulary: Vocabulary, spelling: Mapping[str, str]) -> None:
        self._vocabulary = vocabulary
        self._spelling = spelling
        self._columns: dict[str, TypedColumn] = {}
        #: The variables and attributes that have been touched.
        self.names: set[str] = set()

    def vocabulary_with(
        self, each: Mapping[str, Mapping[str, str]], conditional: Mapping[str, Sequence[TypedLine]]
    ) -> Vocabulary:
        old = self._vocabulary
        variables = {variable.name: variable for variable in old}
        for name, texts in zip(read_names(each, old, _FIELD), each.values(), strict=True):
            variables[name] = self._with_each(variables[name], texts)
        for name, lines in zip(read_names(conditional, old, _FIELD), conditional.values(), strict=True):
            variables[name] = self._with_lines(variables[name], lines)

        # A column without a unit may have taken one from its cells.
        units = dict(old.units)
        for attribute, column in self._columns.items():
            if column.unit != old.derived(Attributes).units.get(attribute, ""):
                units[attribute] = column.unit
        with refusing_input_errors(_FIELD):
            return editing.checked_vocabulary(variables.values(), old.structure, units)

    def _with_each(self, variable: Variable, texts: Mapping[str, str]) -> Variable:
        named = {self._spelling[name] for name in texts}
        read = self._amounts(texts, f"each unit of {variable.name}", _stored_texts([variable.each]))
        kept = {name: amount for name, amount in variable.each.items() if name in read or name not in named}
        self.names.update([variable.name, *named])
        return replace(variable, each=kept | read)

    def _with_lines(self, variable: Variable, typed_lines: Sequence[TypedLine]) -> Variable:
        stored = _stored_texts([line.amounts for line in variable.conditional_amounts])
        lines = []
        given: set[tuple[str, Choice, str]] = set()
        for typed in typed_lines:
            choice, when = read_choices([(variable.name, typed.value), typed.when], self._vocabulary, _FIELD)
            subject = f"{value_in_words(variable, choice.value)} {condition_in_words(when, self._vocabulary)}"
            amounts = self._amounts(typed.amounts, subject, stored)
            if not amounts:
                raise InvalidError(f"Give an amount for {subject}, if only 0.", _FIELD)
            for attribute in amounts:
                if (choice.value, when, attribute) in given:
                    raise InvalidError(f"The {attribute} of {subject} is given twice. Keep one.", _FIELD)
                given.add((choice.value, when, attribute))
            lines.append(ConditionalAmounts(choice.value, when, amounts))
        self.names.add(variable.name)
        return replace(variable, conditional_amounts=tuple(lines))

    def _amounts(
        self, texts: Mapping[str, str], subject: str, stored: set[tuple[str, str]]
    ) -> dict[str, Decimal]:
        amounts = {}
        for typed_name, typed in texts.items():
            attribute = self._spelling[typed_name]
            text = normalize(typed).strip()
            if (attribute, text) in stored:
                # Sent back as it was given out. Read afresh, 1.125 could also be 1125.
                amounts[attribute] = Decimal(text)
            elif text:
                amounts[attribute] = self._column(attribute).read_amount(
                    f"The {attribute} of {subject}", text
                )
        self.names.update(amounts)
        return amounts

    def _column(self, attribute: str) -> TypedColumn:
        if attribute not in self._columns:
            self._columns[attribute] = TypedColumn(attribute, [], None, self._vocabulary, _FIELD)
        return self._columns[attribute]


def _stored_texts(all_amounts: Sequence[Mapping[str, Decimal]]) -> set[tuple[str, str]]:
    """Each attribute with the text of each of its amounts."""
    texts: set[tuple[str, str]] = set()
    for amounts in all_amounts:
        texts.update(as_texts(amounts).items())
    return texts
