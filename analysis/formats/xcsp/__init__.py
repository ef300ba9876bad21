"""XCSP 2.1 and XCSP3, as far as their constraints are tables. They are read, and not written.

`version2` and `version3`, with `version3_variables`, read the XML. `tables` turns what they find into rules.
"""

from analysis.formats.document import Document
from analysis.formats.xcsp.version2 import read_xcsp2
from analysis.formats.xcsp.version3 import read_xcsp3
from analysis.formats.xml_tree import Element

__all__ = ["read_xcsp"]


def read_xcsp(root: Element) -> Document:
    return read_xcsp3(root) if root.get("format").upper() == "XCSP3" else read_xcsp2(root)
