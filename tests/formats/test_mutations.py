"""Whatever is done to a file, it is refused with a place, or read into something that can be stored."""

import random
import re

import pytest

from analysis import InputError, write_document
from analysis.formats import WRITERS
from analysis.formats.kb import read_kb, write_kb
from tests.formats.support import GIVEN, SAMPLES, read, repacked

PIECES = [
    *(bytes([sign]) for sign in b"()[]{}<>\"'\\,;:|*#@%&=~/.- \t\n\r\0\x0c\xff\xe9"),
    *[b"..", b"0", b"-1", b"9" * 30, b"9" * 5000, b"1e999", b"/*", b"//", b"&#10;", b"&#xFEFF;", b"rule"],
    *(sign.encode() for sign in "“”²٣\u0301\u2028\x85\xa0İ\uffff"),
]


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        parts = rng.choice([re.findall(rb"\w+|\W", data), data.splitlines(keepends=True)]) or [b""]
        at, other = rng.randrange(len(parts)), rng.choice(parts)
        piece = rng.choice(PIECES)
        parts[at] = rng.choice(
            [b"", other, other, piece, parts[at] + piece, parts[at] + other, parts[at].upper()]
        )
        data = b"".join(parts[: at + 1] if rng.random() < 0.03 else parts)
    return data


def is_read(data, name, rng):
    try:
        document = read(data, name, rng.choice([GIVEN, GIVEN, None]))
    except InputError as error:
        problems = error.problems
    else:
        stored = read_kb(write_kb(document))
        assert {v.name: v for v in stored.vocabulary} == {v.name: v for v in document.vocabulary}
        assert stored.vocabulary.structure == document.vocabulary.structure
        assert (stored.rule_ids(), len(stored.rules)) == (document.rule_ids(), len(document.rules))
        key = rng.choice([key for key in WRITERS if key != "xlsx"])
        read(write_document(document, key).data, "out" + WRITERS[key].ending, document.vocabulary)
        return True
    assert all(p.line > 0 and p.column > 0 and p.message.isprintable() for p in problems), problems
    return False


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_text(name):
    rng = random.Random(name)
    outcomes = {is_read(mutated(SAMPLES[name].encode(), rng), name, rng) for _ in range(250)}
    assert outcomes == {True, False}


def test_mutated_workbooks():
    rng = random.Random(1)
    data = write_document(read(SAMPLES["bike.kb"], "bike.kb"), "xlsx").data
    parts = ["xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml", "xl/workbook.xml"]
    files = [repacked(data, lambda xml: mutated(xml, rng), part=rng.choice(parts)) for _ in range(60)]
    files += [mutated(data, rng) for _ in range(20)]
    assert {is_read(file, "a.xlsx", rng) for file in files} == {True, False}
