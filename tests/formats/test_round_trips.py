"""Writing and then reading keeps the valid configurations, whatever things are called."""

import itertools
import random
import re
from dataclasses import replace

import pytest
from antlr4 import CommonTokenStream, InputStream
from antlr4.error.ErrorListener import ErrorListener
from pysat.formula import CNF
from pysat.solvers import Solver
from uvl.UVLCustomLexer import UVLCustomLexer
from uvl.UVLPythonParser import UVLPythonParser

from analysis import write_document
from analysis.formats import WRITERS
from analysis.vocabulary import Vocabulary
from tests.formats.support import configurations, holds, read, valid
from tests.support.logic import kb, yes_no
from tests.support.truth import World

SEEDS = range(60)
NAMES = [
    *["a.b", "a_b", 'a"b', "a'b", "A_B", "a b", " a b", "a  b", "a\\b", "a_b_2", "Root", "_helper1", "x1"],
    *["or", "features", "constraint", "rule", "rules", "variable", "true", "Boolean", "optional", "c 1"],
    *["=1+1", "-x", "@home", "'=x", "#N/A", "a, b; c", "// a", "/* b", "*/", "<b>&amp;", "]]>", "-->", "%"],
    *["größe", "尺寸", "🚲", "12B", "_x0041_", "_x000A_", "(", "{", "“q”", '"q"', "*"],
]
VALUES = [
    "v.1",
    "v_1",
    "1,5",
    "4.0",
    "1..3",
    "=A1",
    " pad ",
    'q"',
    "p, q",
    "p; q",
    "p|q",
    "{p}",
    "é",
    "not",
    "**",
]


