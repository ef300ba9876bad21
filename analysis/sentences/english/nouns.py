"""Names what a formula asks for without a verb: "Castors", "Oak or Ash", "high roof", "at least 4 speakers".

A value stands alone if it is a proper name that nothing else has. Any other has its variable beside it.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from analysis.language.formulas import And, Compare, Count, Formula, In, Is, Not, Or, all_of
from analysis.language.words import keys_of
from analysis.names import as_measure, as_number, listed
from analysis.numerals import unambiguously
from analysis.sentences.english.clauses import (
    WORDS_FOR_SIGN,
    counted,
    counts_things,
    quantifier_of,
    with_unit,
)
from analysis.sentences.english.outline import Outliner, alternatives_in, values_in
from analysis.sentences.english.spelling import Spelling
from analysis.sentences.english.word_forms import Number, article_for, is_noun, number_of, uncapitalised
from analysis.sentences.lexicon import Lexicon, nothing_of
from analysis.units import is_known_unit
from analysis.vocabulary import Variable, Vocabulary

#: These say little without their variable, even with a capital.
_ADJECTIVES = frozenset(
    """standard basic normal regular default custom special premium extended plain simple full half
    high low medium middle mid small large big short long tall wide narrow thin thick light heavy dark extra
    soft hard firm fast slow hot cold warm left right front rear back top bottom upper lower inner outer
    single double dual twin triple manual automatic auto electric fixed adjustable folding open closed
    round square flat straight curved internal external indoor outdoor new old clear matt matte gloss
    black white grey gray silver red green blue yellow orange brown beige gold
    gas diesel petrol hybrid""".split()
)
#: These are no kind of their variable. There is no "none rack" and no "off heating".
_NOT_KINDS = frozenset("none no yes without with on off other any all both not true false unknown".split())
#: The value comes after these: "size M", "type city".
_CLASSIFIERS = frozenset(
    "type kind size class category model version variant level grade mode stage series group zone".split()
)
#: Capitals as short as "US" or "XL" could stand for anything.
_LONGEST_ABBREVIATION = 3
#: One word such as "Hinged", but not "Red" or "Speed".
_is_participle = re.compile(r"[A-Z][a-z]{2,}[^e]ed").fullmatch


class Noun(NamedTuple):
    text: str
    number: Number = Number.SINGULAR
    #: Whether it has an "or", so that it cannot stand in a list with "and".
    is_list: bool = False
    #: Whether it is one option, or values of one variable. Only those can stand beside a "with".
    is_one_choice: bool = True

    @property
    def is_single(self) -> bool:
        return self.is_one_choice and not self.is_list


class Nouns:
    """Takes tidy formulas, as `outline` makes them, and gives `None` for those that need a verb."""

    def __init__(self, vocabulary: Vocabulary, spelling: Spelling) -> None:
        self._vocabulary = vocabulary
        self._lexicon = vocabulary.derived(Lexicon)
        self._spell = spelling
        self._outliner = Outliner(vocabulary)

    def of(self, formula: Formula) -> Noun | None:
        if isinstance(formula, Is | In):
            return self._values(self._vocabulary[formula.variable], values_in(formula))
        if isinstance(formula, Compare):
            return self._bound(formula)
        if isinstance(formula, Or):
            return self._any_of(formula)
        if isinstance(formula, Not) and isinstance(formula.operand, Is):
            name = formula.operand.variable
            if formula.operand == nothing_of(self._vocabulary[name]):
                return Noun(self._spell(name), number_of(name))
        return None

    def for_each(self, parts: Sequence[Formula]) -> list[str] | None:
        """A noun for each part, if all of them can stand in a list with "and"."""
        names = []
        for part in parts:
            noun = self.of(part)
            if noun is None or not noun.is_single:
                return None
            names.append(noun.text)
        return names

    def count(self, count: Count) -> str | None:
        """The words "at most one of A, B and C"."""
        names = self.for_each(count.operands)
        if names is None or len(names) < 2:
            return None
        return f"{quantifier_of(count)} of {listed(names)}"

    def absent(self, conditions: Sequence[Formula]) -> Noun | None:
        """What the conditions say is not there. A value is not missed, as its variable has another one."""
        for condition in conditions:
            denied = condition.operand if isinstance(condition, Not) else None
            if denied and not (isinstance(denied, Is) and self._vocabulary[denied.variable].yes):
                return None
        return self.of(self._outliner.opposite(all_of(conditions)))

    def any_other(self, condition: Formula) -> Noun | None:
        """The words "any trim other than Base" for `trim != Base`."""
        denied = condition.operand if isinstance(condition, Not) else None
        if not isinstance(denied, Is | In):
            return None
        variable = self._vocabulary[denied.variable]
        values = values_in(denied)
        is_countable = is_noun(variable.name) and number_of(variable.name) is Number.SINGULAR
        # "Any rack other than front" would not include having none.
        if variable.yes or not is_countable or any(_is_no_kind(value) for value in variable.values):
            return None
        return Noun(f"any {self._kind(variable)} other than {self._listed(values)}")

    def nested(self, formula: Formula) -> str | None:
        """Nouns with brackets, for what cannot be said without: "(A and B) or (C and not D)"."""
        if noun := self.of(formula):
            return noun.text
        if not isinstance(formula, And | Or):
            absent = self.absent([formula])
            return f"not {absent.text}" if absent else None
        operands = self.nested_operands(formula)
        link = " and " if isinstance(formula, And) else " or "
        return link.join(operands) if operands else None

    def nested_operands(self, formula: And | Or) -> list[str] | None:
        """Denials come last, since "not A or B" may also mean "neither"."""
        texts = []
        for part in sorted(formula.operands, key=lambda operand: isinstance(operand, Not)):
            text = self.nested(part)
            if text is None:
                return None
            texts.append(f"({text})" if isinstance(part, And | Or | In) else text)
        return texts

    def _any_of(self, disjunction: Or) -> Noun | None:
        nouns = []
        for alternative in alternatives_in(disjunction):
            noun = self.of(alternative)
            if noun is None:
                return None
            nouns.append(noun)
        text = listed([noun.text for noun in nouns], "or")
        return Noun(text, nouns[-1].number, is_list=True, is_one_choice=False)

    def _values(self, variable: Variable, values: tuple[str, ...]) -> Noun | None:
        if variable.yes:
            return self._option(variable.name) if values == (variable.yes,) else None
        if any(_is_no_kind(value) for value in values):
            return None
        if all(self._stands_alone(variable, value) for value in values):
            return Noun(self._listed(values), number_of(values[-1]), is_list=len(values) > 1)
        return self._beside_variable(variable, values) if is_noun(variable.name) else None

    def _beside_variable(self, variable: Variable, values: tuple[str, ...]) -> Noun | None:
        """Values with their variable: "size M", "4 speakers", "a length of 6 m" or "high roof"."""
        name = self._spell(variable.name)
        number = number_of(variable.name)
        text = self._listed(values)
        is_list = len(values) > 1
        if keys_of(variable.name)[-1] in _CLASSIFIERS or all(_is_letter(value) for value in values):
            return Noun(f"{name} {text}", number, is_list)
        has_bare_number = any(as_number(value) is not None for value in values)
        # A unit that is glued to its number makes more of a label than of a measure: "4l fuel".
        are_measures = variable.numbers is not None and all(" " in value for value in values)
        if has_bare_number or (are_measures and article_for(variable.name)):
            return self._amount(variable, text, as_number(values[-1]), is_list=is_list)
        return Noun(f"{text} {self._kind(variable)}", number, is_list)

    def _kind(self, variable: Variable) -> str:
        """Its name as a common noun, as in "diesel engine", unless another name is spelled alike."""
        name = self._spell(variable.name)
        namesakes = self._lexicon.variables.by_words.get(keys_of(variable.name), [])
        return uncapitalised(name) if len(namesakes) == 1 else name

    def _listed(self, values: tuple[str, ...]) -> str:
        return listed([self._spell(value) for value in values], "or")

    def _option(self, name: str) -> Noun:
        """A yes/no variable. Where a value has the same name, it is "Comfort option"."""
        if keys_of(name) in self._lexicon.values.by_words:
            return Noun(f"{self._spell(name)} option")
        return Noun(self._spell(name), number_of(name))

    def _stands_alone(self, variable: Variable, value: str) -> bool:
        keys = keys_of(value)
        namesakes = self._lexicon.values.by_words.get(keys, [])
        if len(namesakes) != 1 or self._lexicon.variables.find(keys) or as_measure(value):
            return False
        names_its_variable = not set(keys).isdisjoint(keys_of(variable.name)[-1:])
        if names_its_variable or _is_measured_thing(value):
            return True
        is_abbreviation = value.isalpha() and value.isupper() and len(value) <= _LONGEST_ABBREVIATION
        has_capital = value != value.lower()
        is_adjective = _ADJECTIVES.issuperset(keys) or bool(_is_participle(value))
        return has_capital and not is_abbreviation and not is_adjective

    def _bound(self, bound: Compare) -> Noun | None:
        variable = self._vocabulary[bound.variable]
        limit = with_unit(unambiguously(bound.number), variable.unit)
        is_fewer = bound.sign == "<" and counts_things(variable)
        relation = "fewer than" if is_fewer else WORDS_FOR_SIGN[bound.sign]
        noun = self._amount(variable, f"{relation} {limit}", bound.number, is_list=False)
        return noun._replace(is_one_choice=False) if noun else None

    def _amount(self, variable: Variable, amount: str, last: Decimal | None, *, is_list: bool) -> Noun | None:
        """The noun "4 speakers" or "a range of 450". `last` is the number in which the `amount` ends."""
        if counts_things(variable):
            things = counted(variable, last, self._spell)
            return Noun(f"{amount} {things}", Number.SINGULAR if last == 1 else Number.PLURAL, is_list)
        if article := article_for(variable.name):
            return Noun(f"{article} {self._kind(variable)} of {amount}", is_list=is_list)
        return None


def _is_no_kind(value: str) -> bool:
    """Whether it is a value like "none" or "with lock", which cannot stand before or for its variable."""
    first_word = value.casefold().partition(" ")[0]
    return value.casefold() in _NOT_KINDS or first_word in ("no", "not", "with", "without")


def _is_measured_thing(value: str) -> bool:
    """Whether a word follows a number and its unit, as in "120 hp diesel". That word says what it is."""
    match value.split():
        case [number, unit, thing]:
            return as_number(number) is not None and is_known_unit(unit) and thing.isalpha()
        case _:
            return False


def _is_letter(value: str) -> bool:
    return len(value) == 1 and value.isalpha()
