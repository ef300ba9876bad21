"""The Universal Variability Language, at its Boolean level."""

from analysis.formats.uvl.reader import read_uvl

__all__ = ["read_uvl"]
