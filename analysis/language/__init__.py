"""The strict rule language: formulas, and the ways from text to a formula and back.

A strict rule is one in the notation of docs/rule-language.md, such as `fuel = 4l -> type = city`. That is how
rules are stored. A sentence is a rule in English, such as "If fuel is 4l, then type is city".

- What a rule is: `formulas`, with `quantities`, `cases` and `arithmetic` for its sums.
- From text: `parser`, which uses `atoms`, `rule_sums` and `hints`, and reads `tokens` through a `cursor`.
  `sums` is the part of the grammar that UVL shares.
- To text: `printer`.
- `words` and `phrases` are what sentences are made of. `analysis.sentences` reads and writes those.
- Changes to a vocabulary: `editing`, `renaming`, and `arranging` for sections and the order.
- Checks of amounts: `mixed_units` and `doubtful_amounts`.
- `tables` works on a rule that is one table, and `tree_rules` turns a feature tree into formulas.
"""
