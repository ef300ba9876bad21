"""Telling a knowledge base's own download from any other file."""

import pytest

from analysis import InputError, write_document
from analysis.formats import WRITERS
from analysis.formats.reimport import edits_in_download
from tests.formats.support import read
from tests.support.logic import kb, yes_no

NAMES = [f"a{number}" for number in range(200)]


def downloaded(document, key):
    return read(write_document(document, key).data, "download" + WRITERS[key].ending)


@pytest.mark.parametrize("key", ["uvl", "featureide", "dimacs"])
@pytest.mark.parametrize("others_names", ["ac", "abc"])
def test_the_rules_are_not_read_for_another_file(key, others_names):
    def rules():
        raise AssertionError("The rules were read.")
        yield

    other_file = downloaded(kb(yes_no(*others_names)), key)
    assert edits_in_download(other_file, kb(yes_no("a", "b")).vocabulary, rules()) is None


@pytest.mark.parametrize("key", ["uvl", "featureide"])
def test_a_download_that_cannot_be_compared_is_refused_rather_than_taken_for_new(key):
    earlier = yes_no(*NAMES) + "rules\n  atmost(1, a1, a2, a3)\n"
    file = downloaded(kb(earlier), key)
    stored = kb(earlier + f"  atmost(100, {', '.join(NAMES)})")
    with pytest.raises(InputError, match="grows too large"):
        edits_in_download(file, stored.vocabulary, stored.rules)
