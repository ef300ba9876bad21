"""One sentence of a footnote is a rule, a remark or unread, and a rule forbids no more than its words."""

import random
from itertools import product
from pathlib import Path

import pytest

from analysis.language.formulas import And, Count, Formula, Iff, Implies, Is, Not, Or
from analysis.language.parser import parse_rule
from analysis.sat.meaning import meaning_of
from analysis.sentences.english import in_english
from analysis.sentences.footnotes.cutting import sentences_of
from analysis.sentences.footnotes.offering import why_unread
from analysis.sentences.footnotes.reading import Outcome, read_sentence
from analysis.sentences.footnotes.scope import Scope
from analysis.sentences.footnotes.weakening import UNKNOWN, without_unknown
from tests.support.guides import MODELS, scope_of_row

_LINES = (Path(__file__).parents[1] / "data" / "footnotes.tsv").read_text().splitlines()
EVERYWHERE = scope_of_row()
OPEN, CAB, PRO = MODELS


def rule_of(sentence: str, scope: Scope) -> Formula:
    reading = read_sentence(sentence, scope)
    assert reading.outcome is Outcome.RULE
    return scope.confined(reading.rules[0])


@pytest.mark.parametrize(("footnote", "expected"), [line.split("\t") for line in _LINES if line[0] != "#"])
def test_a_sentence_is_read_as_it_is_meant(footnote, expected):
    [sentence] = sentences_of(footnote)
    if expected in ("remark", "unread"):
        assert read_sentence(sentence, EVERYWHERE).outcome.name.lower() == expected
        return
    vocabulary = EVERYWHERE.guide.vocabulary
    meant = meaning_of(parse_rule(expected, vocabulary), vocabulary)
    assert meaning_of(rule_of(sentence, EVERYWHERE), vocabulary) == meant


@pytest.mark.parametrize(
    ("footnote", "count"),
    [
        ("Requires HY8. Not available with TF5; see dealer.", 3),
        ("Adds approx. 20 kg (0.5 cu. Ft). Requires HY8.", 2),
        ("In Norway: requires HY8; not available with TF5.", 1),
        ("Standard on Cab. Available on Open. Requires HY8.", 2),
        ("Available on SOLD orders only. Requires HY8.", 2),
        ("Requires HY8; or WP2.", 1),
        ("Not available with TF5. Except on Open models.", 1),
    ],
)
def test_a_footnote_is_cut_only_where_each_part_holds_alone(footnote, count):
    assert len(sentences_of(footnote)) == count


def test_the_models_are_named_only_where_the_rule_would_otherwise_forbid_more():
    cabs = (CAB, PRO)
    plain = Implies(Is("WP2", "yes"), Is("ROW", "yes"))
    only_row = scope_of_row(cabs, {"ROW": cabs})
    assert rule_of("Requires WP2.", only_row) == Implies(Is("ROW", "yes"), Is("WP2", "yes"))
    assert rule_of("Included with WP2.", only_row) == Implies(only_row.formula_of(cabs), plain)
    assert rule_of("Included with WP2.", scope_of_row(cabs, {"ROW": cabs, "WP2": cabs})) == plain
    assert rule_of("Included with WP2.", scope_of_row((PRO,))) == Implies(Is("Model", PRO), plain)


def test_a_rule_on_some_models_is_said_with_those_first():
    scope = scope_of_row((OPEN, CAB))
    english = in_english(rule_of("Not available with TF5.", scope), scope.guide.vocabulary)
    assert english == f"With {OPEN} or {CAB}, ROW cannot be combined with TF5."


def test_an_unread_sentence_gets_offers_on_its_models():
    scope = scope_of_row((PRO,))
    sentence = "Requires (HY8) circuit in Norway."
    problem = why_unread(sentence, read_sentence(sentence, scope), scope)
    first = parse_rule(problem.offers[0].text, scope.guide.vocabulary)
    assert first == rule_of("Requires HY8.", scope)


@pytest.mark.parametrize(
    "sentence", ["Requires (HY8) circuit or (ZZ9) pump.", "(ZZ9) pump goes well with HY8."]
)
def test_no_rule_is_guessed_around_a_code_that_the_file_lacks(sentence):
    problem = why_unread(sentence, read_sentence(sentence, EVERYWHERE), EVERYWHERE)
    assert (problem.message, problem.offers) == ("The file does not have “ZZ9”.", ())


