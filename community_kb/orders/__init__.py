"""Orders that were really placed: importing, storing and reviewing them, and the gaps that they leave.

A *gap* is a pair of values that the rules allow and that nobody has ordered together.

- `models`: uploads with their orders, and dismissed gaps. `stored_columns` reads an upload's columns back.
- `importing`: reading a file of orders, and previewing it. `stored_sheets` packs its sheets meanwhile.
- `uploads`: storing and removing the orders of a file, and setting one order aside.
- `order_book`: loading the stored orders for a merge.
- `renaming`: keeping them readable when the variables change. `carrying_lists` does that for their lists.
- `review`: listing them for moderators, with the reasons why one is forbidden.
- `gaps`: finding gaps, and drafting the rule that closes each.
- `dismissals`: taking a gap off the list.
"""
