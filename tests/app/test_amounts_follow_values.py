"""An amount belongs to a value, whatever happens to that value's name and to the values beside it."""

import random
from decimal import Decimal

import pytest

from analysis import read_document
from analysis.language import editing as vocabularies
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.tasks import confirm_import, start_import
from community_kb.variables import attributes, editing, suggestions
from tests.support.api import Caller
from tests.support.community import kb_from, merged, proposal, released, statuses
from tests.support.logic import kb as document_of

VAN = """variables
  awning: yes, no
    @attributes {price 900, weight 30, code "AW"}
  rack: yes, no
    @attributes {price 200}
"""
OF_THE_AWNING = {"price": "900", "weight": "30", "code": "AW"}


@pytest.fixture
def van(owner):
    kb = kb_from(VAN, owner)
    proposal(kb, owner, "total(price) <= 1000")
    proposal(kb, owner, "weight(awning) > 0 -> not rack")
    return merged(kb)


def cells(variable):
    rows = Caller().get("attributes/")["results"]
    return {row["value"]: row["attributes"] for row in rows if row["variable"] == variable}


def rename(kb, owner, value, to):
    editing.rename(moderator=owner, kb=kb, name="awning", value=value, to=to)


def by_form(kb, owner):
    editing.add_values(moderator=owner, kb=kb, name="awning", values=["large"])


def by_suggestion(kb, owner):
    suggestion = suggestions.suggest(author=owner, kb=kb, variable="awning", values=["large"])
    suggestions.answer(moderator=owner, suggestion=suggestion, accept=True)


def by_option_list(kb, owner):
    data = b"option,value\nawning,yes\nawning,no\nawning,large\n"
    assert confirm_import(start_import(user=owner, target=kb, filename="list.csv", data=data)).step == "done"


@pytest.mark.parametrize(("value", "to", "priced"), [("yes", "fitted", "fitted"), ("no", "without", "yes")])
def test_a_rename_and_its_inverse_keep_the_amounts_and_what_sums_mean(van, owner, value, to, priced):
    before = statuses(van)
    text = van.vocabulary.text
    assert sorted(before.values()) == ["core", "redundant"]
    released(van, owner)

    rename(van, owner, value, to)
    assert cells("awning") == {priced: OF_THE_AWNING}
    assert statuses(merged(van)) == before
    comparison = Caller(owner).get("comparison/", {"old": 1})
    assert (comparison["meaning"], comparison["attributes"]) == ("same", [])

    rename(van, owner, to, value)
    assert statuses(merged(van)) == before
    assert van.vocabulary.text == text


@pytest.mark.parametrize("add_large", [by_form, by_suggestion, by_option_list])
def test_a_third_value_and_its_removal_keep_the_amounts(van, owner, add_large):
    before = statuses(van)
    text = van.vocabulary.text

    add_large(van, owner)
    assert vocabulary_of(merged(van))["awning"].values == ("yes", "no", "large")
    assert cells("awning") == {"yes": OF_THE_AWNING}
    assert statuses(van) == before

    editing.remove(moderator=owner, kb=van, name="awning", value="large")
    assert merged(van).vocabulary.text == text


@pytest.mark.parametrize("key", ["kb", "uvl", "featureide", "xlsx"])
def test_a_download_has_the_price_under_the_values_new_name(van, owner, key):
    rename(van, owner, "yes", "fitted")
    file = DownloadRequest(merged(van), key).file
    prices = read_document(file.data, file.filename).vocabulary.derived(Attributes).amounts["price"]
    awning = {"awning": {"fitted": 900}} if key in ("kb", "xlsx") else {"awning_fitted": {"yes": 900}}
    assert prices == {**awning, "rack": {"yes": 200}}


def test_the_grid_shows_an_amount_that_has_come_to_be_that_of_no(van, owner, client):
    for value, to in [("yes", "fitted"), ("no", "yes"), ("fitted", "no")]:
        rename(van, owner, value, to)
    client.force_login(owner)
    assert 'value="900" aria-label="price of awning no"' in client.get("/kb/car/variables/attributes/").text


def test_an_amount_that_counts_nowhere_does_not_begin_to_count_unasked(owner):
    kb = kb_from("variables\n awning: fitted, no\n  @attributes {price 900}\n", owner)
    refusal = Caller(owner).patch("values/?variable=awning&value=fitted", {"name": "yes"}, 400)
    assert "counts for none of its values" in refusal["detail"]

    wanted = attributes.TypedAttributes({("awning", "fitted"): {"price": "950"}})
    attributes.set_attributes(moderator=owner, kb=kb, wanted=wanted)
    rename(kb, owner, "fitted", "yes")
    assert cells("awning") == {"yes": {"price": "950"}}


@pytest.mark.parametrize("seed", range(20))
def test_any_run_of_edits_leaves_each_value_its_price(seed):
    chance = random.Random(seed)
    vocabulary = document_of(
        "variables\n a: yes, no\n  @attributes {price 7}\n  @value no {price 2}"
    ).vocabulary
    prices = {"yes": Decimal(7), "no": Decimal(2)}
    for _ in range(60):
        values = vocabulary["a"].values
        value = chance.choice(values)
        unused = chance.choice([name for name in ("yes", "no", "true", "false", "Yes") if name not in values])
        step = chance.choice(["rename", "rename", "price", "add" if len(values) < 3 else "remove"])
        if step == "rename":
            vocabulary = vocabularies.renamed(vocabulary, Rename("a", value, unused))
            prices = {unused if name == value else name: price for name, price in prices.items()}
        elif step == "price":
            prices[value] = Decimal(chance.randrange(100))
            vocabulary = vocabularies.with_attributes(
                vocabulary, {("a", value): {"price": prices[value]}}, {}
            )
        elif step == "add":
            vocabulary = vocabularies.with_values(vocabulary, "a", [unused])
        else:
            vocabulary = vocabularies.without_value(vocabulary, "a", value)
            prices.pop(value, None)
        assert vocabulary.derived(Attributes).amounts.get("price", {}).get("a", {}) == prices


def test_a_list_of_bare_numbers_is_stale_once_their_unit_has_changed(van, owner):
    job = start_import(
        user=owner, target=van, filename="list.csv", data=b"option,value,weight\nawning,yes,16"
    )
    attributes.set_attributes(moderator=owner, kb=van, wanted=attributes.TypedAttributes({}, {"weight": "g"}))
    assert confirm_import(job).step == "refused"
    assert cells("awning")["yes"] == OF_THE_AWNING
