"""The words beside a code in a footnote: the "turf tyres, 18" rims" of "(TF5) turf tyres, 18" rims".

A label is skipped, so it must not swallow a part of the rule. It ends at a word of the grammar, unless the
guide's own description of the thing goes on in the same way. It has no other code, and no word of a model or
of a denial that this description lacks.
"""

import re
from itertools import pairwise

from analysis.language import phrases as say
from analysis.sentences.footnotes.guide import Guide, Keys, OwnWords, keys_of
from analysis.sentences.labels import CATEGORIES, DENYING_PARTS, GENERAL_NOUNS, OTHER_MATTERS, RULE_WORDS

_SIGNS = frozenset("\"'’”″°%")
#: These lead on to another thing, or to more of the same label.
_LINKS = frozenset(", / & - + and or with on in for to of without".split())
#: After these, a label's further words may come in any order.
_LOOSE_LINKS = (",", "/", "&", "-", "and")
#: A label with one of these is about a kind of order, a place or a time.
_CIRCUMSTANCES = frozenset(
    """fleet retail government export state states market markets production early late interim starting
    beginning effective through january february march april june july august september october november
    december""".split()
)
_YEAR = re.compile("20[0-9][0-9]")
#: Such as the "(50.8 cm)" after `20"`.
_MEASURE = re.compile(r"\( [0-9][0-9.,]* ?[a-z]{1,3} \)")
_LONGEST_ASIDE = 6
_LONGEST_NOUN_IN_ED = 4


def is_plain(key: str) -> bool:
    """Whether a token can be part of a label or a name, and means nothing to the grammar."""
    return key in _SIGNS or (key[:1].isalnum() and key not in RULE_WORDS and not key.endswith(("n't", "n’t")))


class Words:
    """The tokens of one sentence. A position is an index of `tokens`."""

    def __init__(self, tokens: list[str], guide: Guide) -> None:
        self.tokens = tokens
        self.keys = keys_of(tokens)
        self.guide = guide

    def key(self, at: int) -> str:
        return self.keys[at] if 0 <= at < len(self.keys) else ""

    def plain_end(self, at: int) -> int:
        """The position after the plain words that begin at `at`."""
        while is_plain(self.key(at)):
            at += 1
        return at

    def label_end(self, at: int, own: OwnWords) -> int:
        """The position after the label that begins at `at`, which may be empty."""
        end = self.plain_end(at)
        while (further := self._further_end(end, own)) > end:
            end = further
        return end

    def _further_end(self, at: int, own: OwnWords) -> int:
        """Where a label ends that goes on over the token at `at`. That is `at` if it cannot."""
        key = self.key(at)
        if key == "(":
            return self._after_aside(at, own)
        end = self.plain_end(at + 1)
        goes_on_as_own = (key, self.key(at + 1)) in own.pairs
        if key not in _LINKS:
            follows_as_own = (self.key(at - 1), key) in own.pairs
            opens_as_own = self.key(at - 1) == ")" and goes_on_as_own
            return end if key.isalpha() and (follows_as_own or opens_as_own) else at
        words = self.keys[at + 1 : end]
        leads_to_code = self.key(end) == "(" and self._after_aside(end, own) == end
        is_as_own = goes_on_as_own and (self.key(at - 1), key) in own.pairs
        if not words:  # A word of the grammar follows, as in "tyres, all season".
            is_verb = self.key(end) in say.INCLUDES or self.key(end) in say.REQUIRES
            return end if is_as_own and self.key(end).isalpha() and not is_verb else at
        if leads_to_code or self._has_code(at + 1, end):
            return at
        if self._is_acronym(at + 1, end) and key == ",":
            return end
        if words[-1] in say.MODELS:
            return at
        if self.guide.named(words) or self.guide.models_with(words):
            return end if is_as_own and own.cover(words) else at
        if own.cover(words):
            return end if key in _LOOSE_LINKS or key in own.stems else at
        # In "Black/Red seats" and "heated and cooled seats", the last word is about both halves.
        shares_last_word = key in ("/", "and", "&") and (own.cover(words[-1:]) or words[-1] in CATEGORIES)
        return end if shares_last_word else at

    def _after_aside(self, at: int, own: OwnWords) -> int:
        """The end of a label that goes on with a measure or with its own words in brackets."""
        aside = self.keys[at : at + _LONGEST_ASIDE]
        if ")" not in aside:
            return at
        aside = aside[: aside.index(")") + 1]
        end = at + len(aside)
        # A word of the grammar, as in "(when fitted)", is harmless only if the description has that aside.
        is_harmless = all(map(is_plain, aside[1:-1])) or own.pairs.issuperset(pairwise(aside[:-1]))
        is_own = own.cover(aside) and is_harmless and not self._has_code(at, end)
        return self.plain_end(end) if is_own or _MEASURE.fullmatch(" ".join(aside)) else at

    def _has_code(self, at: int, end: int) -> bool:
        return any(token in self.guide.codes for token in self.tokens[at:end])

    def _is_acronym(self, at: int, end: int) -> bool:
        """Whether the words are just one such as "LPO", with which the guide marks a kind of option."""
        token = self.tokens[at]
        is_in_names = token.casefold().removesuffix("s") in self.guide.stems
        is_capitals = token.isalpha() and token.isupper()
        return end == at + 1 and is_capitals and is_in_names and not self.guide.models_with(self.keys[at:end])

    def is_harmless(self, at: int, end: int, own: OwnWords) -> bool:
        """Whether these words of a label can be skipped without changing the rule."""
        label = self.keys[at:end]
        if own.cover(label):
            return True
        foreign = [position for position in range(at, end) if not own.cover([self.keys[position]])]
        if any(
            self.tokens[position] in self.guide.codes or is_loaded(self.keys[position])
            for position in foreign
        ):
            return False
        follows_code = self.key(at - 1) == ")"
        ends_in_own_word = not GENERAL_NOUNS.issuperset(self.keys[foreign[-1] + 1 : end])
        if any(map(self._narrows_models, foreign)) and not (follows_code and ends_in_own_word):
            return False
        ends_in_verb = follows_code and foreign[-1] == end - 1 and _is_participle(label[-1])
        return not ends_in_verb and label[-1] not in say.MODELS and not self._ends_in_name(label, own)

    def _narrows_models(self, at: int) -> bool:
        models = self.guide.models_with([self.keys[at]])
        return not self.tokens[at].islower() and 0 < len(models) < len(self.guide.models)

    def _ends_in_name(self, label: Keys, own: OwnWords) -> bool:
        """Whether the label is the name of something else, or ends in one."""
        endings = [label[start:] for start in range(len(label))]
        return any(self.guide.named(ending) and not own.cover(ending) for ending in endings)


def is_loaded(key: str) -> bool:
    """Whether a word denies, hedges or sets a condition, though the grammar does not know it."""
    denies = "-" in key and not DENYING_PARTS.isdisjoint(key.split("-"))
    return denies or key in OTHER_MATTERS or key in _CIRCUMSTANCES or _YEAR.fullmatch(key) is not None


def _is_participle(key: str) -> bool:
    is_in_ed = key.endswith("ed") and not key.endswith("eed") and len(key) > _LONGEST_NOUN_IN_ED
    return key == "standard" or (is_in_ed and "-" not in key)
