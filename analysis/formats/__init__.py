"""Reads files into a `Document`, and writes one out. docs/formats.md says what each format keeps and refuses.

- Start at `document` (what a file holds), `reading` (which reader gets a file) and `writing`.
- The formats: `kb`, `uvl`, `featureide`, `sxfm`, `dimacs`, `xcsp`, and `sheets` for CSV and XLSX.
- From bytes to lines or elements: `decoding` with `code_pages`, then `lines` or `xml_tree`.
- For readers: `outline` and `tree_building` build a feature tree, `attributes` reads and writes `{price 5}`,
  `rule_collection` turns formulas into rules, and `amount_checks` converts units and warns of odd amounts.
- For writers: `features` turns values into yes/no features, `propositions` spells rules out with "and" and
  "or", `conditions` says when an amount applies, and `notices` words what was changed or left out.
- `reimport` finds what somebody has edited in a knowledge base's own download.

To read a new format (`dimacs` is a small example):

1. Write a function from the text, or from an XML root, to a `Document`. Add its rules through a
   `RuleCollector`. Raise `InputError`, with the line, for anything that would otherwise lose its meaning.
2. In `reading`, add its ending to `_BY_ENDING` and its name to the message `_UNKNOWN`. A text format also
   needs a pattern in `_BY_OPENING`, before that of CSV, and a case in `_read`. An XML format instead needs
   its root in `_BY_ROOT`, and its name in the message of `_check_root`.
3. Add tests and a sample in tests/formats, a row in docs/formats.md, and its name in README.md.

To write it too:

4. Write a function from a `Document` to `Written`, and add it to `WRITERS` in `writing`. The pages, the API
   and the `convert` command offer all of these. Add its key and its ending to docs/library.md.
5. If it writes values as yes/no features, have its reader set `Document.yes_no_format` to that key, and add
   the key to `_WRITABLE` in `reimport/original_names.py`. Otherwise an imported download seems to bring new
   variables. If it keeps attributes too, add the key to `_removable_attributes` in
   community_kb/transfer/left_out.py.
"""

from analysis.formats.document import Document, Review, SourceRule, Written
from analysis.formats.reading import ENDINGS, read_document
from analysis.formats.writing import WRITERS, Writer, write_document

__all__ = [
    "ENDINGS",
    "WRITERS",
    "Document",
    "Review",
    "SourceRule",
    "Writer",
    "Written",
    "read_document",
    "write_document",
]
