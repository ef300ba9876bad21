"""Unpacks an XLSX workbook, which is a ZIP archive, within the limits.

openpyxl has no limits of its own, so a small file could make it unpack gigabytes. It gets a checked copy.
"""

import io
import zipfile

from analysis import limits
from analysis.errors import InputError, Problem, over_limit

_MOST_PARTS = 10_000
#: The bytes with which each entry of a ZIP archive's directory begins.
_DIRECTORY_ENTRY = b"PK\x01\x02"
_BYTES_PER_MB = 1024 * 1024


def unpacked(data: bytes) -> io.BytesIO:
    """A copy of the archive without compression, so that no part can be larger than it claims."""
    if data.count(_DIRECTORY_ENTRY) > _MOST_PARTS:
        raise over_limit(_MOST_PARTS, "files in this archive")
    copy = io.BytesIO()
    element_count = 0
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(copy, "w") as plain:
        if fault := _fault_of(packed):
            raise InputError(Problem(fault))
        # Of two parts with one name the last counts, as it would for openpyxl.
        parts_by_name = {part.filename: part for part in packed.infolist()}
        for name, part in parts_by_name.items():
            with packed.open(part) as file:
                content = file.read(part.file_size)
            if name.endswith((".xml", ".rels")):
                _refuse_entities(content)
                element_count += content.count(b"<") - content.count(b"</")
            plain.writestr(name, content)
    if element_count > limits.XML_ELEMENTS:
        raise over_limit(limits.XML_ELEMENTS, "XML elements")
    return copy


def _fault_of(archive: zipfile.ZipFile) -> str | None:
    """Why an archive cannot be read as a workbook, as far as its directory tells."""
    parts = archive.infolist()
    names = archive.namelist()
    if sum(part.file_size for part in parts) > limits.FILE_BYTES:
        megabytes = limits.FILE_BYTES // _BYTES_PER_MB
        return f"Unpacked, the workbook is larger than {megabytes} MB, which is the limit."
    if "content.xml" in names or "xl/workbook.bin" in names:
        return "This is an OpenDocument file or a binary workbook. Save it as .xlsx or .csv."
    if not any(name.startswith("xl/") for name in names):
        return "This archive is not an .xlsx workbook. Unpack it, and give one of its files."
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        return "The workbook is packed in a way that spreadsheets do not use. Save it again."
    return None


def _refuse_entities(xml: bytes) -> None:
    # Without its zero bytes, the word is found in UTF-16 too.
    if b"<!ENTITY" in xml.replace(b"\0", b""):
        raise InputError(Problem("The workbook defines XML entities, which are refused."))
