"""Amounts that depend on a choice, and amounts for each unit, held to truth tables."""

import random
from fractions import Fraction

import pytest

from analysis import InputError
from analysis.language.arithmetic import Weights
from analysis.language.formulas import as_sum, variables_of
from analysis.language.parser import parse_rule
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from analysis.merging.merge import merge
from analysis.orders import statuses_of
from analysis.questions.sums import sums_in_words, totals
from analysis.sat import meaning
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import meaning_of
from analysis.sat.sums import encoder
from analysis.vocabulary import Choice
from tests.logic.test_sums import holding
from tests.support.logic import kb, random_case
from tests.support.truth import World

DESK = """variables
  frame: manual, motor, crank
    @value motor {price 400}
  package: yes, no
  tray: yes, no
    @attributes {price 40}
    @value yes when package {price 0}
    @value yes when frame = motor {price 20, weight 3}
"""


def worlds(count):
    for seed in range(count):
        has_tree = seed % 2 == 1
        variables = 2 if has_tree else 4
        world = World(random.Random(seed), variables, tree=has_tree, sums=True, conditions=True)
        yield world, kb(world.declarations).vocabulary


def meaning_in(declarations, rule):
    vocabulary = kb(declarations).vocabulary
    return meaning_of(parse_rule(rule, vocabulary), vocabulary)


@pytest.mark.parametrize(
    ("branches", "sorted_up_to"), [(-1, 0), (-1, 100), (10**9, 0)], ids=["adders", "watchdogs", "diagrams"]
)
def test_a_sum_is_true_just_where_it_should_be(monkeypatch, branches, sorted_up_to):
    monkeypatch.setattr(encoder, "_MOST_DIAGRAM_BRANCHES", branches)
    monkeypatch.setattr(encoder, "_MOST_WATCHDOG_ADDENDS", sorted_up_to)
    for world, vocabulary in worlds(24):
        encoding = Encoding(vocabulary)  # The rules share it, so that their bounds are linked.
        for rule in [world.comparison() for _ in range(6)]:
            formula = parse_rule(rule.text, vocabulary)
            assert holding(encoding, formula, world) == rule.holds & world.allowed, rule.text


@pytest.mark.parametrize("exact_up_to", [1, 4096])
def test_rules_that_differ_never_share_a_meaning(monkeypatch, exact_up_to):
    monkeypatch.setattr(meaning, "EXACT_UP_TO", exact_up_to)
    for world, vocabulary in worlds(8):
        seen = {}
        for rule in [world.comparison() for _ in range(10)]:
            digest = meaning_of(parse_rule(rule.text, vocabulary), vocabulary)
            assert seen.setdefault(digest, rule.holds) == rule.holds, rule.text


@pytest.mark.parametrize(("branches", "sorted_up_to"), [(-1, 0), (-1, 100), (10**9, 0)])
def test_a_merge_gives_every_rule_and_order_its_status(monkeypatch, branches, sorted_up_to):
    monkeypatch.setattr(encoder, "_MOST_DIAGRAM_BRANCHES", branches)
    monkeypatch.setattr(encoder, "_MOST_WATCHDOG_ADDENDS", sorted_up_to)
    for seed in range(6):
        case = random_case(seed + sorted_up_to, size=6, conditions=True)
        result = merge(case.snapshot)
        assert {rule: verdict.status for rule, verdict in result.verdicts.items()} == case.expected.status, (
            seed
        )
        assert statuses_of(result.orders) == case.expected.order_statuses, seed


def test_running_totals_and_bounds_agree_with_every_way_to_go_on():
    for world, vocabulary in worlds(24):
        attributes = vocabulary.derived(Attributes)
        for choices in [dict(world.order()[0]) for _ in range(4)]:
            completions = [world.configurations[n] for n in world.having(choices.items())]
            for total in totals(choices, vocabulary):
                reached = {world.total(total.attribute, completion) for completion in completions}
                weights = Weights.of(as_sum(attributes.total(total.attribute)), vocabulary)
                least, most = weights.bounds(choices)
                assert least <= min(reached) <= max(reached) <= most
                if total.is_final:
                    assert reached == {Fraction(total.amount)}
                if len(choices) == len(world.domains):
                    assert total.is_final
                    assert least == most


