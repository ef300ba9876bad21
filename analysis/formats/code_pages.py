"""Which code page a file is in, when it is not Unicode and does not say."""

import re
from itertools import islice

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
_LINES_SAMPLED = 500
_LINE_BEYOND_ASCII = re.compile(rb"(?<![^\r\n])[^\r\n\x80-\xff]*+[\x80-\xff][^\r\n]*+")
# Western text has no long runs of accented letters, and no rare signs within or before a word.
_NOT_WESTERN = re.compile(r"\ufffd|[À-ÿ]{4}|[¡-¨ª¬¯³¹¼-¿ƒ†‡ˆ‰˜][^\W\d]|[a-z][¤-¨¬¯¶¸ƒˆ˜ŒŠŽŸÀ-ÖØ-Þ]")


def lines_beyond_ascii(data: bytes) -> list[bytes]:
    """The first few hundred. They hold all the evidence that there is."""
    return [found[0] for found in islice(_LINE_BEYOND_ASCII.finditer(data), _LINES_SAMPLED)]


def likeliest_code_page(data: bytes) -> tuple[str, str]:
    """Its name for Python and for people. Detection is unreliable on short files, so it comes last."""
    sample, encoding = b"\n".join(lines_beyond_ascii(data)), "cp1252"
    if _NOT_WESTERN.search(sample.decode(encoding, "replace")):
        from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

        if best := from_bytes(sample, cp_isolation=list(_LABELS), preemptive_behaviour=False).best():
            encoding = best.encoding
    return encoding, _LABELS.get(encoding, encoding)
