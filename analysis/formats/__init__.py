"""Files in and out: one module or package a format."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.decoding import decode
from analysis.formats.document import Document
from analysis.formats.kb import read_kb
from analysis.formats.uvl import read_uvl

READERS: dict[str, Callable[[str], Document]] = {".kb": read_kb, ".uvl": read_uvl}


def read_document(data: bytes, filename: str) -> Document:
    """Raises `InputError`, with the places and causes."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            Problem(f"The file is larger than {limits.FILE_BYTES >> 20} MB, which is the limit.")
        )
    reader = READERS.get(PurePath(filename).suffix.lower())
    if reader is None:
        raise InputError(Problem(f"The file's name must end in {' or '.join(READERS)}."))
    text, warnings = decode(data)
    document = reader(text)
    return replace(document, warnings=(*warnings, *document.warnings))
