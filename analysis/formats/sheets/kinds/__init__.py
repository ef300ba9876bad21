"""A reader for each kind of sheet.

These declare variables:

- `option_list.py`: a row for each value. A price list is one too, and `price_header.py` recognizes it.
  `option_layout.py` and `option_subheadings.py` tell its options from totals and subheadings.
  `option_groups.py` gathers them into groups, and `option_picks.py` settles how many of each are chosen.
  `option_entries.py` gives each row its variable, which `option_names.py` may find among the known ones.
  `option_defaults.py` reads the column `Standard?`, and `option_sheet.py` declares one sheet's variables.
- `variable_list.py`: a row for each variable.
- `condition_list.py`: a row for each default or amount with a condition, and for each amount per unit.
- `feature_tree.py`: a row for each feature or group.

These give rules:

- `rule_list.py`: a row for each rule. `unread_rows.py` has the offers for those that cannot be read.
- `variant_table.py`: a row for each allowed combination.
- `matrix.py`: a cell for each pair of values. `matrix_layout.py` finds a matrix's rows and columns, and
  `matrix_marks.py` settles what its marks mean.

These do both:

- `availability/`: a row for each option, and a column for each model.
- `pair_list.py`: a row for each pair of options. `pair_rows.py` works out a row's rule, `pair_cells.py` the
  options in a cell, and `pair_names.py` what one name stands for. `pair_formulas.py` joins the two cells,
  and `pair_packages.py` keeps a package's contents from being charged again.
"""