def holds(formula, chosen, unknowns):
    """An oracle of its own. Each unknown thing takes the next truth value from the iterator."""
    match formula:
        case Is() if formula == UNKNOWN:
            return next(unknowns)
        case Is():
            return chosen[formula.variable] == formula.value
        case Not():
            return not holds(formula.operand, chosen, unknowns)
        case Implies() | Iff():
            left, right = [holds(side, chosen, unknowns) for side in (formula.left, formula.right)]
            return left == right if isinstance(formula, Iff) else right or not left
        case And() | Or() | Count():
            truths = [holds(part, chosen, unknowns) for part in formula.operands]
            if not isinstance(formula, Count):
                return all(truths) if isinstance(formula, And) else any(truths)
            excess = sum(truths) - formula.number
            return {"atmost": excess <= 0, "atleast": excess >= 0, "exactly": excess == 0}[formula.bound]
    return chosen[formula.variable] in formula.values if hasattr(formula, "values") else formula.value


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([UNKNOWN, Is("a", "yes"), Is("b", "yes"), Is("c", "yes")])
    left = random_formula(rng, depth - 1)
    right = random_formula(rng, rng.randrange(depth))
    count = Count(rng.choice(["atmost", "atleast", "exactly"]), rng.randrange(3), (left, right))
    return rng.choice(
        [Not(left), And((left, right)), Or((left, right)), Implies(left, right), Iff(left, right), count]
    )


def test_leaving_out_unknown_things_never_forbids_what_was_allowed():
    rng = random.Random(1)
    for _ in range(300):
        formula = random_formula(rng, 3)
        weaker = without_unknown(formula)
        unknown_count = repr(formula).count(repr(UNKNOWN))
        for values in product(["yes", "no"], repeat=3):
            chosen = dict(zip("abc", values, strict=True))
            cases = product([True, False], repeat=unknown_count)
            is_allowed = any(holds(formula, chosen, iter(case)) for case in cases)
            is_still_allowed = holds(weaker, chosen, iter([]))
            assert is_still_allowed >= is_allowed
            assert unknown_count or is_still_allowed == is_allowed


_VERBS = {
    "Requires": lambda row, other: other or not row,
    "Only available with": lambda row, other: other or not row,
    "Not available with": lambda row, other: not (row and other),
    "Included with": lambda row, other: row or not other,
    "Included and only available with": lambda row, other: row == other,
}


def test_a_rule_never_forbids_what_its_footnote_allows():
    rng = random.Random(2)
    rules = 0
    for _ in range(150):
        verb = rng.choice(list(_VERBS))
        codes = rng.sample(["WP2", "HY8", "TF5", "ZZ9"], rng.randint(1, 3))
        is_all = verb == "Requires" and rng.random() < 0.4
        items = [rng.choice([code, f"({code})", f"({code}) kit"]) for code in codes]
        available = {
            code: tuple(rng.sample(MODELS, rng.randint(1, 3))) for code in ("ROW", "WP2", "HY8", "TF5")
        }
        marked = tuple(rng.sample(available["ROW"], rng.randint(1, len(available["ROW"]))))
        scope = scope_of_row(marked, available)
        reading = read_sentence(f"{verb} {(' and ' if is_all else ' or ').join(items)}.", scope)
        assert reading.outcome is Outcome.RULE or "ZZ9" in codes
        if reading.outcome is not Outcome.RULE:
            continue
        rules += 1
        rule = scope.confined(reading.rules[0])
        names = ["ROW", *codes]
        for model, values in product(MODELS, product(["yes", "no"], repeat=len(names))):
            chosen = dict(zip(names, values, strict=True), Model=model)
            if any(chosen[name] == "yes" and model not in available.get(name, MODELS) for name in names):
                continue
            truths = [chosen[code] == "yes" for code in codes]
            other = all(truths) if is_all else any(truths)
            is_allowed = model not in marked or _VERBS[verb](chosen["ROW"] == "yes", other)
            assert holds(rule, chosen, iter([])) >= is_allowed
            assert "ZZ9" in codes or holds(rule, chosen, iter([])) == is_allowed
    assert rules > 100
