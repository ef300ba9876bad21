"""A merge gives every rule a status. docs/merging.md tells the story, and `merge` runs these steps:

1. Rank. `ranking` counts the votes, `replacing` settles corrections, and `lineup` says which rules are
   *candidates* that go on to admission. `encoded_snapshot` is the result, with the formulas as literals.
2. Admit. `admission` takes the candidates one by one, and *sets aside* those that fail a test in `screening`.
   The tests are carried out by `admitted_rules` (conflicts and lost values), `refutations` (rules known to be
   false), and `completions` with `completed_batch` (customers' orders). `lookahead` only makes them faster.
3. Prune. `corediag` drops the rules that the others imply, and asks the solver through `oracle` and `block`.
   `textbook` has the algorithms without shortcuts.
4. Verify. `verification` proves afresh that the core implies what was dropped.

Then `enforcement` notes which of the rules that were not admitted follow from the core all the same.

`inputs` has the types that go in, `results` those that come out, and `progress` the callback that hears how
far a merge has got. `proofs` is what a merge leaves behind for the short way, in `analysis.remerging`.

*Held* is a status: an unapproved rule is kept out because it would rule out too much. It has nothing to do
with a rule that *holds*, which means that it is true.
"""
