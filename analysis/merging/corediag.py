"""CoreDiag, tuned. `textbook` has it as printed. Each step here says why it cannot change the core.

The preferred core is what remains when the rules are visited from the lowest rank to the highest,
and each is dropped if the remaining ones imply it. So a rule is judged against all the higher-ranked
rules and the lower-ranked ones that stayed. That set is the paper's B.
"""

from collections.abc import Sequence

from analysis.merging.block import Block
from analysis.merging.oracle import Oracle
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer

#: A larger block needs fewer fresh solvers, and gives each check more to assume.
BLOCK = 512
#: A group holds one rule for every so many that were dropped in a row.
RUN_PER_RULE = 4
#: With fewer inputs than this, a search is about as quick as a repair.
REPAIR_FROM = 4000


def corediag(rules: Sequence[int], oracle: Oracle) -> Sequence[int]:
    """Takes the rules from the lowest rank to the highest, and gives those that stay."""
    left = _sweep(rules, oracle)
    oracle.log.advance(len(rules) - len(left))
    return _in_blocks(oracle, _repair_for(left, oracle), left)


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


def _repair_for(rules: Sequence[int], oracle: Oracle) -> Repair | None:
    """Finds most witnesses without a search. A witness obeys all of a rule's B, so the rule would stay."""
    if oracle.solver.circuit.inputs < REPAIR_FROM:
        return None
    return Repair(oracle.solver, map(oracle.rules.__getitem__, rules))


def _in_blocks(oracle: Oracle, repair: Repair | None, c: Sequence[int]) -> list[int]:
    """The top of the paper's recursion, with B as hard clauses, which cost a check nothing.

    It leaves out the checks. One that succeeds only says at once what the checks below it would say.
    """
    if len(c) <= BLOCK:
        return _in_groups(Block(oracle.given([]), repair, c))
    k = (len(c) + 1) // 2
    c1, c2 = c[:k], c[k:]
    d1 = _in_blocks(oracle.given(c2), repair, c1)
    d2 = _in_blocks(oracle.given(d1), repair, c2)
    return d1 + d2


def _in_groups(block: Block) -> list[int]:
    """Halving pays only where redundancy is high, so a group grows with the run of rules just dropped.

    The recursion gives the same core wherever it splits C.
    """
    core: list[int] = []
    start = run = 0
    while start < len(block):
        group = range(start, min(start + max(run // RUN_PER_RULE, 1), len(block)))
        kept = _cored(block, True, group)
        core += kept
        start, run = group.stop, 0 if kept else run + len(group)
    return core


def _cored(block: Block, check: bool, c: range) -> Sequence[int]:
    """The paper's `cored`. B and C together always imply every rule, so only C needs negating."""
    implied = block.rest_implies(c) if check else Answer.NO
    if implied is Answer.YES:
        return block.drop(c)
    if len(c) == 1:
        return block.keep(c[0], implied)
    k = (len(c) + 1) // 2
    d1 = _cored(block, True, c[:k])
    d2 = _cored(block, bool(d1) or implied is Answer.UNKNOWN, c[k:])
    return [*d1, *d2]
