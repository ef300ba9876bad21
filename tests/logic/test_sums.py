"""Sums, held to truth tables."""

import random

import pytest

from analysis import Budget, InputError, Status, analyze, read_document, write_document
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.language.renaming import Rename
from analysis.sat import meaning
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import meaning_of
from analysis.sat.sums import encoder
from tests.support.logic import kb
from tests.support.truth import World


def worlds(count):
    for seed in range(count):
        world = World(random.Random(seed), variables=2 if seed % 2 else 4, tree=bool(seed % 2), sums=True)
        yield world, kb(world.declarations).vocabulary


def holding(encoding, formula, world, chosen=None):
    """The configurations that the tree allows in which the product's circuit is true."""
    columns = {}
    for n in world.allowed:
        for lit in (chosen or encoding.chosen)(world.configurations[n].items()):
            columns[lit] = columns.get(lit, 0) | 1 << n
    bits = encoding.circuit.evaluate(
        encoding.of(formula), lambda node: columns.get(node, 0), (1 << len(world.configurations)) - 1
    )
    return {n for n in world.allowed if bits >> n & 1}


@pytest.mark.parametrize(
    ("branches", "sorted_up_to"), [(-1, 0), (-1, 100), (10_000, 0)], ids=["adders", "sorters", "diagrams"]
)
def test_a_sum_is_true_just_where_it_should_be_also_once_it_is_printed(monkeypatch, branches, sorted_up_to):
    monkeypatch.setattr(encoder, "_MOST_DIAGRAM_BRANCHES", branches)
    monkeypatch.setattr(encoder, "_MOST_WATCHDOG_ADDENDS", sorted_up_to)
    for world, vocabulary in worlds(60):
        encoding = Encoding(vocabulary)
        for rule in (world.rule(depth % 3) for depth in range(12)):
            formula = parse_rule(rule.text, vocabulary)
            assert holding(encoding, formula, world) == rule.holds & world.allowed, rule.text
            assert meaning_of(
                parse_rule(print_rule(formula, vocabulary), vocabulary), vocabulary
            ) == meaning_of(formula, vocabulary)


@pytest.mark.parametrize("exact_up_to", [1, 4096])
def test_rules_that_differ_never_share_a_meaning(monkeypatch, exact_up_to):
    monkeypatch.setattr(meaning, "EXACT_UP_TO", exact_up_to)
    for world, vocabulary in worlds(20):
        seen = {}
        for rule in world.crowd(25):
            assert (
                seen.setdefault(meaning_of(parse_rule(rule.text, vocabulary), vocabulary), rule.holds)
                == rule.holds
            )


@pytest.mark.parametrize("key", ["uvl", "featureide"])
def test_a_feature_model_keeps_what_a_sum_means(key):
    for world, _ in worlds(25):
        rules = [world.rule(1) for _ in range(4)]
        document = kb(world.declarations + "rules\n" + "".join(f"  {rule.text}\n" for rule in rules))
        back = read_document(write_document(document, key).data, "model")
        encoding = Encoding(back.vocabulary)

        def chosen(choices, encoding=encoding):
            on = {
                name if value == "yes" else f"{name}_{value}".replace(".", "_" if key == "uvl" else ".")
                for name, value in choices
            } | {"Root"}
            on |= {name for name, value in choices if value not in ("yes", "no")}
            return [own["yes" if name in on else "no"] for name, own in encoding.values.items()]

        for rule, read in zip(rules, back.rules[-len(rules) :], strict=True):
            assert holding(encoding, read.formula, world, chosen) == rule.holds & world.allowed, rule.text


def test_two_bounds_on_one_sum_and_a_total_against_its_part_are_decided():
    chance = random.Random(1)
    lines = [
        f"  v{n}: a, b, c, d, e\n"
        + "".join(f"    @value {v} {{price {chance.randrange(10_000)}}}\n" for v in "abcde")
        for n in range(25)
    ]
    part = " + ".join(f"price(v{n})" for n in range(20))
    rules = [
        "total(price) <= 120000",
        "total(price) < 120500",
        f"{part} <= 120000",
        f"2 * ({part}) <= 250000",
    ]
    found = analyze(
        kb("variables\n" + "".join(lines) + "rules\n  " + "\n  ".join(rules)), budget=Budget(conflicts=20_000)
    )
    assert (found.result.proven, found.result.having(Status.REDUNDANT)) == (True, [1, 2, 3])


WORDS = kb("""variables
  total: 1..3
  else: yes, no
    @attributes {price 5, code "E"}
  size: "400 Wh", "625 Wh"
  paint: red, blue
""").vocabulary


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("if else then total = 1 else total > 2", "(else -> total = 1) and (not else -> total = 3)"),
        ("total + total(price) > 5", "else"),
        ("size - 100 * total >= 300", 'size = "625 Wh" or total = 1'),
        ("-total < -2", "total = 3"),
    ],
)
def test_the_new_forms_reserve_no_word(text, same):
    assert meaning_of(parse_rule(text, WORDS), WORDS) == meaning_of(parse_rule(same, WORDS), WORDS)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("total * size < 5", "must be a number"),
        ("total / 2 < 1", "cannot divide"),
        ("total -1 < 1", "needs a space"),
        ("total(prise) < 1", "Did you mean “price”"),
        ("total(code) < 1", "Nothing has a number"),
        ("paint + 1 < 2", "not all numbers"),
        (f"total + 1 < {'9' * 19}", "at most 18 digits"),
        (" + ".join(["total"] * 1000) + " < 5", "at most 1,000 terms"),
    ],
    ids=range(8),
)
def test_what_cannot_be_a_sum_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_rule(text, WORDS)


def test_a_rename_keeps_a_sum_unless_it_would_change_a_number():
    def renamed(*rename):
        return Rename(*rename).text("size + price(else) > 500", WORDS, Rename(*rename).vocabulary(WORDS))

    assert renamed("else", None, "rack") == "size + price(rack) > 500"
    with pytest.raises(InputError, match="calculates with"):
        renamed("size", "400 Wh", "450 Wh")
