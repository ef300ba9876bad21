"""Every export keeps what a rule allows when amounts depend on a choice, and says what it leaves out."""

import operator
import random
from fractions import Fraction

import pytest
from pysat.solvers import Minisat22

from analysis import InputError, write_document
from analysis.formats import WRITERS
from analysis.formats.reimport import edits_in_download
from analysis.language.formulas import Constant, Linear, map_atoms
from analysis.sat.encoding import Encoding
from analysis.sat.sums import encoder
from tests.formats.support import holds, read, texts, warnings_of
from tests.logic.test_sums import holding
from tests.support.logic import DATA, kb
from tests.support.truth import ORDERS, World

DESK = (DATA / "desk.kb").read_text("utf-8")
YES_NO_FORMATS = ["uvl", "featureide", "dimacs"]
_SIGNS = ORDERS | {"=": operator.eq}


def samples(count):
    """Worlds, each with a rule, and the document that has it."""
    for seed in range(count):
        has_tree = seed % 2 == 1
        world = World(random.Random(seed), 1 if has_tree else 3, tree=has_tree, sums=True, conditions=True)
        rule = world.comparison()
        yield world, rule, kb(f"{world.declarations}rules\n  limit: {rule.text}\n")


def downloaded(document, key, vocabulary=None):
    return read(write_document(document, key).data, "download" + WRITERS[key].ending, vocabulary)


def features_of(configuration, key):
    """The names of the features that a configuration has."""
    features = {"Root"}
    for name, value in configuration.items():
        if value != "no":
            features.add(name)
        if value not in ("yes", "no"):
            features.add(f"{name}_{value}".replace(".", "_" if key == "uvl" else "."))
    return features


def is_obeyed(formula, values):
    """Evaluates a rule of a feature model. A sum adds up the attributes of the features that are chosen."""

    def amount_of(terms):
        total = Fraction()
        for factor, quantity in terms:
            if quantity is None:
                total += Fraction(factor)
                continue
            for feature, amounts in quantity.amounts.items():
                total += Fraction(factor) * Fraction(amounts.get(values[feature], 0))
        return total

    def worked_out(atom):
        if isinstance(atom, Linear):
            return Constant(_SIGNS[atom.sign](amount_of(atom.left), amount_of(atom.right)))
        return atom

    return holds(map_atoms(formula, worked_out), values)


@pytest.mark.parametrize("key", ["uvl", "featureide"])
def test_a_feature_model_allows_what_the_rule_does(key):
    with_helpers = 0
    for world, rule, document in samples(40):
        if key == "uvl" and world.charges_for_no:
            continue
        model = downloaded(document, key)
        *others, written = [each.formula for each in model.rules]
        names = [feature.name for feature in model.vocabulary]
        definitions = others if key == "uvl" else []
        assert len(definitions) == sum(name.startswith("_helper_") for name in names)
        with_helpers += bool(definitions)
        for n in world.allowed:
            chosen = features_of(world.configurations[n], key)
            values = {name: "yes" if name in chosen else "no" for name in names}
            for definition in definitions:
                values[definition.left.variable] = "yes" if holds(definition.right, values) else "no"
            assert is_obeyed(written, values) == (n in rule.holds), rule.text
    assert with_helpers >= 15 or key != "uvl"


@pytest.mark.parametrize(
    ("branches", "sorted_up_to"), [(-1, 0), (-1, 100), (10**9, 0)], ids=["adders", "watchdogs", "diagrams"]
)
def test_the_clauses_allow_what_the_rule_does(monkeypatch, branches, sorted_up_to):
    monkeypatch.setattr(encoder, "_MOST_DIAGRAM_BRANCHES", branches)
    monkeypatch.setattr(encoder, "_MOST_WATCHDOG_ADDENDS", sorted_up_to)
    for world, rule, document in samples(10):
        lines = [line.split() for line in write_document(document, "dimacs").data.decode().splitlines()]
        numbers = {line[2]: int(line[1]) for line in lines if line[0] == "c" and "helper" not in line[2]}
        clauses = [list(map(int, line[:-1])) for line in lines if line[0] not in "cp"]
        with Minisat22(bootstrap_with=clauses) as solver:
            for n, configuration in enumerate(world.configurations):
                chosen = features_of(configuration, "dimacs")
                assumed = [number if name in chosen else -number for name, number in numbers.items()]
                assert solver.solve(assumed) == (n in world.valid([rule])), rule.text


