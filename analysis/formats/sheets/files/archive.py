"""Unpacks a workbook within the limits, before a library that has none sees it."""

import io
import zipfile

from analysis import limits
from analysis.errors import InputError, Problem, over_limit

_MOST_PARTS = 10_000


def unpacked(data: bytes) -> io.BytesIO:
    """The same archive without compression, so that no part can be larger than it claims."""
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise over_limit(_MOST_PARTS, "files in this archive")
    copy, elements = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(copy, "w") as plain:
        _check_contents(packed)
        for part in {part.filename: part for part in packed.infolist()}.values():
            with packed.open(part) as file:
                content = file.read(part.file_size)
            if part.filename.endswith((".xml", ".rels")):
                if b"<!ENTITY" in content.replace(b"\0", b""):
                    raise InputError(Problem("The workbook defines XML entities, which are refused."))
                elements += content.count(b"<") - content.count(b"</")
            plain.writestr(part.filename, content)
    if elements > limits.XML_ELEMENTS:
        raise over_limit(limits.XML_ELEMENTS, "XML elements")
    return copy


def _check_contents(archive: zipfile.ZipFile) -> None:
    parts, names = archive.infolist(), archive.namelist()
    if sum(part.file_size for part in parts) > limits.FILE_BYTES:
        fault = f"Unpacked, the workbook is larger than {limits.FILE_BYTES >> 20} MB, which is the limit."
    elif "content.xml" in names or "xl/workbook.bin" in names:
        fault = "This is an OpenDocument file or a binary workbook. Save it as .xlsx or .csv."
    elif not any(name.startswith("xl/") for name in names):
        fault = "This archive is not an .xlsx workbook. Unpack it, and give one of its files."
    elif any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        fault = "The workbook is packed in a way that spreadsheets do not use. Save it again."
    else:
        return
    raise InputError(Problem(fault))
