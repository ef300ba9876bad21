"""Gives the rules of a pair list: a sheet with two options in each row, and a word such as `requires`.

`pair_rows.py` has worked out what each row says. From there on a row is treated as a sentence of a rule list
is, so that the person can turn it round or reword it, and a later import respects that.
"""

from collections.abc import Mapping
from dataclasses import replace

from analysis.formats.document import SourceRule
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Interview, Origin
from analysis.formats.sheets.kinds.pair_rows import Pair, columns_under_relations
from analysis.formats.sheets.kinds.rule_list import RuleList
from analysis.formats.sheets.kinds.unread_rows import UnreadRows
from analysis.formats.sheets.layout.listing import ROLES, Listing
from analysis.language.printer import print_rule
from analysis.sentences.meanings import Understood
from analysis.vocabulary import Vocabulary


class PairList(RuleList):
    """The reader of one pair list. `pairs` has its rows that give a rule, by line."""

    RULE_ROLE = "first"

    def __init__(
        self,
        listing: Listing,
        vocabulary: Vocabulary,
        pairs: Mapping[int, Pair],
        unread: UnreadRows,
        interview: Interview,
    ) -> None:
        super().__init__(listing, vocabulary, {}, {}, unread, interview)
        self._pairs = pairs
        self._columns_read += [
            *listing.columns_with(*ROLES[listing.kind]),
            *columns_under_relations(listing),
        ]

    def _rule_in(self, row: Row) -> SourceRule | None:
        pair = self._pairs.get(row.line)
        rule = super()._rule_in(row) if pair else None
        return replace(rule, topic=rule.label or pair.topic) if rule and pair else None

    def _words_in_file(self, row: Row) -> str:
        pair = self._pairs.get(row.line)
        return pair.words if pair else ""

    def _understand(self, text: str, row: Row) -> Understood | None:
        pair = self._pairs[row.line]
        if text != pair.words:
            return super()._understand(text, row)
        return Understood(pair.formula, print_rule(pair.formula, self._vocabulary), sentence=text)

    def _tell_of_reading(self, text: str, row: Row, understood: Understood, origin: Origin) -> None:
        """A row has only one reading, so it needs no warning where there is no preview."""
        if self._interview.is_lenient:
            super()._tell_of_reading(text, row, understood, origin)
