"""Decides which of a file's spellings of a name stand for one and the same variable or attribute.

Names that differ only in case or punctuation are likely the same, and names that differ by a letter likely
are not. Either way the person is asked.
"""

import unicodedata
from collections.abc import Collection, Iterable

from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.interview import Kind, Question
from analysis.names import Names, shown

_SAME = "same"
_DIFFERENT = "different"


def variable_names(mentions: Iterable[Mention], known: Collection[str]) -> dict[str, str]:
    """For each text that is mentioned, the name of its variable: a known name, or the plainest spelling."""
    first_mentions: dict[str, Mention] = {}
    for mention in mentions:
        first_mentions.setdefault(mention.text, mention)
    known_names = Names(known)
    names = {}
    new_texts = []
    for text in first_mentions:
        if known_name := known_names.find(text):
            names[text] = known_name
        else:
            new_texts.append(text)
    if not new_texts:
        return names

    settled_names = SimilarNames(known)
    for text in sorted(new_texts, key=_oddness):
        if same_name := _same_name(first_mentions[text], settled_names, first_mentions):
            names[text] = same_name
        else:
            names[text] = text
            settled_names.add(text)
    return names


def _oddness(name: str) -> tuple[bool, bool]:
    """A key that sorts the plainest spelling first, so that this becomes the variable's name."""
    has_odd_letters = not unicodedata.is_normalized("NFKC", name) or not name.isprintable()
    ends_in_punctuation = not name[-1:].isalnum()
    return has_odd_letters, ends_in_punctuation


def _same_name(mention: Mention, names: SimilarNames, first_mentions: dict[str, Mention]) -> str | None:
    """The name among `names` of which the mention is just another spelling, or `None`. It asks the person."""
    alike = names.alike(mention.text)
    similar_name = alike[0] if alike else names.with_typo(mention.text)
    if not similar_name or _are_headings_of_one_table(mention, first_mentions.get(similar_name)):
        return None
    return similar_name if ask_if_same(mention, similar_name, is_likely=bool(alike)) else None


def _are_headings_of_one_table(mention: Mention, other: Mention | None) -> bool:
    """Whether both are headings of one table. They are then two variables, however alike their names."""
    if other is None:
        return False
    return mention.listing is other.listing and mention.listing.kind is not Kind.OPTION_LIST


def ask_if_same(mention: Mention, similar_name: str, *, is_likely: bool) -> bool:
    """Asks whether a mention means `similar_name`. `is_likely` is the answer until the person gives one."""
    name = shown(mention.text)
    similar = shown(similar_name)
    if is_likely:
        likely = _SAME
        message = f"{name} is read as {similar}. If they are two things, give them names that differ more."
    else:
        likely = _DIFFERENT
        message = f"{name} and {similar} count as two things. If they are the same, spell them alike."
    choices = [(_SAME, f"Yes, read it as {similar}"), (_DIFFERENT, "No, they are two things")]
    question = Question(f"twin {mention.text}", f"Is {name} the same as {similar}?", choices, likely)
    return mention.ask(question, message) == _SAME
