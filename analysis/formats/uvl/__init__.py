"""The Universal Variability Language, at its Boolean level."""

from analysis.formats.uvl.reader import read_uvl
from analysis.formats.uvl.writer import write_uvl

__all__ = ["read_uvl", "write_uvl"]
