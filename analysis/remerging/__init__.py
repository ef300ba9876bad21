"""The short way: from a proven merge and a small change, to just what a whole merge would give.

It has the steps of a whole merge, in modules of the same names: `lineup`, `admission` and `pruning`. Each
step keeps the proof of its last result, and asks the solver only where the change has broken that proof.
`remerger` runs the steps, and `reasons` keeps the reasons for verdicts, which are part of the proofs.
"""


class WholeMergeNeededError(Exception):
    """The short way gives up. The `Remerger` is left half changed, and must not be used again."""
