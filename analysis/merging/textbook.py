"""The two algorithms of Felfernig, Zehentner and Blazek, as printed, with no shortcuts.

"CoreDiag: Eliminating Redundancy in Constraint Sets" (2011). Both take the rules from the lowest
rank to the highest, and give those that stay. The paper returns the others, the redundant ones.

The letters are the paper's: C has the rules that are being judged, B those that are taken as true meanwhile,
and D those of C that stay.
"""

from collections.abc import Sequence

from analysis.merging.oracle import Oracle
from analysis.sat.solver import Answer


def corediag(rules: Sequence[int], oracle: Oracle) -> Sequence[int]:
    """QuickXplain against the negation of the whole set."""

    def cored(b: Sequence[int], check: bool, c: Sequence[int]) -> Sequence[int]:
        # B always contains the negation of all the rules too, so it is inconsistent when it implies them.
        inconsistent = oracle.implies(b, rules) if check else Answer.NO
        if inconsistent is Answer.YES:
            return oracle.drop(c)
        if len(c) == 1:
            return oracle.keep(c[0], inconsistent)
        k = (len(c) + 1) // 2
        c1 = c[:k]
        c2 = c[k:]
        d1 = cored([*b, *c2], True, c1)
        # With D1 empty, B is as it was. Its check is spared, unless it gave no answer.
        d2 = cored([*b, *d1], bool(d1) or inconsistent is Answer.UNKNOWN, c2)
        return [*d1, *d2]

    return cored([], True, rules) if rules else []


def sequential(rules: Sequence[int], oracle: Oracle) -> Sequence[int]:
    """Visits each rule once, and drops it if the remaining ones imply it."""
    kept: list[int] = []
    for position, rule in enumerate(rules):
        implied = oracle.implies([*kept, *rules[position + 1 :]], [rule])
        if implied is Answer.YES:
            oracle.drop([rule])
        else:
            kept += oracle.keep(rule, implied)
    return kept
