"""Which of a file's spellings of a name stand for one and the same thing."""

import unicodedata
from collections.abc import Collection, Iterable

from analysis.formats.sheets.cells.new_values import Mention
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.interview import Kind, Question
from analysis.names import Names, shown

_SAME = "same"
_DIFFERENT = "different"


def variable_names(mentions: Iterable[Mention], known: Collection[str]) -> dict[str, str]:
    """For each text, the variable that it names. A known name keeps its spelling, and else the plainest."""
    first: dict[str, Mention] = {}
    for mention in mentions:
        first.setdefault(mention.text, mention)
    known_names = Names(known)
    names = {text: name for text in first if (name := known_names.find(text))}
    new = sorted((text for text in first if text not in names), key=_oddness)
    twins = SimilarNames(known if new else ())
    for text in new:
        mention = first[text]
        alike = twins.alike(text)
        twin = alike[0] if alike else twins.with_typo(text)
        if (
            twin
            and not _stand_side_by_side(mention, first.get(twin))
            and ask_if_same(mention, twin, likely=bool(alike))
        ):
            names[text] = twin
        else:
            names[text] = text
            twins.add(text)
    return names


def ask_if_same(mention: Mention, twin: str, *, likely: bool) -> bool:
    one = shown(mention.text)
    other = shown(twin)
    choices = [(_SAME, f"Yes, read it as {other}"), (_DIFFERENT, "No, they are two things")]
    text = f"Is {one} the same as {other}?"
    question = Question(f"twin {mention.text}", text, choices, _SAME if likely else _DIFFERENT)
    if likely:
        message = f"{one} is read as {other}. If they are two things, give them names that differ more."
    else:
        message = f"{one} and {other} count as two things. If they are the same, spell them alike."
    return mention.ask(question, message) == _SAME


def _oddness(name: str) -> tuple[bool, bool]:
    has_odd_letters = not unicodedata.is_normalized("NFKC", name) or not name.isprintable()
    return has_odd_letters, not name[-1:].isalnum()


def _stand_side_by_side(one: Mention, other: Mention | None) -> bool:
    """Two columns of a table are two variables, however alike their names."""
    return other is not None and one.listing is other.listing and one.listing.kind is not Kind.OPTION_LIST
