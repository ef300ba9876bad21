"""The words beside a code, which describe it and need not be its name: "(WP1) cold weather package".

A label is skipped, so the danger is that it swallows words that belong to the rule. Four checks stop that:

- It has no word that could change the rule, such as "unless", "or" and "removed", unless the thing's own name
  has that word at the same place.
- It does not end in another thing's name. "(5V7) Black ground effects" is a label even if there is a paint
  called Black, but "(WP1) package Sport models" is none.
- It goes on after a comma or a slash only with words that are like no other name. Otherwise those words could
  be the next item of a list.
- If it has the thing's whole name, it has no word of another name. That word would be a condition, as in
  "5-berth Tourer (M30)".
"""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from analysis.language import phrases as say
from analysis.language.words import Word, keys_of
from analysis.names import as_number
from analysis.sentences.lexicon import Lexicon, forms_of
from analysis.sentences.parsing import Parser
from analysis.vocabulary import Choice, Vocabulary

_MOST_WORDS = 40
#: Before a code, unknown words are more likely to be a verb or a remark than after it.
_MOST_UNKNOWN_WORDS_BEFORE = 4
_SHORTEST_WITH_TYPO = 5
#: "Red", "bed" and "shed" are no participles.
_LONGEST_NOUN_IN_ED = 4

#: Capitals and digits, with at least one of each, as in Z51 and 5V7.
looks_like_a_code = re.compile(r"(?=.*[A-Z])(?=.*[0-9])[A-Z0-9]{2,8}").fullmatch

_BREAKS = (",", "/")
#: The signs that a label can have, as in `18" rims`.
_SIGNS = frozenset("\"'’”″°%®™")
#: These say what kind of thing a name is, and nothing more.
GENERAL_NOUNS = frozenset([*say.MODELS, *say.OPTION, "options", "packages", "pack", "packs", "equipment"])
#: A guide puts these beside a code whatever its variable is called: "exterior colour (P10) White".
CATEGORIES = frozenset(
    "exterior interior interiors color colors colour colours paint trim engine wheels".split()
)
#: The grammar has these words too, but they are harmless in a label.
_DESCRIBING_WORDS = GENERAL_NOUNS.union(say.SMALL_NUMBERS, "standard set total unit max lower w n".split())
#: The words that could change a rule: those of the grammar, and others that deny, restrict or hedge.
RULE_WORDS = (say.WORDS - _DESCRIBING_WORDS).union(
    """after although aside barring because before besides beyond could deleting deletion despite did
    during else excepting excluding free had however including instead lacking less might missing most
    non often omit omits omitted once optional outside perhaps prefer preferred provided providing
    rather recommend recommended recommends removal removing replace replaced replaces replacing save
    seldom since some sometimes suggested though till via was were whereas which while within would
    yet""".split()
)
#: These make a label about something else than its code, unless the code's own name has them.
OTHER_MATTERS = frozenset(
    """absence ban maybe gone
    cancellation cancelling credit deactivating declining deselecting discount dropping mounts omission
    omitting prep preparation provision provisions skipping wiring""".split()
)
#: These turn a word with a hyphen into its opposite, as in "non-heated" and "rack-delete".
DENYING_PARTS = frozenset("non no not without less free delete deleted only".split())


class OwnNames(NamedTuple):
    """The names of the things that some codes stand for, with those codes and the things' variables."""

    #: The words of all names, each also as a singular and as a plural.
    words: frozenset[str]
    #: Every three words in a row of a name.
    triples: frozenset[tuple[str, ...]]
    #: The words of each thing's own name, without those of its variable and its code.
    whole_names: tuple[tuple[str, ...], ...]

    @classmethod
    def of(cls, choices: Sequence[Choice], vocabulary: Vocabulary) -> "OwnNames":
        words: set[str] = set()
        triples: set[tuple[str, ...]] = set()
        whole_names = []
        for variable_name, value in choices:
            variable = vocabulary[variable_name]
            value_name = "" if variable.yes else value
            whole_names.append(keys_of(value_name or variable.name))
            for name in (variable.name, value_name, variable.codes.get(value, "")):
                keys = keys_of(name)
                words.update(*map(forms_of, keys))
                bounded = ("", *keys, "")
                triples.update(zip(bounded, bounded[1:], bounded[2:], strict=False))
        return cls(frozenset(words), frozenset(triples), tuple(whole_names))


def label_ends(parser: Parser, at: int, own: OwnNames) -> Iterator[int]:
    """The position after each label of one or more words that begins at `at`."""
    piece_start = at  # A piece is what stands between two commas or slashes.
    position = at
    while position < min(at + _MOST_WORDS, parser.word_count):
        if parser.words[position].key in _BREAKS:
            if position == piece_start > at or _ends_in_another_name(parser, piece_start, position, own):
                return
            position += 1
            piece_start = position
            continue
        end = _end_of_word(parser, position)
        if not _is_harmless(parser, position, end, own):
            return
        if piece_start > at and _is_like_another_name(parser, position, end, own):
            return
        ends_in_verb = _may_be_a_verb(parser, position, end, own)
        if not ends_in_verb and not _ends_in_another_name(parser, piece_start, end, own):
            yield end
        position = end


