"""Reads and writes the Universal Variability Language: its Boolean level, and linear sums of attributes.

`reader` reads the sections and the tree. It leaves rules to `constraints`, and the sums in them to
`sum_parser`. `writer` and `sum_writer` go the other way, with `amount_helpers` for the amounts that depend
on a choice. `tokens` says how names and strings are spelled.
"""

from analysis.formats.uvl.reader import read_uvl
from analysis.formats.uvl.writer import write_uvl

__all__ = ["read_uvl", "write_uvl"]
