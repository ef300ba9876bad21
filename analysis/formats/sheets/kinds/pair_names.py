"""Finds the option that a name in a pair list stands for. An unknown name becomes a yes/no option."""

import re
from collections.abc import Iterable

from analysis.declarations import Declarations
from analysis.formats.sheets.cells.kb_syntax import is_quoted, unquoted
from analysis.formats.sheets.cells.known_values import ambiguity_message, value_in, values_fitting
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.cells.similar_names import SimilarNames, comparison_key, variables_fitting
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.formats.sheets.interview import Question
from analysis.language.formulas import Formula, Is, Not
from analysis.names import shown
from analysis.vocabulary import NONE, YES, Variable, Vocabulary

_WITH_VARIABLE = re.compile(r"(?P<variable>[^:=]*[^:=\s!<>]) *(?::(?!\d)|==?) *(?P<value>.+)")
_WITH_CODE = re.compile(r"\((?P<before>[^()]+)\) *.+|.+\((?P<after>[^()]+)\)")
_CONDITION = re.compile(
    r"(?:not?|without|except|unless|if|any|all|either|neither) .+|.*(?:!=|[<>≠≤≥]).*", re.I
)
_SAME = "same"
_NEW = "new"
#: A word that more names than these have tells nothing.
_MOST_NAMES_OF_A_WORD = 20


