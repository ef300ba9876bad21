"""Telling a knowledge base's own download from any other file."""

import pytest

from analysis import InputError, write_document
from analysis.formats import WRITERS
from analysis.formats.reimport import edits_in_download
from tests.formats.support import read, texts
from tests.support.logic import kb, yes_no

NAMES = [f"a{number}" for number in range(200)]


def downloaded(document, key):
    return read(write_document(document, key).data, "download" + WRITERS[key].ending)


@pytest.mark.parametrize("key", ["uvl", "featureide", "dimacs"])
def test_the_rules_are_not_read_for_another_file(key):
    def rules():
        raise AssertionError("The rules were read.")
        yield

    other_file = downloaded(kb(yes_no("a", "c")), key)
    assert edits_in_download(other_file, kb(yes_no("a", "b")).vocabulary, rules()) is None


@pytest.mark.parametrize("key", ["uvl", "featureide"])
def test_a_stored_rule_that_is_too_large_for_the_format_does_not_refuse_a_file(key):
    stored = kb(yes_no(*NAMES) + f"rules\n  atmost(100, {', '.join(NAMES)})")
    with pytest.raises(InputError, match="grows too large"):
        write_document(stored, key)
    file = downloaded(kb(yes_no(*NAMES) + "rules\n  a1 -> a2"), key)
    assert texts(edits_in_download(file, stored.vocabulary, stored.rules)) == ["a1 -> a2"]
