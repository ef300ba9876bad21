"""A reader for each kind of sheet.

These declare variables:

- `option_list.py`: a row for each value. `option_layout.py` tells such rows from totals and subheadings.
- `variable_list.py`: a row for each variable.
- `feature_tree.py`: a row for each feature or group.

These give rules:

- `rule_list.py`: a row for each rule. `unread_rows.py` has the offers for those that cannot be read.
- `variant_table.py`: a row for each allowed combination.
- `matrix.py`: a cell for each pair of values. `matrix_layout.py` finds a matrix's rows and columns, and
  `matrix_marks.py` settles what its marks mean.

This does both:

- `availability/`: a row for each option, and a column for each model.
"""