class PairNames:
    """The options of a file's pair lists: the `known` ones, and those that are `declared` as they come."""

    def __init__(self, known: Vocabulary) -> None:
        self.declared = Declarations()
        self._known = known
        #: What each name can stand for, by its comparison key and then by its description.
        self._meanings: dict[str, dict[str, Is]] = {}
        self._by_code: dict[str, dict[str, Is]] = {}
        self._names_by_word: dict[str, set[str]] = {}
        self._known_names = SimilarNames()
        self._new_names = SimilarNames()
        self._new_by_text: dict[str, Formula] = {}
        for variable in known:
            self._add_variable(variable)

    def _add_variable(self, variable: Variable) -> None:
        for value in [variable.yes] if variable.yes else variable.values:
            option = Is(variable.name, value)
            name = variable.name if variable.yes else value
            description = name if variable.yes else f"{variable.name}: {value}"
            longer_names = [] if variable.yes else [f"{variable.name} {value}", f"{value} {variable.name}"]
            for spelling in (name, *longer_names):
                self._meanings.setdefault(comparison_key(spelling), {})[description] = option
            if value in variable.codes:
                self._by_code.setdefault(variable.codes[value].casefold(), {})[description] = option
            self._known_names.add(name)
            for word in name.casefold().split():
                self._names_by_word.setdefault(word, set()).add(name)

    def is_known(self, text: str) -> bool:
        """Whether a text names something that exists, as a whole."""
        if self._fitting(text) or variables_fitting(text, self._known) or self._new_names.alike(text):
            return True
        match = _WITH_VARIABLE.fullmatch(text)
        variable = self.variable_named(match["variable"]) if match else None
        return bool(match and variable and values_fitting(match["value"], variable))

    def variable_named(self, text: str) -> Variable | None:
        fitting = variables_fitting(text, self._known) if text else []
        return self._known[fitting[0]] if len(fitting) == 1 else None

    def variable_before(self, text: str) -> Variable | None:
        """The variable of a text such as `Roof: Sedum`."""
        match = _WITH_VARIABLE.fullmatch(text)
        return self.variable_named(match["variable"]) if match else None

    def _fitting(self, text: str) -> dict[str, Is]:
        """The known options that a text is the name or the code of. A code decides over its label."""
        if meanings := self._meanings.get(comparison_key(value_name(text))):
            exact = {name: option for name, option in meanings.items() if text in (name, option.value)}
            return exact or meanings
        match = _WITH_CODE.fullmatch(text)
        code = match["before"] or match["after"] if match else value_name(text)
        return self._by_code.get(code.casefold(), {})

    def option_in(self, mention: Mention, variable: Variable | None = None) -> Formula:
        """What one name stands for. It is a value of `variable` if it can be."""
        sheet = mention.listing.sheet
        text = unquoted(sheet, mention.row, mention.column, mention.text)
        if variable and len(values := values_fitting(text, variable)) == 1:
            return Is(variable.name, values[0])
        if fitting := self._fitting(text):
            if len(fitting) > 1:
                mention.fail(ambiguity_message(text, list(fitting)))
            return next(iter(fitting.values()))
        if named := self.variable_named(text):
            return _any_but_none(named, mention)
        if not is_quoted(mention.text) and (match := _WITH_VARIABLE.fullmatch(text)):
            return self._with_variable(mention, match["variable"], match["value"])
        if text not in self._new_by_text:
            self._new_by_text[text] = self._unknown(
                mention._replace(text=text), is_exact=text != mention.text
            )
        return self._new_by_text[text]

    def with_variable(self, mention: Mention, variable_text: str) -> Formula:
        """What a name stands for whose variable or section is in another cell."""
        return self._with_variable(mention, variable_text, mention.text)

    def _with_variable(self, mention: Mention, variable_text: str, value_text: str) -> Formula:
        if variable := self.variable_named(variable_text):
            sheet = mention.listing.sheet
            value_text = unquoted(sheet, mention.row, mention.column, value_text)
            return Is(variable.name, value_in(sheet, mention.row, mention.column, variable, value_text))
        if variable_text in self._known.sections:
            in_section = f"{value_text} ({variable_text})"
            return self.option_in(
                mention._replace(text=in_section if in_section in self._known else value_text)
            )
        advice = "List its values in a price list. If all this is the name of one option, put it in quotes."
        mention.fail(f"There is no variable {shown(variable_text)}. {advice}")

    def _unknown(self, mention: Mention, *, is_exact: bool) -> Formula:
        """The known option that a name misses narrowly, if the person says so, or else a new one."""
        text = mention.text
        if not is_exact:
            if _CONDITION.fullmatch(text):
                advice = "Write such a rule in a list of rules, or put an option's name in quotes."
                mention.fail(f"{shown(text)} is more than the name of an option. {advice}")
            if known_name := self._ask_for_near_miss(mention):
                return self.option_in(mention._replace(text=known_name))
            alike = self._new_names.alike(text)
            similar_name = alike[0] if alike else self._new_names.with_typo(text)
            if similar_name and ask_if_same(mention, similar_name, is_likely=bool(alike)):
                return Is(similar_name, YES)
        mention.declare(Variable(text), self.declared)
        self._new_names.add(text)
        if len(self._known):
            mention.warn("new option", f"{shown(text)} is not known, so it becomes a yes/no option.")
        return Is(text, YES)

    def _ask_for_near_miss(self, mention: Mention) -> str | None:
        """A typo would leave the real option without its rule, so no answer is likely for one."""
        name = shown(mention.text)
        misspelt_name = self._known_names.with_typo(mention.text)
        known_name = misspelt_name or self._with_words(mention.text.casefold().split())
        if known_name is None:
            return None
        known = shown(known_name)
        choices = [(_SAME, f"Yes, read it as {known}"), (_NEW, "No, it is a new option")]
        question = Question(
            f"near {mention.text}", f"Is {name} the same as {known}?", choices, "" if misspelt_name else _NEW
        )
        message = f"{name} is not known, but {known} is. Spell it so, or put a new option's name in quotes."
        return known_name if mention.ask(question, message) == _SAME else None

    def _with_words(self, words: Iterable[str]) -> str | None:
        """The one known name that has all these words, as `Concrete slab` has `slab`."""
        name_sets = sorted((self._names_by_word.get(word, set()) for word in words), key=len)
        if not name_sets or len(name_sets[0]) > _MOST_NAMES_OF_A_WORD:
            return None
        names = name_sets[0].intersection(*name_sets[1:])
        return names.pop() if len(names) == 1 else None


def _any_but_none(variable: Variable, mention: Mention) -> Formula:
    """A variable's name stands for any of its values, if it is possible to have none of them."""
    none = variable.value_names.find(NONE)
    if none is None:
        example = shown(f"{variable.name}: {variable.values[0]}")
        mention.fail(f"Every product has a value of {shown(variable.name)}. Say which, as in {example}.")
    return Not(Is(variable.name, none))
