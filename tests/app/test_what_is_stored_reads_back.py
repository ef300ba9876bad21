"""Odd text is stored so that it reads back, or is refused. What 0.2.0 stored otherwise opens again."""

import random
import unicodedata
from contextlib import suppress
from decimal import Decimal

import pytest

from analysis import InputError, read_document
from analysis.formats import WRITERS
from analysis.formats.document import Document, SourceRule
from analysis.language.formulas import Is
from analysis.merging.progress import silently
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.attributes import cells_of
from community_kb.knowledge.models import VocabularyVersion
from community_kb.knowledge.vocabularies import new_version, vocabulary_of
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.import_plan import plan_document
from community_kb.variables import attributes, editing
from tests.support.api import Caller
from tests.support.community import kb_from, merged, proposal, refused, statuses, unchanged

SHOP = (
    "variables\n  top: oak, glass\n    @value oak {weight 4}\n  lamp: yes, no\nrules\n  lamp -> top = oak\n"
)
ODD = [*"\n\r\t\\\"“”„'#@{}()[],:. n1-*=<", "\u0301", "\u0338", "\ufeff", "\x1a", "\x85", "\u2028", "\u212a"]
ODD += ["rules", "or", "total", "else", "true", "..", "😀"]


@pytest.mark.parametrize(
    "units", [{"net\nweight": "kg"}, {"net\rweight": "kg"}, {" ": "kg"}, {"weight": "k\ng"}]
)
def test_a_unit_that_is_no_plain_text_is_refused(owner, units):
    kb = kb_from(SHOP, owner)
    with unchanged(kb):
        assert "cannot be set" in Caller(owner).patch("attributes/", {"units": units}, 400)["detail"]


@pytest.mark.parametrize(
    ("variable", "words"),
    [
        (Variable("two\nlines"), "cannot be stored: “.*two"),
        (Variable("cafe\u0301"), "the variable “cafe\u0301” would not be read back"),
        (Variable("top", attributes={"price": Decimal("NaN")}), "cannot be stored: “@attributes"),
    ],
)
def test_a_vocabulary_that_would_not_read_back_is_not_stored(db, variable, words):
    with pytest.raises(InvalidError, match=words):
        new_version(Vocabulary([variable]))
    assert not VocabularyVersion.objects.exists()


@pytest.mark.parametrize("text", ["lamp = no", "lamp ="])
def test_an_imported_rule_whose_text_says_something_else_is_not_stored(text):
    rule = SourceRule(Is("lamp", "yes"), text, line=7)
    with pytest.raises(InputError, match="7:1: This rule cannot be stored"):
        plan_document(Document(Vocabulary([Variable("lamp")]), (rule,)), silently)


def test_a_rename_that_would_leave_a_rule_unreadable_is_refused(owner):
    kb = kb_from(SHOP, owner)
    proposal(kb, owner, "lamp or lamp and (" * 150 + "top = oak" + ")" * 150)
    with refused(kb, InvalidError, "nested more than 200 deep"):
        editing.rename(moderator=owner, kb=kb, name="lamp", value="yes", to="fitted")


def test_a_sum_over_an_attribute_that_is_named_like_a_number_reads_back(owner):
    model = 'features\n\tShop\n\t\toptional\n\t\t\tLamp {"2027" 5}\nconstraints\n\tLamp."2027" < 3\n'
    kb = kb_from(model, owner, filename="shop.uvl")
    assert statuses(kb) == {1: "core"}


@pytest.mark.parametrize("seed", range(3, 6))
def test_odd_text_in_any_place_is_kept_or_refused_and_every_download_opens(owner, seed):
    chance = random.Random(seed)
    kb = kb_from(SHOP, owner)
    me = {"moderator": owner, "kb": kb}
    oak = Choice("top", "oak")

    def odd():
        return "".join(chance.choices(ODD, k=chance.randint(1, 3)))

    def normal(text):
        return unicodedata.normalize("NFC", text.replace("\ufeff", ""))

    for _ in range(8):
        with suppress(InvalidError):
            value = odd()
            name = editing.add_variable(**me, name=odd(), values=[value, "other"])
            assert vocabulary_of(kb)[name].values[0] == normal(value)
            proposal(kb, owner, Is(name, normal(value)), note=odd())
            name = editing.rename(**me, name=name, value=None, to=odd())
            text = odd()
            editing.describe(**me, name=name, value="other", description=text)
            assert vocabulary_of(kb)[name].value_descriptions == {"other": normal(text)}
        with suppress(InvalidError):
            attribute = odd()
            attributes.set_attributes(
                **me, wanted=attributes.TypedAttributes({oak: {attribute: "7"}}, {attribute: odd()})
            )
            assert "7" in cells_of(vocabulary_of(kb), oak).values()
        with suppress(InvalidError):
            attributes.set_attributes(**me, wanted=attributes.TypedAttributes({oak: {"code": odd()}}))

    assert merged(kb).up_to_date
    for key in WRITERS:
        file = DownloadRequest(kb, key, all_rules=True).file
        read = read_document(file.data, file.filename, vocabulary_of(kb))
        assert len(read.rules) >= kb.rules.count()
        if key == "kb":
            assert list(read.vocabulary) == list(vocabulary_of(kb))
            assert read.vocabulary.units == vocabulary_of(kb).units


def test_what_an_earlier_version_stored_and_could_not_read_opens_whole(owner):
    kb = kb_from(SHOP, owner)
    broken = '@unit "net\\nweight" "kg"\n' + kb.vocabulary.text + '    @description "One\\ńtwo"\n'
    kb.vocabulary = VocabularyVersion.objects.create(text=broken, previous=kb.vocabulary)
    kb.save()

    assert Caller().all("variables/", "description") == ["", "One\n\u0301two"]
    assert vocabulary_of(kb).units == {"net\nweight": "kg"}
    editing.add_values(moderator=owner, kb=kb, name="top", values=["steel"])
    assert statuses(merged(kb)) == {1: "core"}
    for key in WRITERS:
        file = DownloadRequest(kb, key).file
        assert read_document(file.data, file.filename, vocabulary_of(kb)).rules

    Caller(owner).patch("attributes/", {"units": {"net\nweight": ""}}, 204)
    assert vocabulary_of(merged(kb)).units == {}
