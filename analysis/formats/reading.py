"""From a file's bytes to a document."""

from dataclasses import replace
from pathlib import PurePath

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats.decoding import decode
from analysis.formats.document import Document
from analysis.formats.kb import read_kb
from analysis.formats.uvl import read_uvl
from analysis.vocabulary import Vocabulary

ENDINGS = (".kb", ".uvl")


def read_document(data: bytes, filename: str, vocabulary: Vocabulary | None = None) -> Document:
    """`vocabulary` serves a file that declares no variables. Raises `InputError`, with places and causes."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            Problem(f"The file is larger than {limits.FILE_BYTES >> 20} MB, which is the limit.")
        )
    ending = PurePath(filename).suffix.lower()
    if ending not in ENDINGS:
        raise InputError(Problem(f"The file's name must end in {' or '.join(ENDINGS)}."))
    text, warnings = decode(data)
    document = read_kb(text, vocabulary) if ending == ".kb" else read_uvl(text)
    return replace(document, warnings=(*warnings, *document.warnings))
