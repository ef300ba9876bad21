"""From a file's bytes to text. Every reader of text goes through here.

The encoding is the first of these that fits: the one that a byte-order mark names, UTF-16 without a mark,
UTF-8, the code page that an XML declaration names, and last a guessed code page, which gets a warning.
"""

import codecs
import re

from analysis.errors import InputError, Problem
from analysis.formats.code_pages import likeliest_code_page, lines_beyond_ascii
from analysis.names import normalize, shown

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["'](?P<name>[\w.-]{1,40})["']""")
#: How Python's names of code pages begin. It also has codecs that are none, such as `hex`.
_CODE_PAGE_PREFIXES = ("cp", "iso", "mac", "koi", "euc", "gb", "big5", "shift")
_BYTES_SAMPLED = 4096
#: Text is taken for UTF-16 if at least one byte in this many is a zero,
_BYTES_PER_ZERO = 16
#: and if zeros are over this many times as common at even offsets as at odd ones, or the reverse.
_ZEROS_PER_STRAY_ZERO = 4
_SAVE = "Save the file as UTF-8."


def decode(data: bytes) -> tuple[str, list[Problem]]:
    """The text in NFC with plain line feeds, and a warning if its encoding had to be assumed."""
    if encoding := _marked_encoding(data) or _unmarked_utf16(data):
        return _decode_as(data, encoding), []
    try:
        # This goes before a declaration, which editors leave as it is when they save as UTF-8.
        return clean(data.decode()), []
    except UnicodeDecodeError as error:
        first_bad_line = _line_after(data[: error.start].decode())
    if encoding := _declared_code_page(data):
        return _decode_as(data, encoding), []
    _refuse_mixed_encodings(data, first_bad_line)
    code_page = likeliest_code_page(data)
    text = _decode_as(data, code_page.encoding)
    word = shown(_word_beyond_ascii(text, first_bad_line))
    message = f"The file is not UTF-8, so it was read as {code_page.label}. If {word} looks wrong: {_SAVE}"
    return text, [Problem(message, first_bad_line)]


def clean(text: str) -> str:
    """The text as the readers need it: in NFC, with plain line feeds. One with a NUL is refused."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = normalize(text.rstrip("\x1a"))  # Old DOS tools end a file with Ctrl-Z.
    first_nul = text.find("\0")
    if first_nul >= 0:
        raise InputError(Problem(f"This is not plain text. {_SAVE}", _line_after(text[:first_nul])))
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognizes UTF-16 that has no byte-order mark, and gives its encoding.

    All formats are mostly ASCII. In UTF-16 each such character has a zero byte, always in the same half.
    """
    sample = data[:_BYTES_SAMPLED]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    stray_zeros, zeros = sorted([even_zeros, odd_zeros])
    has_many_zeros = _BYTES_PER_ZERO * zeros >= len(sample)
    is_one_sided = zeros > _ZEROS_PER_STRAY_ZERO * stray_zeros
    if len(data) % 2 or not has_many_zeros or not is_one_sided:
        return None
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"


def _declared_code_page(data: bytes) -> str | None:
    """The code page that an XML declaration names, if it could have been written in that one."""
    declaration = _DECLARED.match(data)
    if declaration is None:
        return None
    try:
        encoding = codecs.lookup(declaration["name"].decode()).name
    except (LookupError, ValueError):
        return None
    if encoding == "iso8859-1":
        # What calls itself Latin-1 is in practice Windows-1252, which adds the euro sign and quotes.
        return "cp1252"
    return encoding if encoding.startswith(_CODE_PAGE_PREFIXES) else None


def _refuse_mixed_encodings(data: bytes, line: int) -> None:
    """Refuses a file in which at least half of the lines beyond ASCII are valid UTF-8, and others are not.

    Whichever encoding were chosen, a name such as "Tür" would come out in two spellings.
    """
    lines = lines_beyond_ascii(data)
    in_utf8 = [text for text in lines if text.decode(errors="ignore").encode() == text]
    if 2 * len(in_utf8) >= len(lines):
        fault = "The file mixes encodings: this line is not UTF-8, but others are."
        raise InputError(Problem(f"{fault} {_SAVE}", line))


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _line_after(data[: error.start].decode(encoding, "replace"))
        raise InputError(Problem(f"These bytes are not text in a known encoding. {_SAVE}", line)) from None
    return clean(text)


def _word_beyond_ascii(text: str, line: int) -> str:
    """A word on that line by which a person can check the guessed code page."""
    words = text.split("\n", line)[line - 1].split()
    return next((word for word in words if not word.isascii()), "")


def _line_after(text: str) -> int:
    """The number of the line on which `text` ends, whichever line breaks it has."""
    return text.count("\n") + text.count("\r") - text.count("\r\n") + 1
