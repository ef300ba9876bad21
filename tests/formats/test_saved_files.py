"""Files as people really save them give what clean ones give, in every format."""

import codecs
import unicodedata

import pytest

from tests.formats.support import GIVEN, SAMPLES, domains, read, refusal, short, texts

WAYS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "two marks": lambda text: 2 * codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-16 big-endian": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "Ctrl-Z": lambda text: text.encode() + b"\x1a",
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blank lines around": lambda text: f"\n \n{text}\n\t\n".encode(),
    "no last line feed": lambda text: text.rstrip().encode(),
}


def essence(document):
    rules = [(rule.formula, rule.label, rule.note, rule.votes, rule.locked) for rule in document.rules]
    return list(document.vocabulary), document.vocabulary.structure, rules


@pytest.mark.parametrize("way", WAYS)
def test_every_format_saved_in_this_way(way):
    for name, text in SAMPLES.items():
        assert essence(read(WAYS[way](text), name, GIVEN)) == essence(read(text, name, GIVEN)), name


@pytest.mark.parametrize("filename", ["model", "model.txt", "model.XML"])
def test_content_tells_the_format_where_the_ending_does_not(filename):
    for name, text in SAMPLES.items():
        assert essence(read(text, filename, GIVEN)) == essence(read(text, name, GIVEN)), name


@pytest.mark.parametrize(
    ("encoding", "name", "values"),
    [
        ("cp1252", "Größe", ("très_grand", "pequeño")),
        ("cp1250", "Wyposażenie", ("łańcuch", "światło", "błotnik", "książka")),
        ("cp1251", "Цвет", ("красный", "зелёный", "синий")),
        ("cp1253", "Χρώμα", ("κόκκινο", "πράσινο", "κίτρινο")),
        ("cp932", "自転車の色", ("あかい", "みどり", "シルバー")),
    ],
)
def test_a_code_page_is_detected_and_named_in_a_warning(encoding, name, values):
    document = read(f"variables\n  {name}: {', '.join(values)}\n".encode(encoding), "a.kb")
    assert domains(document) == {name: values}
    [warning] = document.warnings
    assert (warning.line, name in warning.message) == (2, True)


def test_xml_says_its_own_code_page():
    text = SAMPLES["featureide.xml"].replace("UTF-8", "windows-1250").replace("Café", "Řada")
    document = read(text.encode("cp1250"), "a.xml")
    assert (texts(document)[0], document.warnings) == ('"Řada racer" -> not Bell', ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "1:1: The file is empty"),
        (b"Dear all,\nplease find attached", "1:1: The format of this file is not recognized"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "1:1: This is an old .xls workbook"),
        (b"\x1f\x8b\x08", "1:1: This file is compressed"),
        (b"PK\x03\x04", "1:1: The workbook is damaged"),
        (b"\n<html/>", "2:1: XML with the root “html” is not"),
        (b"variables\n a: \xc3\xa9\n b: \xe9", "3:1: The file mixes encodings"),
        ("variables\n a".encode("utf-16")[:-1], "2:1: These bytes are not text"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><instance>&b;</instance>', "1:1: A DOCTYPE can define XML entities"),
        (b'\n<!DOCTYPE a SYSTEM "a.dtd"><instance name="&b;"/>', "2:1: A DOCTYPE can define XML entities"),
    ],
    ids=short,
)
def test_refusals(content, message):
    assert str(refusal(content, "file")).startswith(message)
