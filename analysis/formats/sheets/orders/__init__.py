"""Files of orders, which have a column for each variable and a row for each order.

- `reader.py`: reads the whole file. Start here.
- `order_sheet.py`: one sheet's header, its columns, and the rows that are orders.
- `sheet_selection.py`: which of a workbook's sheets hold orders.
"""
