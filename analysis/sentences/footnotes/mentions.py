"""Finds the things that a sentence of a footnote names, and leaves a skeleton of the other words."""

import re
from dataclasses import dataclass
from itertools import permutations

from analysis.language import phrases as say
from analysis.sentences.footnotes.guide import Guide, Keys, OwnWords, tokens_of
from analysis.sentences.footnotes.labels import Words, is_loaded, is_plain
from analysis.sentences.labels import GENERAL_NOUNS, looks_like_a_code
from analysis.vocabulary import Choice

#: In a skeleton, these stand for some models and for any other thing. All its other words are in lower case.
MODELS = "M"
THING = "T"

_MENTION = re.compile(rf"\b[{MODELS}{THING}]\b")
_CODE_IN_BRACKETS = re.compile(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9-]{1,11}")
_BETWEEN_CODES = (",", "/", "or")
_LIST_LINKS = (",", "/", "or", "and", "&")
_ARTICLES = ("a", "an", "the", "any")
_AFTER_MODELS = frozenset([*say.MODELS, "trim", "trims", "level", "levels", "series"])


@dataclass(frozen=True)
class Mention:
    """Some things, of which any one is meant."""

    choices: tuple[Choice, ...] = ()
    #: The codes or the words of those that the product does not have.
    unknown: tuple[str, ...] = ()
    #: The words by which each of some models was named.
    terms: tuple[Keys, ...] = ()

    @property
    def variable(self) -> str | None:
        """The variable of all its things, if they have the same."""
        variables = {choice.variable for choice in self.choices}
        return variables.pop() if len(variables) == 1 and not self.unknown else None


@dataclass(frozen=True)
class Masked:
    #: The sentence with `MODELS` or `THING` for each mention, and a space between any two tokens.
    skeleton: str
    mentions: list[Mention]
    has_code: bool
    #: Whether it has a code, a whole name or a model of the product, even outside the mentions.
    names_something: bool

    def mentions_in(self, start: int, end: int) -> list[Mention]:
        """Those that stand in this part of the skeleton."""
        first = len(_MENTION.findall(self.skeleton, 0, start))
        return self.mentions[first : len(_MENTION.findall(self.skeleton, 0, end))]


def masked(sentence: str, guide: Guide) -> Masked:
    scanner = _Scanner(tokens_of(sentence), guide)
    parts = _with_lists_joined(scanner.parts(), guide)
    skeleton = []
    for part in parts:
        if isinstance(part, str):
            skeleton.append(part)
        else:
            skeleton.append(MODELS if part.variable == guide.model_variable else THING)
    mentions = [part for part in parts if isinstance(part, Mention)]
    has_code = any(token in guide.codes for token in scanner.tokens)
    names_something = has_code or any(mention.choices for mention in mentions) or scanner.has_name()
    return Masked(" ".join(skeleton), mentions, has_code, names_something)


