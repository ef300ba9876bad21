"""Reads and writes the Universal Variability Language: its Boolean level, and linear sums of attributes."""

from analysis.formats.uvl.reader import read_uvl
from analysis.formats.uvl.writer import write_uvl

__all__ = ["read_uvl", "write_uvl"]
