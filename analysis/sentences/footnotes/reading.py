"""What one sentence of a footnote is: a rule, a remark, or unread."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from analysis.language.formulas import Atom, Formula, In, Is, Not, any_of, map_atoms, variables_of
from analysis.sat.meaning import meaning_of
from analysis.sentences.footnotes.guide import Guide, stems_of, tokens_of
from analysis.sentences.footnotes.mentions import Masked, Mention, masked
from analysis.sentences.footnotes.scope import Scope
from analysis.sentences.footnotes.skeletons import PLACEHOLDERS, ROW, readings_about, readings_of
from analysis.sentences.footnotes.weakening import (
    FALSE,
    TRUE,
    UNKNOWN,
    by_polarity,
    folded,
    with_atoms,
    without_unknown,
)
from analysis.sentences.meanings import only_meaning
from analysis.vocabulary import Choice

_STEPS_WITHOUT_CODES = 1500
_LONGEST_SENTENCE = 1000

#: What a sentence does, in words that stay the same when its things change. The first that fits counts.
_RELATIONS = {
    "comes only with": re.compile(r"\b(?:included|required|standard) .*\bonly\b"),
    "replaces": re.compile(r"\b(?:replaces|deletes|removes)\b"),
    "is replaced by": re.compile(r"\b(?:replaced|deleted|removed|upgrade\w*|substituted)\b"),
    "excludes": re.compile(r"\b(?:not|no longer|cannot|never|excludes|incompatible|unavailable)\b"),
    "is included with": re.compile(r"\b(?:included|standard|part of)\b"),
    "includes": re.compile(r"\b(?:includes?|contains|adds)\b"),
    "is required with": re.compile(r"^required\b"),
    "requires": re.compile(""),
}
_INCLUSIONS = ("comes only with", "is included with", "includes")
#: These forbid nothing. Standard equipment is a default, and the grid's marks say where.
_PERMISSION = re.compile(
    r"(?:(?:also available|optional|standard|standard equipment) (?:on|for|with) M"
    r"|(?:also available|optional) with T"
    r"|(?:upgradeable|upgradable|(?:can|may) be upgraded) to T(?: (?:or|,) T)*)"
    r"(?: \.)?"
)
#: In "deletes T when ordered with T", the second thing is a condition, and stays.
_WHAT_IS_REPLACED = re.compile(
    r"\b(?:replaces|deletes|removes)\b.*?(?=\b(?:when|if|unless|with|includes|adds|requires)\b|$)",
    re.IGNORECASE,
)
_AVAILABLE_ON = re.compile(r"available (?:on|for|with) M(?: \.)?")
_RESTRICTS = re.compile(r"(?:also )?(?:requires|needs|only|(?:not available|included) with)\b")


class Outcome(Enum):
    RULE = auto()
    REMARK = auto()
    UNREAD = auto()


@dataclass(frozen=True)
class Reading:
    outcome: Outcome
    #: One of the keys of `_RELATIONS`.
    relation: str
    #: The rule, or else the rules among which the grammar cannot decide. They are not yet confined.
    rules: tuple[Formula, ...] = ()
    #: The codes and words that name nothing in the product.
    unknown: tuple[str, ...] = ()
    #: Each option that the sentence lets give way, with what takes its place.
    replacements: tuple[tuple[Choice, Formula], ...] = ()


def read_sentence(sentence: str, scope: Scope, *, is_alone: bool = True) -> Reading:
    """`is_alone` says that the footnote has no other sentence."""
    if len(sentence) > _LONGEST_SENTENCE:
        return Reading(Outcome.UNREAD, "requires")
    text = masked(sentence, scope.guide)
    relation = next(name for name, pattern in _RELATIONS.items() if pattern.search(text.skeleton))
    unknown = tuple(word for mention in text.mentions for word in mention.unknown)
    remark = Reading(Outcome.REMARK, relation, replacements=_replacements(text, relation, scope))
    if _PERMISSION.fullmatch(text.skeleton) or _says_where_available(text, scope, is_alone=is_alone):
        return remark
    readings = _readings(sentence, text, scope)
    if not readings:
        is_about_product = text.names_something or _restricts_by_known_word(text, scope)
        # Without a reading, unknown words need not be things at all. Unknown codes surely are.
        unknown_codes = tuple(word for word in unknown if word.isalnum() and word.isupper())
        return replace(remark, outcome=Outcome.UNREAD, unknown=unknown_codes) if is_about_product else remark
    rules = _distinct([without_unknown(reading) for reading in readings], scope)
    with_effect = tuple(rule for rule in rules if scope.confined(rule) != TRUE)
    if len(rules) == 1 and with_effect:
        outcome = Outcome.RULE
    elif not with_effect and all(_is_idle(reading, scope) for reading in readings):
        outcome = Outcome.REMARK
    else:
        outcome = Outcome.UNREAD
    return replace(remark, outcome=outcome, rules=with_effect, unknown=unknown)


def read_rewording(words: str, scope: Scope) -> Reading:
    """What a person has typed in a sentence's place. That may also be any rule with a subject of its own."""
    reading = read_sentence(words, scope)
    if reading.outcome is Outcome.RULE:
        return reading
    rule = only_meaning(words, scope.guide.vocabulary)
    return Reading(Outcome.RULE, reading.relation, (rule,)) if rule else reading


