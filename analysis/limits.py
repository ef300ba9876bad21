"""The largest inputs that are accepted."""

import sys

FILE_BYTES = 50 * 1024 * 1024
RULES = 200_000
VARIABLES = 50_000
VALUES_PER_VARIABLE = 10_000
VALUES = 1_000_000
NESTING = 200
TYPED_RULE_CHARACTERS = 20_000

# Formulas are walked recursively. One bracket can hold five operators, each costing a few frames.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 25 * NESTING))
