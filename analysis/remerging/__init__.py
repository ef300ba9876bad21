"""The short way: from a proven merge and a small change, to just what a whole merge would give.

It is a cache of CoreDiag, and has the steps of a whole merge, in modules of the same names. Each step keeps
the proof of its last result, and asks the solver only where the change has broken that proof.
"""


class WholeMergeNeededError(Exception):
    """The short way gives up. Whatever raised this is of no further use."""
