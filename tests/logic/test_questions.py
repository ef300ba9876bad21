"""The live check, the configurator, health, comparison and renaming, held to truth tables."""

import random
from collections import Counter
from itertools import combinations

import pytest

from analysis import Budget
from analysis.language.parser import parse_rule
from analysis.language.renaming import Rename
from analysis.merging.merge import merge
from analysis.orders import Order, batches_of
from analysis.questions.advisor import Advisor
from analysis.questions.check import check, displaced_by
from analysis.questions.comparison import Side, compare
from analysis.questions.configuration import Configuration
from analysis.questions.gaps import gaps
from analysis.questions.health import health, why_forced
from analysis.questions.orders import forbidden_in_force, obstacle_to_order
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from tests.support.logic import holds_in, kb, random_case
from tests.support.truth import World


class Asked:
    def __init__(self, seed):
        self.case = random_case(seed, size=7)
        self.world, self.vocabulary = self.case.world, self.case.snapshot.vocabulary
        result = merge(self.case.snapshot)
        self.advisor = Advisor(self.case.merged(result), Budget())
        self.advisor.know_orders(result.orders)
        self.in_force = self.case.expected.having("core", "locked")
        self.valid = self.given(self.in_force)

    def given(self, rules):
        return self.world.valid(self.case.rules[n] for n in rules)

    def assert_minimal(self, rules, ruled_out):
        assert set(rules) <= set(self.in_force)
        assert not self.given(rules) & ruled_out
        assert all(self.given(set(rules) - {spare}) & ruled_out for spare in rules)

    def outcome(self, rule):
        world, after = self.world, self.valid & rule.holds
        if world.allowed <= rule.holds:
            return "always-true"
        if not after or any(not after & world.having(example) for example in self.case.examples):
            return "conflict"
        if after == self.valid:
            return "implied"
        if world.values_in(after) != world.values_in(self.valid):
            return "kills-value"
        refuted = [self.case.rules[one.id].holds for one in self.case.snapshot.proposals if one.is_refuted]
        if any(after <= holds and not self.valid <= holds for holds in refuted):
            return "revives-refuted"
        return "forbids-orders" if self.orders_lost(self.valid, after) else "new"

    def orders_lost(self, before, after):
        orders = ((self.world.having(choices), weight) for choices, weight in self.case.orders)
        return sum(weight for order, weight in orders if order & before and not order & after)


@pytest.fixture(scope="module")
def asked():
    return [Asked(seed) for seed in range(140)]


def test_the_live_check(asked):
    seen = Counter()
    for one in asked:
        for rule in [one.world.rule() for _ in range(12)] + one.case.rules:
            formula = parse_rule(rule.text, one.vocabulary)
            finding = check(one.advisor, formula, has_twin=False, orders=one.advisor.orders)
            assert finding.orders_forbidden == one.orders_lost(one.valid, one.valid & rule.holds)
            assert finding.outcome == one.outcome(rule), rule.text
            seen[finding.outcome] += 1
            if finding.outcome == "implied":
                one.assert_minimal(finding.because, one.world.everything - rule.holds)
            elif finding.outcome == "new":
                shown = one.world.having(finding.witness.items())
                assert shown & one.valid
                assert not shown & rule.holds
                displaced = [
                    n
                    for n in sorted(one.case.expected.having("core"))
                    if one.given(set(one.in_force) - {n}) & rule.holds <= one.case.rules[n].holds
                ]
                found = displaced_by(one.advisor, formula)
                assert (found.rules, found.complete) == (displaced, True)
                seen["displaces"] += bool(displaced)
            elif finding.outcome == "revives-refuted":
                one.assert_minimal(finding.because, rule.holds - one.case.rules[finding.revives].holds)
            elif finding.outcome == "forbids-orders":
                assert one.orders_lost(one.valid, one.given(finding.because) & rule.holds)
            elif finding.outcome != "always-true":
                at_stake = finding.example.choices if finding.example else filter(None, [finding.value])
                one.assert_minimal(finding.because, rule.holds & one.world.having(list(at_stake)))
    assert len(seen) == 8
    assert min(seen.values()) >= 5


def test_why_an_order_is_forbidden_and_how_many_a_rule_in_force_forbids(asked):
    forbidden = 0
    for one in asked:
        for (choices, _), status in zip(one.case.orders, one.case.expected.order_statuses, strict=True):
            obstacle = obstacle_to_order(one.advisor, [Choice(*choice) for choice in choices])
            assert (obstacle is not None) == (status == "forbidden")
            if obstacle:
                forbidden += 1
                assert set(obstacle.choices) <= set(choices)
                one.assert_minimal(obstacle.rules, one.world.having(obstacle.choices))
        for n in one.in_force:
            holds, others = one.case.rules[n].holds, one.given(set(one.in_force) - {n})
            orders = [(one.world.having(choices), weight) for choices, weight in one.case.orders]
            found = forbidden_in_force(one.advisor, one.advisor.orders, n, one.case.snapshot.formulas[n])
            assert found.count == sum(
                weight
                for order, weight in orders
                if not order & holds or (order & others and not order & one.valid)
            )
    assert forbidden >= 50


