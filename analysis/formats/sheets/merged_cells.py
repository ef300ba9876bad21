"""Which cells of a workbook are merged. openpyxl tells that only after making an object of each of them."""

import io
import posixpath
import re
import zipfile

from defusedxml import ElementTree
from openpyxl.utils import range_boundaries

from analysis.formats.sheets.grid import Merged

_AREA = re.compile(rb"""<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})""")
_BOOK, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"


def merged_cells(archive: io.BytesIO) -> dict[str, list[Merged]]:
    """By the name of the sheet."""
    with zipfile.ZipFile(archive) as book:
        names = set(book.namelist())
        if not {_BOOK, _LINKS} <= names:
            return {}
        targets = {
            link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(book.read(_LINKS))
        }
        found = {}
        for sheet in ElementTree.fromstring(book.read(_BOOK)).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            part = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
            if part in names and b"mergeCell" in (content := book.read(part)):
                found[sheet.get("name", "")] = [_area(ref.decode()) for ref in _AREA.findall(content)]
        return found


def _area(reference: str) -> Merged:
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    return Merged(range(top, bottom + 1), range(left - 1, right))
