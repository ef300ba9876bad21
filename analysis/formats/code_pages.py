"""Which code page a file is in, when it is not Unicode and does not say."""

import re
from itertools import islice
from typing import NamedTuple

_LABELS = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp932": "Shift JIS (Japanese)",
    "gb18030": "GB 18030 (Simplified Chinese)",
    "cp949": "Windows-949 (Korean)",
    "cp950": "Big5 (Traditional Chinese)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS code page 850",
}
_WESTERN = "cp1252"
_LINES_SAMPLED = 500
_LINE_BEYOND_ASCII = re.compile(rb"(?<![^\r\n])[^\r\n\x80-\xff]*+[\x80-\xff][^\r\n]*+")
# Western text has no long runs of accented letters, and no rare signs within or before a word.
_NOT_WESTERN = re.compile(r"\ufffd|[À-ÿ]{4}|[¡-¨ª¬¯³¹¼-¿ƒ†‡ˆ‰˜][^\W\d]|[a-z][¤-¨¬¯¶¸ƒˆ˜ŒŠŽŸÀ-ÖØ-Þ]")


class CodePage(NamedTuple):
    #: Its name in Python, such as `cp1252`.
    encoding: str
    #: Its name for people.
    label: str


def lines_beyond_ascii(data: bytes) -> list[bytes]:
    """The first few hundred lines that are not plain ASCII. No other line says anything of the encoding."""
    matches = islice(_LINE_BEYOND_ASCII.finditer(data), _LINES_SAMPLED)
    return [match[0] for match in matches]


def likeliest_code_page(data: bytes) -> CodePage:
    """Windows-1252, unless the text looks wrong in it. Detection comes last, as short files mislead it."""
    sample = b"\n".join(lines_beyond_ascii(data))
    encoding = _WESTERN
    if _NOT_WESTERN.search(sample.decode(_WESTERN, "replace")):
        from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

        if best := from_bytes(sample, cp_isolation=list(_LABELS), preemptive_behaviour=False).best():
            encoding = best.encoding
    return CodePage(encoding, _LABELS.get(encoding, encoding))
