"""Imports a knowledge base's own UVL, FeatureIDE or DIMACS download back into it.

These formats know only yes and no. A download has `type_city` for `type = city`, and its rules are spelled
out or cut into clauses. Read like any other file, it would seem to bring new variables and new rules. With
this package, it brings only what somebody has edited in it, under the knowledge base's own names.

`comparison` recognizes a download and finds its added rules, which `translation` rewrites. `feature_edits`
finds the edited prices and descriptions. `original_names` leads from a feature back to its variable or value.
`helper_features` sets aside the features that UVL's writer adds.
"""

from analysis.formats.reimport.comparison import edits_in_download

__all__ = ["edits_in_download"]
