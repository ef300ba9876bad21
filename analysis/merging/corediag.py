"""CoreDiag, tuned. `textbook` has it as printed. Each step here says why it cannot change the core.

The preferred core is what remains when the rules are visited from the lowest rank to the highest,
and each is dropped if the remaining ones imply it. So a rule is judged against all the higher-ranked
rules and the lower-ranked ones that stayed. That set is the paper's B.
"""

from collections.abc import Mapping, Sequence

from analysis.merging.oracle import Oracle
from analysis.sat.solver import Answer

BLOCK = 256


def corediag(rules: Sequence[int], meanings: Mapping[int, str], oracle: Oracle) -> Sequence[int]:
    """Takes the rules from the lowest rank to the highest, and gives those that stay."""
    left = _sweep(_best_wordings(rules, meanings), oracle)
    oracle.tally.advance(len(rules) - len(left))
    core: list[int] = []
    for start in range(0, len(left), BLOCK):
        block, higher = left[start : start + BLOCK], left[start + BLOCK :]
        # Throughout a block, this part of B is fixed. As hard clauses it costs each check nothing.
        core += _cored(oracle.given([*core, *higher]), [], True, block)
    return core


def _best_wordings(rules: Sequence[int], meanings: Mapping[int, str]) -> list[int]:
    """A rule with the same meaning as a higher-ranked one is implied by it, and that one is in its B."""
    best = {meanings[rule]: rule for rule in rules}
    return [rule for rule in rules if best[meanings[rule]] == rule]


def _sweep(rules: Sequence[int], oracle: Oracle) -> list[int]:
    """Drops what the higher-ranked rules plainly imply.

    They are all in the rule's B, so it would go anyway. They are in every lower rule's B too, so no
    lower rule misses it.
    """
    higher = oracle.given([])
    left = []
    for rule in reversed(rules):
        if not higher.plainly_implies(rule):
            higher.learn(rule)
            left.append(rule)
    return left[::-1]


def _cored(oracle: Oracle, b: Sequence[int], check: bool, c: Sequence[int]) -> Sequence[int]:
    """The paper's `cored`. B and C together always imply every rule, so only C needs negating."""
    implied = oracle.implies(b, c) if check else Answer.NO
    if implied is Answer.YES:
        return oracle.drop(c)
    if len(c) == 1:
        return oracle.keep(c[0], implied)
    k = (len(c) + 1) // 2
    c1, c2 = c[:k], c[k:]
    d1 = _cored(oracle, [*b, *c2], True, c1)
    d2 = _cored(oracle, [*b, *d1], bool(d1) or implied is Answer.UNKNOWN, c2)
    return [*d1, *d2]