@pytest.mark.parametrize(
    ("choices", "price", "is_final"),
    [
        ({"frame": "motor", "tray": "yes"}, 420, False),
        ({"frame": "motor", "tray": "yes", "package": "yes"}, 400, True),
        ({"frame": "crank", "tray": "yes", "package": "no"}, 40, True),
        ({"frame": "crank", "tray": "no"}, 0, True),
    ],
)
def test_a_total_is_final_once_no_open_condition_can_change_it(choices, price, is_final):
    total = next(totals(choices, kb(DESK).vocabulary))
    assert (total.amount, total.is_final) == (price, is_final)


def test_the_first_line_that_holds_and_names_the_attribute_gives_the_amount():
    attributes = kb(DESK).vocabulary.derived(Attributes)
    tray = Choice("tray", "yes")
    both = {"package": "yes", "frame": "motor"}
    assert attributes.amount_of("price", tray, both) == 0
    assert attributes.amount_of("weight", tray, both) == 3
    assert attributes.amount_of("price", tray, {}) == 40
    assert attributes.amount_of("weight", tray, {}) is None


def test_a_rule_depends_on_the_variables_of_its_conditions():
    vocabulary = kb(DESK).vocabulary
    assert variables_of(parse_rule("price(tray) < 30", vocabulary)) == ["tray", "package", "frame"]
    assert variables_of(parse_rule("total(weight) < 3", vocabulary)) == ["tray", "frame"]


def test_a_reason_says_what_the_sum_comes_to_under_the_conditions():
    vocabulary = kb(DESK).vocabulary
    rule = parse_rule("total(price) <= 410", vocabulary)
    choices = {"frame": "motor", "tray": "yes", "package": "no"}
    assert sums_in_words(rule, choices, vocabulary) == [
        "Here the total price comes to 420. The limit is 410."
    ]


@pytest.mark.parametrize(
    ("lines", "same_lines"),
    [
        (["package {price 40}"], []),
        (["package {price 5}", "package {price 6}"], ["package {price 5}"]),
        (
            ["frame = motor {price 5}", "frame = crank {price 6}"],
            ["frame = crank {price 6}", "frame = motor {price 5}"],
        ),
        (["package {price 40}", "package = no {price 40}", "frame = motor {price 6}"], []),
    ],
    ids=["same amount", "repeated", "order", "never reached"],
)
def test_lines_that_make_no_difference_leave_the_meaning_of_a_large_sum_alone(monkeypatch, lines, same_lines):
    monkeypatch.setattr(meaning, "EXACT_UP_TO", 2)

    def meaning_with(conditions):
        plain = DESK[: DESK.index("    @value yes when")]
        added = "".join(f"    @value yes when {condition}\n" for condition in conditions)
        return meaning_in(plain + added, "total(price) <= 404")

    assert meaning_with(lines) == meaning_with(same_lines)
    assert meaning_with(lines) != meaning_with(["frame = manual {price 1}", *lines])


def test_the_stored_meaning_of_a_large_sum_with_conditions_stays_as_it_is(monkeypatch):
    monkeypatch.setattr(meaning, "EXACT_UP_TO", 2)
    assert meaning_in(DESK, "total(price) <= 410") == "d8357bc1a76e22d7771d6849a0daaf0d"


@pytest.mark.parametrize("rename", [Rename("frame", None, "legs"), Rename("frame", "motor", "electric")])
def test_a_renamed_sum_carries_its_conditions(rename):
    old = kb(DESK).vocabulary
    new = rename.vocabulary(old)
    renamed = rename.formula(parse_rule("price(tray) = 20", old), old, new)
    assert meaning_of(renamed, new) == meaning_of(parse_rule("price(tray) = 20", new), new)


def test_an_amount_with_a_condition_has_the_same_limit_on_digits():
    vocabulary = kb(DESK.replace("price 20", f"price {'9' * 19}")).vocabulary
    with pytest.raises(InputError, match="at most 18 digits"):
        parse_rule("total(price) < 5", vocabulary)
