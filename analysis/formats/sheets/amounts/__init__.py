"""The prices, weights and other columns of numbers in option lists, and their units.

- `headings.py`: the attribute's name and unit in a heading such as `Price (EUR)`.
- `columns.py`: which columns have amounts, and the amount in each cell.
- `attribute_names.py`: makes one attribute of the matching columns of several sheets.
"""
