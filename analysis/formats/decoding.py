"""From a file's bytes to text. Every reader of text goes through here."""

import codecs
import re
from contextlib import suppress

from analysis.errors import InputError, Problem
from analysis.formats.code_pages import likeliest_code_page, lines_beyond_ascii
from analysis.names import normalize, shown

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_SAVE = "Save the file as UTF-8."


def decode(data: bytes) -> tuple[str, list[Problem]]:
    """The text in NFC with plain line feeds, and a warning if its encoding had to be assumed."""
    if encoding := _marked(data) or _unmarked_utf16(data):
        return clean(_strictly(data, encoding)), []
    try:
        # This goes before a declaration, which editors leave as it is when they save as UTF-8.
        return clean(data.decode()), []
    except UnicodeDecodeError as error:
        line = _line_at(data[: error.start].decode())
    if encoding := _declared(data):
        return clean(_strictly(data, encoding)), []
    _refuse_mixture(data, line)
    encoding, label = likeliest_code_page(data)
    text = clean(_strictly(data, encoding))
    sample = shown(
        next((word for word in text.split("\n", line)[line - 1].split() if not word.isascii()), "")
    )
    message = f"The file is not UTF-8, so it was read as {label}. If {sample} looks wrong: {_SAVE}"
    return text, [Problem(message, line)]


def clean(text: str) -> str:
    # Old DOS tools end a file with Ctrl-Z.
    text = normalize(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"))
    if (nul := text.find("\0")) >= 0:
        raise InputError(Problem(f"This is not plain text. {_SAVE}", _line_at(text[:nul])))
    return text


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Every format is rich in ASCII signs, and in UTF-16 each has a zero byte on the same side."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 or 16 * max(even, odd) < min(len(data), 4096) or 4 * min(even, odd) >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _declared(data: bytes) -> str | None:
    """The code page that an XML declaration names, if it could have been written in that one."""
    if found := _DECLARED.match(data):
        with suppress(LookupError, ValueError):
            encoding = codecs.lookup(found[1].decode()).name
            if encoding.startswith(("cp", "iso", "mac", "koi", "euc", "gb", "big5", "shift")):
                # What calls itself Latin-1 is in practice Windows-1252, which adds the euro sign and quotes.
                return "cp1252" if encoding == "iso8859-1" else encoding
    return None


def _refuse_mixture(data: bytes, line: int) -> None:
    """No code page reads such a file right: one name would come out in two spellings."""
    is_utf8 = [found.decode(errors="ignore").encode() == found for found in lines_beyond_ascii(data)]
    if 2 * sum(is_utf8) >= len(is_utf8):
        raise InputError(
            Problem(f"The file mixes encodings: this line is not UTF-8, but others are. {_SAVE}", line)
        )


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _line_at(data[: error.start].decode(encoding, "replace"))
        raise InputError(Problem(f"These bytes are not text in a known encoding. {_SAVE}", line)) from None


def _line_at(before: str) -> int:
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1
