"""The `.kb` file, which is the product's own format. docs/rule-language.md describes it.

`reader` parses what `sections` has sorted under the headings, with `variables` for the variables and the
tree, `annotations` for the `@` lines and `conditions` for their `when`. `writer` writes a file, and
`read_back` checks that written text means the same when it is read again.
"""

from analysis.formats.kb.reader import read_kb, read_variables
from analysis.formats.kb.writer import write_kb

__all__ = ["read_kb", "read_variables", "write_kb"]
