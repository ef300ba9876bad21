"""DIMACS CNF, the format of SAT solvers."""

from analysis.formats.dimacs.reader import read_dimacs
from analysis.formats.dimacs.writer import write_dimacs

__all__ = ["read_dimacs", "write_dimacs"]
