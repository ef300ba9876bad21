"""Takes the bytes and the name of a file that someone has uploaded."""

from typing import IO

from analysis import limits
from analysis.names import normalize

_MOST_FILENAME_CHARACTERS = 255


def read_upload(file: IO[bytes]) -> bytes:
    """The file's bytes, up to one beyond the limit. That one is enough for the file to be refused."""
    return file.read(limits.FILE_BYTES + 1)


def safe_name(filename: str) -> str:
    """A file's name, fit to store and show. A long one is cut at the front, so that it keeps its ending."""
    printable = "".join(character for character in normalize(filename) if character.isprintable())
    return printable[-_MOST_FILENAME_CHARACTERS:] or "file"