@pytest.mark.parametrize("key", ["kb", "xlsx", "csv"])
def test_the_other_formats_allow_what_the_rule_does(key):
    for world, rule, document in samples(12):
        back = downloaded(document, key, document.vocabulary if key == "csv" else None)
        [written] = back.rules
        assert holding(Encoding(back.vocabulary), written.formula, world) == world.valid([rule]), rule.text


@pytest.mark.parametrize("key", YES_NO_FORMATS)
def test_a_download_brings_nothing_new_to_its_own_knowledge_base(key):
    documents = [document for world, _, document in samples(8) if not world.charges_for_no]
    for document in [kb(DESK), *documents]:
        edits = edits_in_download(downloaded(document, key), document.vocabulary, document.rules)
        assert edits.vocabulary is document.vocabulary
        assert (edits.rules, edits.warnings) == ((), ())


def test_a_download_is_recognized_whether_or_not_it_has_todays_helpers():
    desk = kb(DESK)
    without_sum = desk.keeping([0, 1])
    older = edits_in_download(downloaded(without_sum, "uvl"), desk.vocabulary, desk.rules)
    assert (older.rules, older.warnings) == ((), ())

    edits = edits_in_download(downloaded(desk, "uvl"), desk.vocabulary, without_sum.rules)
    assert edits.vocabulary is desk.vocabulary
    assert texts(edits) == ["total(price) <= 550"]


def test_edits_to_a_download_with_helpers_come_back_or_get_a_warning():
    desk = kb(DESK)
    text = write_document(desk, "uvl").data.decode()
    text = text.replace("{price 90}", "{price 95}").replace("price -20", "price -25")
    text = text.replace('(Drawer & "Comfort package")', "Drawer") + '\tsum(price, "Cable tray") < 30\n'

    edits = edits_in_download(read(text, "desk.uvl"), desk.vocabulary, desk.rules)

    assert texts(edits) == ['price("Cable tray") < 30']
    assert edits.vocabulary["Drawer"].attributes == {"price": 95}
    assert edits.vocabulary["Drawer"].conditional_amounts == desk.vocabulary["Drawer"].conditional_amounts
    assert "attributes are left out: “_helper_Cable tray_price_20”" in warnings_of(edits)
    assert "choose helper features differ" in warnings_of(edits)
    assert "also counts the amounts that depend on a choice" in warnings_of(edits)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("@value no when Frame = Motor {price 5}", "a price for not choosing “Drawer”"),
        ("@value yes when Frame = Motor {price 0.000000000000000001}", "a difference of -89.9"),
    ],
)
def test_uvl_refuses_by_name_a_rule_that_it_cannot_keep(line, words):
    text = DESK.replace("\nrules", f"    {line}\n\nrules").replace("total(", "budget: total(")
    with pytest.raises(InputError, match=f"The rule “budget” counts {words}"):
        write_document(kb(text), "uvl")


@pytest.mark.parametrize("key", YES_NO_FORMATS)
def test_a_notice_names_all_that_a_format_cannot_hold(key):
    notices = "\n".join(write_document(kb(DESK), key).notices)
    assert "no sections, so these headings are left out: “Desk”, “Packages” and “Extras”." in notices
    assert "no defaults, so they are left out for: “Frame” and “Width”." in notices
    assert "for each unit" in notices
    assert "depend on a choice" in notices
    assert ("Helper features were added (3)" in notices) == (key == "uvl")


def test_uvl_has_no_helpers_while_no_rule_needs_them():
    assert b"helper" not in write_document(kb(DESK).keeping([0, 1]), "uvl").data
