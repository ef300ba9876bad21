"""The product: its variables, their values and amounts, and suggestions for them.

- `listing`: the list that everyone sees. `summaries` has its words for defaults, amounts and conditions.
- `editing`: the page of a variable or a value. `defaults` and `amounts` are under it, and share `lines`.
- `applying`: adding a variable, and the condition under which one applies.
- `groups`: adding a group of options by pasting it.
- `arranging`, with `arranging_rows`: sections, and the order.
- `attributes`: the grid of prices and weights.
- `suggesting`: for a contributor who wants a change.
- `forms` and `previews`: what several of these share.
"""
