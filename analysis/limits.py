"""The largest inputs that are accepted."""

import sys

FILE_BYTES = 50 * 1024 * 1024
RULES = 200_000
RULES_OF_A_CONTRIBUTOR = 2_000
VARIABLES = 50_000
VALUES_PER_VARIABLE = 10_000
#: The values of all variables together.
VALUES = 1_000_000
ORDERS = 250_000
#: The depth of a rule's brackets, and of a feature tree.
NESTING = 200
#: The terms on both sides of one comparison of sums.
TERMS = 1_000
#: The digits of each number in a sum, and of each amount that it adds up.
DIGITS = 18
SENTENCE_WORDS = 600
TYPED_RULE_CHARACTERS = 20_000

# A file of a legal size can still ask for more memory than a machine has. These keep it under 2 GB.
LINES = 2_000_000
XML_ELEMENTS = 3_000_000
SHEET_ROWS = 1_048_576
CELLS = 10_000_000
RULE_CHARACTERS = 100_000_000

# Formulas are walked recursively. One bracket can hold five operators, each costing a few frames.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 25 * NESTING))
