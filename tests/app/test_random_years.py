"""A catalogue changes at random. Next year's workbook, and then last year's, must each count as if fresh."""

import random
from itertools import product

import pytest

from analysis.language.formulas import all_of
from analysis.language.parser import parse_rule
from analysis.language.quantities import Attributes
from analysis.merging.progress import silently
from analysis.sat.encoding import Encoding
from analysis.vocabulary import Choice
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer.earlier.summary import offers_in
from community_kb.transfer.import_plan import plan_new
from tests.support.community import merged, unchanged
from tests.support.importing import confirmed, holding, imported, previewed
from tests.support.random_catalogues import Catalogue


def on_sale(vocabulary, formulas, retired, names):
    """The price and the defaults of each valid configuration without a retired value."""
    encoding = Encoding(vocabulary)
    valid = encoding.of(all_of(formulas))
    attributes = vocabulary.derived(Attributes)
    columns = [[Choice(variable.name, value) for value in variable.values] for variable in vocabulary]
    offered = {}
    for choices in product(*columns):
        true = set(encoding.chosen(choices))
        if retired.isdisjoint(choices) and encoding.circuit.evaluate(valid, true.__contains__, 1):
            chosen = dict(choices)
            price = sum(attributes.amount_of("Price", choice, chosen) or 0 for choice in choices)
            defaults = [vocabulary[name].default_with(chosen) for name in names]
            offered[tuple(chosen[name] for name in names)] = (price, defaults)
    return offered


def assert_as_if_fresh(kb, book):
    fresh = plan_new(book.saved(), "book.xlsx", silently)
    names = [variable.name for variable in fresh.vocabulary]
    retired = set(retirements_in(kb))
    expected = on_sale(fresh.vocabulary, [rule.formula for rule in fresh.rules], retired, names)
    ours = vocabulary_of(kb)
    formulas = [parse_rule(text, ours) for text in holding(kb)]
    assert on_sale(ours, formulas, retired, names) == expected != {}


@pytest.mark.parametrize("seed", [0, 9, 17, 27])
def test_there_and_back_again(owner, seed):
    first = Catalogue(random.Random(seed))
    kb = imported(None, owner, first.book())
    for book in (first.next_year().book(), first.book()):
        job = previewed(kb, owner, book)
        as_the_file_says = {offer["rule"]: offer["fates"][0] for offer in offers_in(job.report)}
        assert confirmed(job, as_the_file_says).step == "done"
        assert_as_if_fresh(merged(kb), book)
    with unchanged(kb):
        imported(kb, owner, first.book())
