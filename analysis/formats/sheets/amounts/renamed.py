"""Lets a file's rules name an attribute by this year's heading, though it is stored under another name."""

import re
from collections.abc import Mapping

from analysis.language.tokens import spell


def with_stored_names(rule: str, renamed_attributes: Mapping[str, str]) -> str:
    """The rule or sentence with `"List price"` for `List price 2027`, in quotes or not."""
    for heading in sorted(renamed_attributes, key=len, reverse=True):
        name = re.escape(heading)
        pattern = re.compile(rf"[\"“]{name}[\"”]|(?<![\w\"“]){name}(?![\w\"”])", re.IGNORECASE)
        rule = spell(renamed_attributes[heading]).join(pattern.split(rule))
    return rule
