"""The rows that people and programs put under a list: totals and remarks."""

import re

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
_LONGEST = 100


def is_total(cell: str) -> bool:
    return bool(_IS_TOTAL.fullmatch(cell[:_LONGEST]))


def mentions_total(cell: str) -> bool:
    """As in `Total March` and `City Total`. That could be a name too, such as `Total weight`."""
    return bool(_MENTIONS_TOTAL.fullmatch(cell[:_LONGEST]))


def is_remark(cell: str) -> bool:
    """Whether it begins as footers and footnotes do."""
    return bool(_IS_REMARK.match(cell))
