"""A prepared query gives what the ORM gives, whatever it was asked before."""

import random

import pytest
from django.db.models import Exists, OuterRef

from community_kb.proposals.models import Rule, Vote
from community_kb.runtime.database.prepared import prepared
from tests.support.community import proposal, vote


def some_rules(kb, numbers, status):
    is_backed = Exists(Vote.objects.filter(rule=OuterRef("id"), rule__kb=kb))
    rules = Rule.objects.filter(kb=kb, number__in=numbers).exclude(status=status)
    return rules.select_related("author").annotate(is_backed=is_backed)


def facts(rules):
    return [repr((rule.number, rule.created_at, rule.author, rule.is_backed)) for rule in rules]


def test_it_agrees_with_the_orm_and_is_built_once_for_each_size(car, contributor):
    proposal(car, contributor, "pdc")
    vote(car, contributor, 2)
    chance, built, sizes = random.Random(1), [], set()
    quick = prepared(lambda *arguments: built.append(1) or some_rules(*arguments))
    for _ in range(60):
        status = chance.choice(["core", "pending", "%s", "' OR 1=1 --"])
        numbers = chance.sample(range(1, 10), chance.randint(1, 8))
        arguments = car.id + (chance.random() < 0.2), numbers, status
        assert facts(quick(*arguments)) == facts(some_rules(*arguments))
        sizes.add(len(numbers))
    assert (len(sizes), len(built)) == (8, 4)


@pytest.mark.parametrize("numbers", [[], [1, 2**40], list(range(1, 2000))], ids=["none", "huge", "many"])
def test_unusual_arguments_are_left_to_the_orm(car, numbers):
    assert facts(prepared(some_rules)(car.id, numbers, "core")) == facts(some_rules(car.id, numbers, "core"))


@pytest.mark.parametrize("build", [lambda n: Rule.objects.filter(number=n + 1), lambda n: Rule.objects.all()])
def test_a_query_that_does_more_than_compare_with_its_argument_is_refused(db, build):
    with pytest.raises(TypeError, match="as it is"):
        prepared(build)(1)
