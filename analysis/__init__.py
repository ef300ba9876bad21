"""The logic of Community KB, usable as a library. It knows nothing of Django.

The names exported here are the public ones, and docs/library.md describes them. The modules are not public.

docs/architecture.md says what each package does, and has `counting`, `declarations`, `file_analysis`,
`numerals`, `option_lists`, `option_names`, `orders`, `units`, `validation` and `vocabulary` too. Of the other
modules, `structure` is the feature tree, `names` checks and matches names, `errors` says what is wrong with
an input, and `limits` how large it may be. `caching` bounds caches by their bytes, and `gc_pause` keeps the
cycle collector out of large jobs.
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
