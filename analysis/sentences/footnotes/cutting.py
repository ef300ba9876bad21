"""Cuts a footnote into sentences that each hold by themselves."""

import re

from analysis.names import one_line

_END_OF_SENTENCE = re.compile(r"(?<=[.!])\s+(?=[A-Z(])|(?<=[a-z)]\.)(?=[A-Z][a-z])")
_ENDS_IN_ABBREVIATION = re.compile(
    r"(?:\b(?:approx|incl|excl|no|nos|max|min|vs|ref|pkg|opt|st|e\.g|i\.e|u\.s)|\bcu)\.$", re.IGNORECASE
)
#: What follows these takes something back from the sentence before, or adds another way to meet it.
_GOES_ON = re.compile(
    r"\W*(?:except|unless|however|but|or|otherwise|alternatively|only (?:if|when|applies)|applies)\b"
    r"|.*\b(?:not (?:required|needed|necessary|apply)|waived)\b",
    re.IGNORECASE,
)
_AVAILABLE_ON = re.compile(r"(?:available|optional) on (?!.*\bonly\b).*", re.IGNORECASE)
#: A sentence that opens like this may have all its parts under one condition.
_OPENS_WITH_CONDITION = re.compile(r"(?:if|when|on|in|for|with|without|from|until|after|before)\b|[^;]*:")


def sentences_of(footnote: str) -> list[str]:
    """A sentence such as "Not required on Base." stays with the one before, which is not true without it."""
    sentences: list[str] = []
    for piece in _pieces(one_line(footnote)):
        if sentences and _belong_together(sentences[-1], piece):
            sentences[-1] += f" {piece}"
        else:
            sentences.append(piece)
    return [sentence.removesuffix(";") for sentence in sentences]


def _belong_together(before: str, piece: str) -> bool:
    """In "Available on Sport. Requires B.", it may be just Sport on which B is required."""
    may_be_condition = _AVAILABLE_ON.fullmatch(before) and piece.casefold().startswith("requires")
    return bool(_ENDS_IN_ABBREVIATION.search(before) or _GOES_ON.match(piece) or may_be_condition)


def _pieces(footnote: str) -> list[str]:
    pieces = []
    for sentence in _END_OF_SENTENCE.split(footnote):
        if _OPENS_WITH_CONDITION.match(sentence.casefold()):
            pieces.append(sentence)
        else:
            pieces += re.split(r"(?<=;) ", sentence)
    return [piece for piece in pieces if any(sign.isalnum() for sign in piece)]
