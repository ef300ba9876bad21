"""Files in and out: one module or package a format. docs/formats.md says what each keeps and refuses."""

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
