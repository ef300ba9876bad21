"""The prices, weights and other columns of numbers in option lists, and their units.

- `headings.py`: the attribute's name and unit in a heading such as `Price (EUR)`.
- `columns.py`: which columns have amounts. `column_reader.py` reads the amount in each cell.
- `per_unit.py`: works amounts such as `45 each` into a variable of numbers.
- `prices.py`: which column is the price, whatever this year's list calls it.
- `renamed.py`: lets a file's rules name an attribute by this year's heading.
- `attribute_names.py`: makes one attribute of the matching columns of several sheets.
"""
