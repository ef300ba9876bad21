"""The short way: after a small change, works out what a whole merge would give, without running one.

It starts from a *proven* whole merge, which is one in which the solver never ran out of time. Each step keeps
a proof of its last result, and asks the solver only where the change has broken that proof. Where a step
cannot be sure, it gives up. Read `analysis.merging` first: the steps here are named after the steps there.

- `remerger` is the way in. It runs the three steps below, and puts their results together as verdicts.
- `lineup` ranks the changed rules again, and says which rules have arrived, departed or moved.
- `admission` decides which of the rules are admitted, and which are set aside.
- `pruning` brings the core up to date.
- `reasons` remembers which rules explain each verdict. Admission and pruning use that to spare checks.
"""


class WholeMergeNeededError(Exception):
    """The short way gives up. The `Remerger` is left half changed, and must not be used again."""
