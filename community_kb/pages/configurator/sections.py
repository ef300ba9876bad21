"""Puts the configurator's rows under the headings of their sections."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from analysis.vocabulary import Vocabulary
from community_kb.pages.configurator.rows import Row


@dataclass(frozen=True)
class Block:
    """Rows that stand together. The heading is empty for a tree, and for variables in no section."""

    heading: str
    rows: list[Row]
    is_pick_any: bool = False


def blocks_of(rows: Iterable[Row], vocabulary: Vocabulary) -> list[Block]:
    blocks = []
    for section, section_rows in groupby(rows, lambda row: row.variable.section):
        is_pick_any = bool(section) and vocabulary.is_pick_any(section)
        blocks.append(Block(section, list(section_rows), is_pick_any))
    return blocks
