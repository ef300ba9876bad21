"""Writing a rule: the editor, its live check, and requests for help.

`writing` has the pages that save a rule, and `forms` their form. `check` says what the typed rule would do.
`vocabulary` sends the variables to the editor's scripts. `helping` lists the requests for help.
"""
