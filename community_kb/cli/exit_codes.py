"""What the commands exit with."""

import os

SUCCESS = 0
#: `analyze --check` found a rule to mend, or `validate` an order that is not possible.
CHECK_FAILED = 1
BAD_INPUT = 2
#: Python itself would exit with 1 after an uncaught exception, which would pass for a failed check.
FAULT_IN_PROGRAM = os.EX_SOFTWARE
# A shell reports a program that a signal has ended as 128 plus the signal's number.
INTERRUPTED = 130
BROKEN_PIPE = 141