def _readings(sentence: str, text: Masked, scope: Scope) -> list[Formula]:
    """Those that are about the footnote's option. Without codes, the whole grammar gets a try as well."""
    subject = Is(*scope.option)
    meanings = dict(zip(PLACEHOLDERS, map(_formula_of, text.mentions), strict=False))
    meanings[ROW] = subject

    def meant(atom: Atom) -> Formula:
        if not isinstance(atom, Is):
            return atom
        return meanings[atom.variable] if atom.value == "yes" else Not(meanings[atom.variable])

    readings = [map_atoms(reading, meant) for reading in readings_of(text.skeleton)]
    if not readings and not text.has_code and "#" not in sentence:
        readings += readings_about(subject, sentence, scope.guide.vocabulary, _STEPS_WITHOUT_CODES)
    return [reading for reading in readings if subject.variable in variables_of(reading)]


def _formula_of(mention: Mention) -> Formula:
    choices = list(dict.fromkeys(mention.choices))
    if mention.variable and len(choices) > 1:
        return In(mention.variable, tuple(choice.value for choice in choices))
    parts: list[Formula] = [Is(*choice) for choice in choices]
    if mention.unknown:
        parts.append(UNKNOWN)
    return any_of(parts)


def _distinct(rules: list[Formula], scope: Scope) -> list[Formula]:
    """One rule for each meaning that they have on the footnote's models."""
    rules = list(dict.fromkeys(rules))
    if len(rules) == 1:
        return rules
    by_meaning: dict[str, Formula] = {}
    for rule in rules:
        by_meaning.setdefault(meaning_of(scope.confined(rule), scope.guide.vocabulary), rule)
    return list(by_meaning.values())


def _is_idle(reading: Formula, scope: Scope) -> bool:
    """Whether it forbids nothing in a product that lacks the unknown things."""
    without_them = with_atoms(reading, lambda atom: FALSE if atom == UNKNOWN else atom)
    return scope.confined(without_them) == TRUE


def _says_where_available(text: Masked, scope: Scope, *, is_alone: bool) -> bool:
    """By itself, "Available on Sport" may mean "only", unless the marks say as much already."""
    if not _AVAILABLE_ON.fullmatch(text.skeleton):
        return False
    named = {choice.value for choice in text.mentions[0].choices}
    return not is_alone or named.issuperset(scope.models)


def _restricts_by_known_word(text: Masked, scope: Scope) -> bool:
    """Whether it is like "Requires leather seats", in a product that has some sort of leather or seats."""
    words = text.skeleton.split()
    for mention in text.mentions:
        words += " ".join(mention.unknown).casefold().split()
    return bool(_RESTRICTS.match(text.skeleton)) and not scope.guide.stems.isdisjoint(stems_of(words))


def _replacements(text: Masked, relation: str, scope: Scope) -> tuple[tuple[Choice, Formula], ...]:
    """It is enough that the sentence names them, read or not, as a replacement only weakens rules."""
    mentions = text.mentions
    if relation == "replaces":
        replaced = _WHAT_IS_REPLACED.search(text.skeleton)
        mentions = text.mentions_in(*replaced.span()) if replaced else []
    options = []
    for mention in mentions:
        options += [choice for choice in mention.choices if choice.variable != scope.guide.model_variable]
    if relation == "replaces":
        return tuple((option, Is(*scope.option)) for option in options)
    if relation == "is replaced by":
        return tuple((scope.option, Is(*option)) for option in options)
    return ()


def replaced_by_description(option: Choice, guide: Guide) -> list[Choice]:
    """What an option's own description says that it takes away: "Roof delete, removes (RF2) roof rails".

    A description gives no rule. But a package that includes those things must not forbid this option.
    """
    replaced = []
    for part in _WHAT_IS_REPLACED.finditer(guide.description_of(option)):
        replaced += [guide.codes[token] for token in tokens_of(part[0]) if token in guide.codes]
    return [choice for choice in replaced if choice != option]


def giving_way(reading: Reading, option: Choice, replacements: Mapping[Choice, Sequence[Formula]]) -> Formula:
    """The reading's rule, in which an included option may give way to what replaces it.

    "Included with Pack" and "Deleted when Roof is ordered" do not forbid Pack with Roof. `option` is the one
    whose footnote it is. In "only available with Pack", nothing can stand in for the Pack.
    """

    def or_replaced(atom: Atom, is_positive: bool) -> Formula:
        if not is_positive or not isinstance(atom, Is):
            return atom
        choice = Choice(atom.variable, atom.value)
        is_included = choice != option if reading.relation == "includes" else choice == option
        return any_of([atom, *replacements.get(choice, ())]) if is_included else atom

    [rule] = reading.rules
    if reading.relation not in _INCLUSIONS or not replacements:
        return rule
    return folded(by_polarity(rule, or_replaced))
