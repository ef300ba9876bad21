"""The logic of Community KB, usable as a library. It knows nothing of Django.

The names exported here are the public ones, and docs/library.md describes them. The modules are not.
"""

from analysis.errors import InputError, Problem
from analysis.file_analysis import Analysis, analyze
from analysis.formats import Document, read_document, write_document
from analysis.merging.merge import Algorithm
from analysis.merging.results import Status
from analysis.orders import OrderStatus
from analysis.sat.solver import Budget
from analysis.validation import Validation, validate

__all__ = [
    "Algorithm",
    "Analysis",
    "Budget",
    "Document",
    "InputError",
    "OrderStatus",
    "Problem",
    "Status",
    "Validation",
    "analyze",
    "read_document",
    "validate",
    "write_document",
]
