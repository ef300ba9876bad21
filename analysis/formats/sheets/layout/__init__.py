"""What all kinds of sheet share: the header, titles, legends, footers, and rows that do not count.

- `headers.py`: finds a sheet's header and kind, and makes a `Listing` (`listing.py`) of the sheet.
- `price_columns.py`, `pair_columns.py`: the roles of a price list's and a pair list's columns.
- `shop_exports.py`: refuses the product export of a shop.
- `strikes.py`, `doubts.py`: what is struck out in a listing, and the listing's warnings and questions.
- `legends.py`, `footers.py`: recognize texts such as `S = Standard` and `Subtotal`.
"""