def test_a_gap_is_a_pair_that_is_allowed_and_was_never_ordered(asked):
    found = 0
    for one in asked:
        orders = [(dict(one.world.configurations[n]), 1 + n % 3) for n in sorted(one.valid)[::5][:6]]
        batches = batches_of(Order([Choice(*pair) for pair in order.items()], n) for order, n in orders)
        weight = Counter()
        for order, count in orders:
            weight.update(dict.fromkeys(order.items(), count))
        wanted = {
            frozenset([a, b]): weight[a] * weight[b] / sum(count for _, count in orders)
            for a, b in combinations(weight, 2)
            if one.valid & one.world.having([a, b])
            and not any({a, b} <= set(order.items()) for order, _ in orders)
        }
        best = gaps(one.advisor, batches, 1000).best
        assert {frozenset(gap.choices): gap.expected for gap in best} == pytest.approx(wanted)
        assert [gap.expected for gap in best] == pytest.approx(sorted(wanted.values(), reverse=True))
        found += len(best)
    assert found >= 100


def test_a_check_out_of_time_says_so():
    one = next(one for one in map(Asked, range(9)) if one.case.expected.having("core"))
    one.advisor.start_question(Budget().within(0))
    formula = one.case.snapshot.formulas[one.case.expected.having("core")[0]]
    assert check(one.advisor, formula, has_twin=False).outcome == "undecided"
    assert not displaced_by(one.advisor, formula).complete


def test_the_configurator(asked):
    for one in asked:
        for size in (0, 1, 2, 1):
            choices = [Choice(*pair) for pair in dict(one.world.choice() for _ in range(size)).items()]
            left = one.valid & one.world.having(choices)
            configuration = Configuration(one.advisor, choices)
            assert (configuration.is_possible is Answer.YES) == bool(left)
            completed = configuration.completed()
            assert one.world.configurations.index(completed) in left if left else completed is None
            for variable, answers in configuration.options(one.world.domains).items():
                for value, answer in answers.items():
                    assert (answer is Answer.YES) == ((variable, value) in one.world.values_in(left))
                    obstacle = configuration.why_not(Choice(variable, value))
                    assert (obstacle is None) == (answer is Answer.YES)
                    if obstacle:
                        assert set(obstacle.choices) <= set(choices)
                        one.assert_minimal(
                            obstacle.rules, one.world.having([(variable, value), *obstacle.choices])
                        )


def test_health(asked):
    for one in asked:
        possible, found = one.world.values_in(one.valid), health(one.advisor)
        listed = {(v, value) for v, domain in one.world.domains.items() for value in domain if value != "no"}
        assert set(found.impossible) == listed - possible
        forced = {
            c for c in listed if len(one.world.domains[c[0]]) > 1 and one.valid <= one.world.having([c])
        }
        assert set(found.forced) == forced
        for choice in found.forced:
            one.assert_minimal(
                why_forced(one.advisor, choice).rules, one.world.everything - one.world.having([choice])
            )


def test_comparison():
    seen = set()
    for seed in range(100):
        world = World(random.Random(seed), variables=2, tree=seed % 2 == 0)
        vocabulary, rules = kb(world.declarations).vocabulary, world.crowd(4)
        old, new = (world.rng.sample(rules, 2) for _ in range(2))
        sides = (
            Side(vocabulary, [parse_rule(rule.text, vocabulary) for rule in side]) for side in (old, new)
        )
        found = compare(*sides, Budget())
        lost, gained = world.valid(old) - world.valid(new), world.valid(new) - world.valid(old)
        assert found.change == [["same", "looser"], ["stricter", "both"]][bool(lost)][bool(gained)]
        for difference, expected in ((found.lost, lost), (found.gained, gained)):
            assert (
                world.configurations.index(difference.configuration) in expected
                if expected
                else not difference
            )
        seen.add(found.change)
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("variables", "change"),
    [
        ("x: 1, 2\n y: yes, no", "same"),
        ("x: 1, 2, many", "looser"),
        ("x: 1", "stricter"),
        ("x: 2, 3", "both"),
    ],
)
def test_comparison_across_different_variables(variables, change):
    old, new = kb("variables\n x: 1, 2\nrules\n x < 3"), kb(f"variables\n {variables}")
    assert (
        compare(Side(old.vocabulary, [old.rules[0].formula]), Side(new.vocabulary, []), Budget()).change
        == change
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_rename_keeps_the_meaning_of_every_rule(seed):
    world = World(random.Random(seed), variables=3)
    old = kb(world.declarations).vocabulary
    variable, value = world.choice()
    rename = Rename(
        variable, world.rng.choice([value, None]), world.rng.choice(["new name", "77", "or", "V1", "RED"])
    )
    new = rename.vocabulary(old)
    for rule in world.crowd(12):
        formula = parse_rule(rename.text(rule.text, old, new), new)
        renamed = [dict(rename.choice(Choice(*pair)) for pair in c.items()) for c in world.configurations]
        assert {n for n, c in enumerate(renamed) if holds_in(formula, new, c)} == rule.holds, rule.text


def test_a_rename_keeps_the_authors_wording():
    old = kb("variables\n type: city, limo\n pdc: yes, no").vocabulary
    rename = Rename("type", None, "body style")
    text = rename.text("IF Type IS city THEN pdc # type", old, rename.vocabulary(old))
    assert text == 'IF "body style" IS city THEN pdc # type'
