"""A merge gives every rule a status. docs/merging.md tells the story, and `merge` runs these steps:

1. Rank: `ranking` counts the votes, `replacing` settles corrections, and `lineup` says which rules take part.
2. Admit: `admission` takes the rules in turn, and sets aside those that fail the tests in `screening`.
3. Prune: `corediag` drops the rules that the others imply. `textbook` has the algorithms without shortcuts.
4. Verify: `verification` proves afresh that the core implies what was dropped.

Then `enforcement` notes which of the rules that were not admitted hold all the same. `inputs` has the types
that go in, and `results` those that come out.
"""
