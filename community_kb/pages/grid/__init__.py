"""Editing a table: as a matrix of ticks for two variables, and as paged rows for more.

A table is a rule that lists the allowed or the forbidden combinations of some variables. `views` has the
pages, and `drafts` applies the posted form to the table.
"""
