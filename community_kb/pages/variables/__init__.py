"""The product: its variables, their values and amounts, and suggestions for them.

`listing` is the list that everyone sees. A moderator changes variables and values in `editing`, and prices
and weights in `attributes`. `suggesting` is for a contributor who wants a change. `editing` and `suggesting`
share `forms` and `previews`.
"""
