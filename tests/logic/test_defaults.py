"""Completing with defaults, and finding impossible ones, held to truth tables."""

import random
from collections import Counter
from dataclasses import replace

from analysis import Budget
from analysis.language.parser import parse_rule
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration
from analysis.questions.impossible_defaults import check_defaults
from analysis.questions.merged import Merged
from analysis.vocabulary import Choice, Default, Vocabulary
from tests.support.logic import kb
from tests.support.truth import World


class Product:
    """A few rules, and defaults. Only the first variable decides others' defaults, and it has one itself."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.world = World(rng, variables=4)
        rules = [self.world.rule() for _ in range(2)]
        self.valid = [self.world.configurations[index] for index in sorted(self.world.valid(rules))]
        self.first, *others = self.world.domains
        self.defaults = {self.first: [(rng.choice(self.world.domains[self.first]), None)]}
        for name in others:
            conditions = [(self.first, value) for value in self.world.domains[self.first]] + [None]
            kept = [condition for condition in conditions if rng.random() < 0.4]
            self.defaults[name] = [(rng.choice(self.world.domains[name]), when) for when in kept]
        variables = []
        for variable in kb(self.world.declarations).vocabulary:
            defaults = [
                Default(value, when and Choice(*when)) for value, when in self.defaults[variable.name]
            ]
            variables.append(replace(variable, defaults=tuple(defaults)))
        vocabulary = Vocabulary(variables)
        formulas = {number: parse_rule(rule.text, vocabulary) for number, rule in enumerate(rules)}
        self.advisor = Advisor(Merged.of(vocabulary, formulas), Budget())

    def having(self, *choices):
        return [it for it in self.valid if all(it[name] == value for name, value in choices)]

    def closest_to_defaults(self, left, outcomes):
        """Narrows the configurations down by one wish after another."""
        without_default = []
        for name in self.world.domains:
            holding = [value for value, when in self.defaults[name] if not when or when in left[0].items()]
            if not holding:
                without_default.append(name)
                continue
            fitting = [it for it in left if it[name] == holding[0]]
            outcomes["taken" if fitting else "passed over"] += 1
            if name == self.first and not fitting:
                return None  # Any other value of it is as good, and the rest depends on which.
            left = fitting or left
        for name in without_default:
            if set(self.world.domains[name]) == {"yes", "no"}:
                left = [it for it in left if it[name] == "no"] or left
        return left


def test_a_completion_takes_each_default_that_fits_those_before_it():
    outcomes = Counter()
    for seed in range(120):
        product = Product(seed)
        choices = [Choice(*product.world.choice())][: seed % 2]
        completed = Configuration(product.advisor, choices).completed()
        left = product.having(*choices)
        assert completed in left if left else completed is None
        if left and (best := product.closest_to_defaults(left, outcomes)):
            assert completed in best
            outcomes["compared"] += 1
    assert min(outcomes[outcome] for outcome in ("taken", "passed over", "compared")) >= 30


def test_a_default_is_impossible_if_no_configuration_has_it_with_its_condition():
    found = Counter()
    for seed in range(120):
        product = Product(seed)
        if not product.valid:
            continue
        impossible = set()
        idle = set()
        for name, defaults in product.defaults.items():
            for value, when in defaults:
                context = [when] if when else []
                if not product.having(*context):
                    idle.add(when)
                elif not product.having(*context, (name, value)):
                    impossible.add(((name, value), when))
        findings = check_defaults(product.advisor)
        assert set(findings.impossible) == impossible
        assert {condition.choice for condition in findings.idle_conditions} == idle
        found.update(impossible=len(impossible), idle=len(idle))
    assert min(found.values()) >= 10


def test_a_default_can_depend_on_a_variable_further_down_and_on_one_that_depends_on_it():
    vocabulary = kb(
        "variables\n a: x, y\n @default y when b = q\n b: p, q\n @default q when c\n @default p\n"
        " c: yes, no\n @default no when a = x\n @default yes"
    ).vocabulary
    advisor = Advisor(Merged.of(vocabulary, {}), Budget())
    completed = Configuration(advisor, [Choice("c", "yes")]).completed()
    assert completed == {"a": "y", "b": "q", "c": "yes"}


def test_out_of_time_no_possible_default_is_called_impossible():
    product = Product(1)
    product.advisor.start_question(Budget().within(0))
    findings = check_defaults(product.advisor)
    assert findings.undecided
    assert not any(product.having(*default.choices) for default in findings.impossible)


def test_an_option_that_decides_a_default_is_not_left_out_at_the_cost_of_another_default():
    document = kb(
        "variables\n Pack: yes, no\n Drawer: yes, no\n @default yes\n"
        " Top: oak, ash\n @default ash when Pack\n @default oak\nrules\n Drawer -> Pack"
    )
    advisor = Advisor(Merged.of(document.vocabulary, {0: document.rules[0].formula}), Budget())
    assert Configuration(advisor).completed() == {"Pack": "yes", "Drawer": "yes", "Top": "ash"}