def is_label_before(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether the words from `at` to `end` can be the label of the codes that follow them."""
    if end not in label_ends(parser, at, own):
        return False
    unknown = [word.key for word in parser.words[at:end] if word.key not in own.words]
    if len(unknown) > _MOST_UNKNOWN_WORDS_BEFORE or any(key in _BREAKS for key in unknown):
        return False
    # In "Luxury sunroof (SR1)", Luxury is a condition of its own.
    return not any(_ends_in_another_name(parser, at, last, own) for last in range(at + 1, end))


def may_say_more(parser: Parser, before: Sequence[Word], after: Sequence[Word], own: OwnNames) -> bool:
    """Whether the words before and after a code may also be a condition. See the last of the checks."""
    keys_before = [word.key for word in before]
    # What follows a comma has been checked more strictly already.
    keys_after = list(takewhile(lambda key: key != ",", [word.key for word in after]))
    if _has_whole_name(keys_before, own) and _foreign(keys_before, own):  # "Norwegian Tourer (M30)".
        return True
    keys = keys_before + keys_after
    foreign = _foreign(keys, own)
    if foreign and keys[-1] in say.MODELS:  # "(L3B) Regular Cab models".
        return True
    return _has_whole_name(keys, own) and any(_is_like_a_known_word(key, parser.lexicon) for key in foreign)


def _has_whole_name(keys: Sequence[str], own: OwnNames) -> bool:
    return any(set(name).issubset(keys) for name in own.whole_names)


def _foreign(keys: Sequence[str], own: OwnNames) -> list[str]:
    """The words of letters that neither belong to the thing nor just say what kind of thing it is."""
    expected = own.words | GENERAL_NOUNS | CATEGORIES
    return [key for key in keys if key.isalpha() and key not in expected]


def has_only_own_words(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    return all(word.key in own.words or word.key in GENERAL_NOUNS for word in parser.words[at:end])


def is_another_name(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether the words from `at` to `end` are the whole name or the code of something else."""
    keys = tuple([word.key for word in parser.words[at:end]])
    if own.words.issuperset(keys) or not parser.is_word_break(at) or not parser.is_word_break(end):
        return False
    lexicon = parser.lexicon
    values = [entry for entry in lexicon.values.find(keys) if as_number(entry.name) is None]
    variables = [entry for entry in lexicon.variables.find(keys) if parser.vocabulary[entry.meaning].yes]
    is_code = parser.typed(at, end) in lexicon.codes.by_spelling
    return bool(values or variables or is_code)


def _ends_in_another_name(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether another thing's name ends the words, or stands before a last word such as "models"."""
    if any(is_another_name(parser, start, end, own) for start in range(at, end)):
        return True
    ends_in_general_noun = end > at and parser.words[end - 1].key in GENERAL_NOUNS
    return ends_in_general_noun and _ends_in_another_name(parser, at, end - 1, own)


def _may_be_a_verb(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether a word says what becomes of the thing, as in "(RR7) rack declined" or "… rack standard on"."""
    key = parser.words[at].key
    if end > at + 1 or key in own.words:
        return False
    is_participle = key.endswith("ed") and not key.endswith("eed") and len(key) > _LONGEST_NOUN_IN_ED
    return is_participle or key == "standard"


def _end_of_word(parser: Parser, at: int) -> int:
    """The position after a word and all that is glued to it, as in `dealer-fitted`."""
    end = at + 1
    while not parser.is_word_break(end):
        end += 1
    return end


def _is_harmless(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether one word, which may have hyphens, can be skipped without changing the rule."""
    keys = [word.key for word in parser.words[at:end]]
    if len(keys) > 1:
        return own.words.issuperset(keys) or DENYING_PARTS.isdisjoint(keys)
    [key] = keys
    if key in RULE_WORDS:
        return _stands_as_in_name(parser, at, own)
    is_adverb = key.endswith("ly")  # Such as "rarely".
    is_plain = key.replace(".", "").isalnum() and not is_adverb and key not in OTHER_MATTERS
    return is_plain or key in _SIGNS or (key.isalnum() and key in own.words)


def _stands_as_in_name(parser: Parser, at: int, own: OwnNames) -> bool:
    """Whether a word has the same neighbours as in an own name. At the name's ends, one neighbour will do."""
    before, key, after = (word.key for word in (parser.words[at - 1], parser.words[at], parser.words[at + 1]))
    places = [(before, key, after), ("", key, after), (before, key, ""), ("", key, "")]
    return not own.triples.isdisjoint(places)


def _is_like_another_name(parser: Parser, at: int, end: int, own: OwnNames) -> bool:
    """Whether one word, which may have hyphens, is like a code or a word of another name."""
    keys = [word.key for word in parser.words[at:end]]
    if own.words.issuperset(keys):
        return False
    if looks_like_a_code(parser.typed(at, end)):
        return True
    return all(_is_like_a_known_word(key, parser.lexicon) for key in keys)


def _is_like_a_known_word(key: str, lexicon: Lexicon) -> bool:
    """Whether a name has the word, or would have it but for a typing error."""
    if not lexicon.words.isdisjoint(forms_of(key)):
        return True
    if len(key) < _SHORTEST_WITH_TYPO:
        return False
    return process.extractOne(key, lexicon.words, scorer=OSA.distance, score_cutoff=1) is not None
