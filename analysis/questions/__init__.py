"""Questions that are asked of a finished merge, on demand: why, what if, and what is still possible.

`merged` is the merge that they start from. Most take an `advisor`, which keeps its solvers *warm*: loaded
with the rules, and with what they have learnt from earlier questions.

    check          what would this rule do if it were proposed?
    explanation    why does this rule have its status?
    configuration  which values are still possible after these choices, and why not the others?
    defaults       which valid configuration keeps closest to the defaults?
    health         which values are impossible, or the only one left?
    orders         which orders are forbidden, and by which rules?
    gaps           which pairs of values are allowed, but never ordered?
    comparison     do two sets of rules allow the same configurations?
    sums           what do a rule's sums come to?

`impossible_defaults` finds the defaults that can never be taken.

`reasons` narrows the rules that are to blame down to a set with none to spare. `neighbours` gives it a short
list to start from. In both, a *goal* is a list of literals that are wanted to be true together.
"""
