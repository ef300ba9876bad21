"""Reads an order as a shop sends it: by variables, by codes, and by lists of the chosen options."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import TypeAlias

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.orders.headings import choices_coded, is_for_all_options, section_headed
from analysis.names import normalize, shown
from analysis.option_names import OptionNames
from analysis.vocabulary import YES, Choice, Variable, Vocabulary
from community_kb.runtime.refusals import InvalidError

#: A text for each name, or several for a list of options. What is left open is not there.
ShopOrder: TypeAlias = Mapping[str, str | list[str]]

#: What a value's code is answered with, read as a value of this variable.
_YES_OR_NO = Variable("chosen")


@dataclass
class _Reading:
    """What one entry of an order says."""

    choices: list[Choice] = field(default_factory=list)
    #: The values that it says are not chosen.
    denied: list[Choice] = field(default_factory=list)
    #: The options that it leaves out of a list. Those are not chosen, unless another entry has them.
    unless_named: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)


class ShopOrderReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        # Orders repeat the same few spellings, so each is looked up once.
        self._reading = cache(self._read_entry)
        self._noes_in = cache(self._noes_of_section)

    def read(self, order: ShopOrder) -> tuple[dict[str, str], dict[str, str]]:
        """The order's value for each variable, and the entries that are unknown or contradict another."""
        choices: dict[str, str] = {}
        unknown = {}
        unless_named: dict[str, str] = {}
        denied = {}
        for name, entry in order.items():
            text = self._text_of(name, entry)
            reading = self._reading(name, text)
            if reading.unknown:
                unknown[name] = "; ".join(reading.unknown)
            for variable, value in reading.choices:
                if choices.setdefault(variable, value) != value:
                    unknown[name] = text
            unless_named |= reading.unless_named
            for choice in reading.denied:
                denied[choice] = (name, text)
        self._heed_denials(denied, choices, unknown)
        return unless_named | choices, unknown

    def _heed_denials(
        self, denied: Mapping[Choice, tuple[str, str]], choices: dict[str, str], unknown: dict[str, str]
    ) -> None:
        """A "no" to a value's code must fit the variable's value, or leave just one. Else it is unknown."""
        for (variable, value), (name, text) in denied.items():
            if variable not in choices:
                values = self._vocabulary[variable].values
                left = [other for other in values if Choice(variable, other) not in denied]
                if len(left) == 1:
                    choices[variable] = left[0]
            if choices.get(variable, value) == value:
                unknown[name] = text

    def _text_of(self, name: str, entry: str | list[str]) -> str:
        if isinstance(entry, str):
            return entry
        if self._variable_named(name):
            raise InvalidError(
                f"An order gives each variable one value, but {shown(name)} has a list.", "orders"
            )
        return "\n".join(entry)

    def _variable_named(self, name: str) -> str | None:
        name = normalize(name)
        return self._vocabulary.names.find(name) or self._vocabulary.names.find(name.strip())

    def _read_entry(self, name: str, text: str) -> _Reading:
        if variable := self._variable_named(name):
            return self._read_value(variable, text)
        heading = normalize(name).strip()
        coded = choices_coded(heading, self._vocabulary)
        if len(coded) == 1:
            return self._read_code(coded[0], text)
        section = section_headed(heading, self._vocabulary)
        if section or is_for_all_options(heading):
            return self._read_list(section or "", text)
        return _Reading(unknown=[text] if text else [])

    def _read_value(self, variable: str, text: str) -> _Reading:
        if not text:
            return _Reading()
        values = values_fitting(normalize(text), self._vocabulary[variable])
        return _Reading([Choice(variable, values[0])]) if len(values) == 1 else _Reading(unknown=[text])

    def _read_code(self, choice: Choice, text: str) -> _Reading:
        if not text:
            return _Reading()
        answers = values_fitting(normalize(text), _YES_OR_NO)
        if not answers:
            return _Reading(unknown=[text])
        return _Reading([choice]) if answers == [YES] else _Reading(denied=[choice])

    def _read_list(self, section: str, text: str) -> _Reading:
        reading = _Reading(unless_named=self._noes_in(section))
        phrases = self._vocabulary.derived(OptionNames).phrases_in(text, section)
        for item in chain.from_iterable(phrases):
            if item.choice:
                reading.choices.append(item.choice)
            else:
                reading.unknown.append(item.text)
        return reading

    def _noes_of_section(self, section: str) -> dict[str, str]:
        """The "no" of each of a section's yes/no options. Without a section, that of every option."""
        variables = self._vocabulary.sections[section] if section else self._vocabulary
        return {variable.name: variable.no for variable in variables if variable.no}
