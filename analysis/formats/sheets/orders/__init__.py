"""Files of orders, which have a row for each order, and columns for variables or for lists of options.

- `reader.py`: reads the whole file into an `OrderFile` (`order_file.py`). Start here.
- `sheet_selection.py`: which of a workbook's sheets hold orders.
- `order_sheet.py`: one sheet's header, and the rows that are orders.
- `columns.py`, `headings.py`: what each of its columns holds.
- `sheet_reader.py`: turns its rows into cells. It leaves the columns that are headed by a value's code to
  `coded_columns.py`, and the lists of options to `list_columns.py`.
"""