class Sample:
    """A random knowledge base under awkward names. Each description says what the oracle calls the thing."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.world = world = World(rng, variables=2 if seed % 2 else 4, tree=seed % 2)
        self.rules = [world.rule() for _ in range(3)]
        self.names = dict(zip(world.domains, rng.sample(NAMES, len(world.domains)), strict=True))
        self.names |= dict(zip(["red", "green", "blue", "only"], rng.sample(VALUES, 4), strict=True))
        text = world.declarations + "rules\n" + "".join(f"  {rule.text}\n" for rule in self.rules)
        document = kb(re.sub(r"\b(?:[vf]\d|red|green|blue|only)\b", self._quoted, text))
        tagged = [self._tagged(document.vocabulary[self.names[name]], name) for name in world.domains]
        rules = tuple(replace(rule, note=rng.choice(NAMES) + "\nmore") for rule in document.rules)
        vocabulary = Vocabulary(tagged, document.vocabulary.structure)
        self.document = replace(document, vocabulary=vocabulary, rules=rules, name=rng.choice(["", *NAMES]))

    def _quoted(self, found):
        return '"' + self.names[found[0]].replace("\\", "\\\\").replace('"', '\\"') + '"'

    def _tagged(self, variable, name):
        if "yes" in variable.values:
            return replace(variable, description=f"{name}=yes")
        tags = {self.names.get(value, value): f"{name}={value}" for value in self.world.domains[name]}
        return replace(variable, value_descriptions=tags)

    def expected(self, rules):
        """Each valid configuration as its tags."""
        found = (self.world.configurations[n] for n in self.world.valid(rules))
        return sorted(sorted(f"{name}={value}" for name, value in c.items() if value != "no") for c in found)

    def tags(self, values):
        original = {new: old for old, new in self.names.items()}
        return sorted(f"{original[name]}={original.get(v, v)}" for name, v in values.items() if v != "no")


def there_and_back(document, key, vocabulary=None):
    return read(write_document(document, key).data, "out" + WRITERS[key].ending, vocabulary)


def allowed_by_each_rule(document):
    """Together, random rules often allow nothing. Any before the last three state the bounds of groups."""
    every = list(configurations(document.vocabulary))
    allowed = [[values for values in every if holds(rule.formula, values)] for rule in document.rules]
    extra, own = allowed[:-3], allowed[-3:]
    return [[values for values in part if all(values in bounds for bounds in extra)] for part in own]


@pytest.mark.parametrize("key", ["kb", "csv", "xlsx"])
def test_formats_with_finite_domains(key):
    for sample in map(Sample, SEEDS[:15] if key == "xlsx" else SEEDS):
        given = None if key == "kb" else sample.document.vocabulary
        back = there_and_back(sample.document, key, given)
        found = [sorted(map(sample.tags, part)) for part in allowed_by_each_rule(back)]
        assert found == [sample.expected([rule]) for rule in sample.rules]
        assert [rule.note for rule in back.rules] == [
            rule.note.strip() if given else rule.note for rule in sample.document.rules
        ]


def test_a_workbook_brings_its_own_variables():
    for sample in map(Sample, SEEDS[:40:2]):
        back = there_and_back(sample.document, "xlsx")
        assert sorted(map(sample.tags, valid(back))) == sample.expected(sample.rules)
        assert [v.values for v in back.vocabulary] == [v.values for v in sample.document.vocabulary]


@pytest.mark.parametrize("key", ["uvl", "featureide"])
def test_feature_models(key):
    for sample in map(Sample, SEEDS):
        back = there_and_back(sample.document, key)
        tag = {variable.name: variable.description for variable in back.vocabulary}
        found = [
            sorted(
                sorted(tag[f] for f, value in values.items() if value == "yes" and tag[f]) for values in part
            )
            for part in allowed_by_each_rule(back)
        ]
        assert found == [sample.expected([rule]) for rule in sample.rules]


def solutions(clauses):
    with Solver(bootstrap_with=clauses) as solver:
        return list(solver.enum_models())


def test_python_sat_finds_each_configuration_once_in_our_dimacs():
    for sample in map(Sample, SEEDS):
        domains = sample.world.domains
        tags = [f"{n}={v}" for n, values in domains.items() for v in (["yes"] if "yes" in values else values)]
        for chosen in ([0], [1], [2], [0, 1, 2]):
            document = replace(sample.document, rules=tuple(sample.document.rules[n] for n in chosen))
            data = write_document(document, "dimacs").data
            clauses = CNF(from_string=data.decode()).clauses
            size = int(re.search(rb"^p cnf (\d+)", data, re.MULTILINE)[1])
            models = solutions([*clauses, [size, -size]])
            found = [
                sorted(tag for tag, lit in zip(tags, model, strict=False) if lit > 0) for model in models
            ]
            assert sorted(found) == sample.expected([sample.rules[n] for n in chosen])


def test_our_dimacs_reads_back_as_python_sat_reads_it():
    for seed in SEEDS[:20]:
        data = write_document(Sample(seed).document, "dimacs").data
        back, rng = read(data, "out.dimacs"), random.Random(seed)
        assert not back.warnings
        for _ in range(8):
            values = {variable.name: rng.choice(["yes", "no"]) for variable in back.vocabulary}
            true = {n if value == "yes" else -n for n, value in enumerate(values.values(), 1)}
            expected = [not true.isdisjoint(clause) for clause in CNF(from_string=data.decode()).clauses]
            assert [holds(rule.formula, values) for rule in back.rules] == expected


class _Errors(ErrorListener):
    def __init__(self):
        self.found = []

    def syntaxError(self, recognizer, symbol, line, column, message, error):
        self.found.append(f"{line}:{column}: {message}")


def reference_parse(text):
    lexer, errors = UVLCustomLexer(InputStream(text)), _Errors()
    parser = UVLPythonParser(CommonTokenStream(lexer))
    for part in (lexer, parser):
        part.removeErrorListeners()
        part.addErrorListener(errors)
    return parser.featureModel(), errors.found


def test_the_reference_parser_accepts_our_uvl():
    for sample in map(Sample, SEEDS[:6]):
        model, errors = reference_parse(write_document(sample.document, "uvl").data.decode())
        assert (errors, len(model.constraints().constraintLine())) == ([], 3)
    assert reference_parse('features\n\t"a.b"\n')[1]


def test_the_reference_parser_accepts_every_awkward_name_and_text():
    document = kb(yes_no("a") + "rules\n  a")
    [plain] = document.vocabulary
    details = {name: [name, "", {name: True}] for name in NAMES}
    variables = [plain, *(replace(plain, name=name, description=f"{name}.\n") for name in NAMES)]
    variables[0] = replace(
        plain,
        attributes=details
        | kb("structure\n r\n  @attributes {n -0, m -0.50, o 007}").vocabulary["r"].attributes,
    )
    document = replace(document, vocabulary=Vocabulary(variables), name="a.b", description="/* two\nlines")
    assert reference_parse(write_document(document, "uvl").data.decode())[1] == []
    assert len(there_and_back(document, "uvl").vocabulary) == len(variables) + 1


@pytest.mark.parametrize("key", ["uvl", "featureide"])
@pytest.mark.parametrize("bound", ["atmost", "atleast", "exactly"])
def test_counting_is_spelled_out_for_every_number(key, bound):
    names = "abcdefg"
    document = kb(
        yes_no(*names) + "rules\n" + "".join(f" {bound}({k}, {', '.join(names)})\n" for k in range(9))
    )
    back = there_and_back(document, key)
    for values in configurations(back.vocabulary):
        chosen = sum(values[name] == "yes" for name in names)
        expected = [
            {"atmost": chosen <= k, "atleast": chosen >= k, "exactly": chosen == k}[bound] for k in range(9)
        ]
        assert [holds(rule.formula, values) for rule in back.rules] == expected


@pytest.mark.parametrize("key", ["kb", "uvl", "featureide"])
def test_every_pair_of_groups_under_one_feature(key):
    headings = [
        "mandatory",
        "optional",
        "or",
        "alternative",
        "[0]",
        "[1]",
        "[2..*]",
        "[0..2]",
        "[1..9]",
        "[4]",
    ]
    for first, second in itertools.product(headings, repeat=2):
        groups = f"    {first}\n     a\n     b\n     c\n    {second}\n     d\n"
        document = kb(f"structure\n r\n  optional\n   p\n{groups}")
        before, after = (
            sorted([values[name] for name in "pabcd"] for values in valid(each))
            for each in (document, there_and_back(document, key))
        )
        assert after == before