class _Scanner(Words):
    def parts(self) -> list[str | Mention]:
        parts: list[str | Mention] = []
        at = 0
        while at < len(self.keys):
            found = self._bracketed(at) or self._named(at) or self._bare_code(at) or self._unknown(at)
            if found:
                mention, end = found
                parts.append(mention)
            else:
                end = max(self.plain_end(at), at + 1)
                parts += self.keys[at:end]
            at = end
        return parts

    def has_name(self) -> bool:
        for at, token in enumerate(self.tokens):
            is_capitalised = at > 0 and not token.islower() and is_plain(self.keys[at])
            if is_capitalised and self.guide.models_with([self.keys[at]]):
                return True
            if self.guide.longest_name(self.keys, at) > at and not token.isdigit():
                return True
        return False

    def _bracketed(self, at: int) -> tuple[Mention, int] | None:
        """Codes in brackets, with a label before them, after them, or both."""
        opening = self.plain_end(at)
        codes = self._codes_in_bracket(opening)
        # At the start, unknown words are more likely to be a verb than a label.
        if not codes or opening > at == 0:
            return None
        mention = self._mention_of(codes)
        after_bracket = self.keys.index(")", opening) + 1
        own = self._own_words(mention)
        end = self.label_end(after_bracket, own)
        if not self.is_harmless(at, opening, own) or not self.is_harmless(after_bracket, end, own):
            return None
        return mention, end

    def _codes_in_bracket(self, at: int) -> list[str]:
        if self.key(at) != "(" or ")" not in self.keys[at:]:
            return []
        inside = self.tokens[at + 1 : self.keys.index(")", at)]
        codes = [token for token in inside if token.casefold() not in _BETWEEN_CODES]
        are_separated = len(inside) >= 2 * len(codes) - 1
        return codes if are_separated and all(map(self._may_be_a_code, codes)) else []

    def _may_be_a_code(self, token: str) -> bool:
        if token.isdigit():
            return len(token) in self.guide.code_lengths
        return token in self.guide.codes or _CODE_IN_BRACKETS.fullmatch(token) is not None

    def _mention_of(self, codes: list[str]) -> Mention:
        choices: list[Choice] = []
        unknown = []
        for code in codes:
            if code in self.guide.codes:
                choices.append(self.guide.codes[code])
            elif named := self._meaning_of((code.casefold(),)):
                choices += named.choices
            else:
                unknown.append(code)
        return Mention(tuple(choices), tuple(unknown))

    def _own_words(self, mention: Mention) -> OwnWords:
        """The description of an unknown code is not known, so any word of the guide may be part of it."""
        if mention.choices:
            return self.guide.own_words(mention.choices)
        return OwnWords(self.guide.stems, set())

    def _named(self, at: int) -> tuple[Mention, int] | None:
        """A whole name, or words of some models' headings. No other plain word may follow."""
        end = self.plain_end(self.guide.longest_name(self.keys, at))
        mention = self._meaning_of(self.keys[at:end]) if end > at else None
        return (mention, end) if mention else None

    def _meaning_of(self, keys: Keys) -> Mention | None:
        named = self.guide.named(keys)
        if not named and keys[-1] in GENERAL_NOUNS and keys[-1] not in _AFTER_MODELS:
            named = self.guide.named(keys[:-1])
        if len(named) == 1:
            return Mention(tuple(named))
        term = keys
        while term and term[-1] in _AFTER_MODELS:
            term = term[:-1]
        if named or not term:
            return None
        whole = [
            choice.value for choice in self.guide.named(term) if choice.variable == self.guide.model_variable
        ]
        models = set(whole) or self.guide.models_with(term)
        choices = [Choice(self.guide.model_variable, model) for model in self.guide.models if model in models]
        return Mention(tuple(choices), terms=(term,)) if choices else None

    def _bare_code(self, at: int) -> tuple[Mention, int] | None:
        """A code without brackets. Only the thing's own words can stand beside it."""
        for position in range(at, max(self.plain_end(at), at + 1)):
            if self.tokens[position] in self.guide.codes:
                mention = self._mention_of([self.tokens[position]])
                own = self._own_words(mention)
                end = self.label_end(position + 1, own)
                return (mention, end) if own.cover(self.keys[at:end]) else None
        token = self.tokens[at]
        is_like_the_others = token.isupper() and token.isalnum() and len(token) in self.guide.code_lengths
        is_alone = self.plain_end(at) == at + 1
        if is_alone and (is_like_the_others or looks_like_a_code(token)):
            return Mention(unknown=(token,)), at + 1
        return None

    def _unknown(self, at: int) -> tuple[Mention, int] | None:
        """Words that name nothing known, but stand in a list: "(TF5) turf tyres or snow chains"."""
        end = self.plain_end(at)
        before = self.key(at - 2 if self.key(at - 1) in _ARTICLES else at - 1)
        is_listed = before in ("or", "and") or self.key(end) in ("or", "and", ",")
        words = self.keys[at:end]
        may_be_no_thing = before in ("", "in", "for", "to") or words[:1] == ("standard",)
        if not words or not is_listed or may_be_no_thing or any(map(is_loaded, words)):
            return None
        if any(token in self.guide.codes for token in self.tokens[at:end]):
            return None
        return Mention(unknown=(" ".join(self.tokens[at:end]),)), end


def _with_lists_joined(parts: list[str | Mention], guide: Guide) -> list[str | Mention]:
    """Makes one mention of a list of one variable's values. There "and" means "or": "on Base and Sport"."""
    joined: list[str | Mention] = []
    for part in parts:
        start = len(joined)
        while start and joined[start - 1] in _LIST_LINKS:
            start -= 1
        before = joined[start - 1] if 0 < start < len(joined) else None
        if isinstance(part, Mention) and isinstance(before, Mention) and _are_alike(before, part):
            both = Mention(before.choices + part.choices, terms=before.terms + part.terms)
            joined[start - 1 :] = ["?" if _may_share_a_word(both.terms, guide) else both]
        else:
            joined.append(part)
    return joined


def _are_alike(first: Mention, second: Mention) -> bool:
    return first.variable is not None and first.variable == second.variable


def _may_share_a_word(terms: tuple[Keys, ...], guide: Guide) -> bool:
    """In "T40 or T60 Cab", the "Cab" may be about the T40 too."""
    for term, other in permutations(terms, 2):
        models = guide.models_with(term)
        for word in other if len(other) > len(term) else ():
            if set() < models & guide.models_with([word]) < models:
                return True
    return False
