"""From a document to a file's bytes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from analysis.formats.document import Document, Written
from analysis.formats.kb import write_kb


@dataclass(frozen=True, slots=True)
class Writer:
    label: str
    ending: str
    media_type: str
    write: Callable[[Document], Written]


WRITERS: Mapping[str, Writer] = {
    "kb": Writer(
        "Community KB",
        ".kb",
        "text/plain; charset=utf-8",
        lambda document: Written(write_kb(document).encode()),
    ),
}


def write_document(document: Document, key: str) -> Written:
    """`key` is one of `WRITERS`. Raises `InputError` if the format cannot hold the document."""
    return WRITERS[key].write(document)
