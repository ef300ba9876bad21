"""Recognizes the rows that people and programs put under a list: totals and remarks."""

import re

FOOTER_IS_LEFT_OUT = "This row is a total or a remark, and is left out."

_TOTAL = r"(?:grand |sub[ -]?)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt(?:ergebnis)?|合計|小計"
_IS_TOTAL = re.compile(rf"(?:{_TOTAL}) ?:?", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"(?:{_TOTAL}|average)\b.*|(?:count|anzahl):?|.* (?:{_TOTAL}):?", re.IGNORECASE)
_IS_REMARK = re.compile(
    r"(?:exported|generated|printed|created|(?:last )?updated)(?: (?:on|at|by|from|with)\b| ?:| \d|$)"
    r"|(?:as of|valid from|confidential|end of (?:report|list|file|export)|all prices|subject to"
    r"|prices (?:are|in|incl\w*|excl\w*|valid)|page \d+|\d+ (?:rows|records|orders))\b"
    r"|(?:source|notes?|stand) ?:|©|\*+ ?\w",
    re.IGNORECASE,
)
_LONGEST_TOTAL = 100


def is_total(cell: str) -> bool:
    """Whether a cell is nothing but a word for a total, such as `Subtotal:`."""
    return bool(_IS_TOTAL.fullmatch(cell[:_LONGEST_TOTAL]))


def mentions_total(cell: str) -> bool:
    """Whether a cell begins or ends like a total, as `Total March` does. So may a name: `Total weight`."""
    return bool(_MENTIONS_TOTAL.fullmatch(cell[:_LONGEST_TOTAL]))


def is_remark(cell: str) -> bool:
    """Whether a cell begins as footers and footnotes do, such as `Exported on 3 March`."""
    return bool(_IS_REMARK.match(cell))
