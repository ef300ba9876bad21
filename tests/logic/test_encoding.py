import itertools
import random

import pytest

from analysis import Status, analyze
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.language.tree_rules import tree_rules
from analysis.sat.circuit import Circuit
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import Meanings, meaning_of
from analysis.sat.solver import Answer, Budget, Solver
from analysis.sat.sums import cardinality
from tests.support.logic import kb, yes_no
from tests.support.truth import World


@pytest.mark.parametrize("seed", range(25))
def test_a_rule_its_negation_and_its_printed_form_hold_where_they_should(seed):
    world = World(random.Random(seed), variables=1 if seed % 5 == 0 else 3, tree=seed % 5 == 0)
    vocabulary = kb(world.declarations).vocabulary
    encoding = Encoding(vocabulary)
    solver = Solver.over(encoding, Budget())

    def solutions(lit):
        return world.where(lambda c: solver.possible([lit, *encoding.chosen(c.items())]) is Answer.YES)

    for rule in (world.rule(3) for _ in range(12)):
        formula = parse_rule(rule.text, vocabulary)
        printed = parse_rule(print_rule(formula, vocabulary), vocabulary)
        assert solutions(encoding.of(formula)) == world.allowed & rule.holds, rule.text
        assert solutions(-encoding.of(formula)) == world.allowed - rule.holds, rule.text
        assert solutions(encoding.of(printed)) == world.allowed & rule.holds, rule.text


@pytest.mark.parametrize("unary_gates", [0, 1000])
@pytest.mark.parametrize("size", range(1, 10))
def test_counters(monkeypatch, unary_gates, size):
    monkeypatch.setattr(cardinality, "_UNARY_GATES_UP_TO", unary_gates)
    circuit, inputs = Circuit(size + 1), range(2, size + 2)
    cases = range(2**size)
    columns = {node: sum(1 << case for case in cases if case >> node - 2 & 1) for node in inputs}
    for number in range(size + 2):
        found = circuit.evaluate(
            cardinality.at_least(circuit, number, inputs), columns.get, (1 << 2**size) - 1
        )
        assert found == sum(1 << case for case in cases if case.bit_count() >= number)


@pytest.mark.parametrize("size", [10, 37, 50, 200])
def test_at_most_one_of_many(size):
    circuit, inputs = Circuit(size + 1), range(2, size + 2)
    cases = [chosen for count in range(3) for chosen in itertools.combinations(inputs, count)]
    columns = dict.fromkeys(inputs, 0)
    for case, chosen in enumerate(cases):
        for node in chosen:
            columns[node] |= 1 << case
    found = circuit.evaluate(cardinality.at_most(circuit, 1, inputs), columns.get, (1 << len(cases)) - 1)
    assert found == (1 << size + 1) - 1


@pytest.mark.parametrize("seed", range(20))
def test_the_tree_is_encoded_as_its_sentences_are(seed):
    vocabulary = kb(World(random.Random(seed), variables=1, tree=True).declarations).vocabulary
    encoding = Encoding(vocabulary)
    assert sorted(encoding.tree) == sorted(encoding.of(rule.formula) for rule in tree_rules(vocabulary))


@pytest.mark.parametrize("seed", range(10))
def test_rules_share_a_meaning_exactly_when_they_hold_in_the_same_configurations(seed):
    world = World(random.Random(seed))
    vocabulary = kb(world.declarations).vocabulary
    encoding = Encoding(vocabulary)
    keys = {}
    for rule in world.crowd(60):
        formula = parse_rule(rule.text, vocabulary)
        keys[rule] = meaning_of(formula, vocabulary)
        assert keys[rule] == Meanings(encoding).of(encoding.of(formula))
    for a, b in itertools.combinations(keys, 2):
        assert (keys[a] == keys[b]) == (a.holds == b.holds), (a.text, b.text)


def test_wide_rules_are_grouped_by_shape_and_never_wrongly():
    names = [f"v{n}" for n in range(14)]
    vocabulary = kb(yes_no(*names)).vocabulary
    texts = [
        "v0 -> " + " or ".join(names[1:]),
        "not (" + " and ".join(f"not {name}" for name in names[:0:-1]) + " and v0)",
        "v1 -> v0 or " + " or ".join(names[2:]),
    ]
    first, reworded, other = (meaning_of(parse_rule(text, vocabulary), vocabulary) for text in texts)
    assert first == reworded != other


def test_grouping_is_exact_at_4096_combinations():
    vocabulary = kb("variables\n  x: 1..64\n  y: 1..64\n").vocabulary
    texts = [
        "x = y",
        "(x, y) in {" + ", ".join(f"({n}, {n})" for n in range(1, 65)) + "} and (x > 3 or x < 9)",
    ]
    assert len({meaning_of(parse_rule(text, vocabulary), vocabulary) for text in texts}) == 1


def test_stored_meanings_stay_valid():
    vocabulary = kb(yes_no(*"abcdefghijklmn")).vocabulary
    keys = [
        meaning_of(parse_rule(text, vocabulary), vocabulary)
        for text in ("a -> b", " or ".join("abcdefghijklmn"))
    ]
    assert keys == ["7c97cf64bc5501673fd84c374549c934", "6ed833a646365385f059ccad7cece084"]


def test_a_rule_of_460_000_characters_and_a_table_of_49_000_rows():
    rng = random.Random(1)
    rows = rng.sample(list(itertools.product(range(16), repeat=4)), 49_000)
    table = "(a, b, c, d) in {" + ",\n".join(map(str, rows)) + "}"
    missing = min(set(itertools.product(range(16), repeat=4)) - set(rows))
    long = " or ".join(f"(e = {rng.randrange(200)} and f = {rng.randrange(200)})" for _ in range(21_000))
    assert len(long) > 460_000
    variables = "variables\n" + "".join(f"  {v}: 0..15\n" for v in "abcd") + "  e: 0..199\n  f: 0..199\n"
    document = kb(f"{variables}rules\n  {table}\n  (a, b, c, d) not in {{{missing}}}\n  {long}\n")
    result = analyze(document).result
    assert (result.having(Status.CORE), result.having(Status.REDUNDANT), result.proven) == ([0, 2], [1], True)
