"""From a file's bytes to text. Every reader of text goes through here."""

import codecs

from analysis.errors import InputError, Problem
from analysis.names import normalize

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE = "Save the file as UTF-8."


def decode(data: bytes) -> tuple[str, list[Problem]]:
    """The text in NFC with plain line feeds, and a warning if its encoding had to be assumed."""
    warnings: list[Problem] = []
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None):
        text = _strictly(data, marked)
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            text = _strictly(data, "cp1252")
            message = f"The file is not UTF-8, so it was read as Windows-1252. If letters look wrong: {_SAVE}"
            warnings.append(Problem(message, data.count(b"\n", 0, error.start) + 1))
    return clean(text), warnings


def clean(text: str) -> str:
    text = normalize(text.replace("\r\n", "\n").replace("\r", "\n"))
    if (nul := text.find("\0")) >= 0:
        raise InputError(Problem(f"This is not plain text. {_SAVE}", text.count("\n", 0, nul) + 1))
    return text


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(Problem(f"These bytes are not text in a known encoding. {_SAVE}", line)) from None
