"""The "Try it" page, on which people pick values and see what is still possible.

`views` asks the solver and renders the page. `address` keeps the page's state in its query, and `packing`
shortens that state when it is long. `tree` decides which variables are listed, `sections` puts them under
their headings, and `rows` gives each of them its buttons.
"""
