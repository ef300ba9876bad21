"""Imports a knowledge base's own UVL, FeatureIDE or DIMACS download back into it.

These formats know only yes and no. A download has `type_city` for `type = city`, and its rules are spelled
out or cut into clauses. Read like any other file, it would seem to bring new variables and new rules. The
promise is that it brings only what somebody has edited in it, in the knowledge base's own words.
"""

from analysis.formats.reimport.comparison import edits_in_download

__all__ = ["edits_in_download"]
