"""Reading rules: the list, and a rule's own page.

`browsing` is the list, and `filters` its search form. `detail` is a rule's page, and `timeline` the history
on that page.
"""
