import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from analysis.caching import name_cache
from analysis.formats.attributes import write_attribute
from analysis.formats.document import Document, Written
from analysis.formats.features import FeatureModel
from analysis.formats.notices import about, about_standings
from analysis.formats.propositions import Propositions
from analysis.formats.uvl.sums import SumWriter
from analysis.formats.uvl.tokens import FULL_STOP, UNITS
from analysis.language.formulas import (
    And,
    Compare,
    Constant,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    In,
    Is,
    Linear,
    Not,
    Or,
    Table,
    sums_in,
)
from analysis.language.quantities import Attributes
from analysis.names import FreshNames, one_line
from analysis.structure import Group
from analysis.vocabulary import Attribute, Variable, plain

_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9_]*").fullmatch
_KEYWORD = re.compile(
    "namespace|include|imports|as|features|constraints?|cardinality|mandatory|optional|or|alternative"
    "|true|false|Boolean|Integer|Real|String|Type|Arithmetic|len|sum|avg|floor|ceil"
).fullmatch
_IN_NAMES = str.maketrans({'"': "″", "'": "’", ".": "_", "\n": " ", "\r": " "})
_SUMS_IN_FEATUREIDE = (
    "FeatureIDE 3.12 miscounts sums in UVL, or fails to load them. Give it FeatureIDE XML or DIMACS. "
    "These rules have sums"
)
_SIGNS = {And: " & ", Or: " | ", Implies: " => ", Iff: " <=> "}


def write_uvl(document: Document) -> Written:
    model = FeatureModel(document, "UVL", writable)
    sums = SumWriter(document.vocabulary, model, lambda name: _spelled(writable(name)))
    formulas = list(Propositions(document, model, keeps_sums=True).of_rules())
    constraints = [_constraint(formula, sums) for formula in formulas]
    with_sums = [
        name for name, formula in zip(document.rule_ids(), formulas, strict=True) if sums_in(formula)
    ]
    if units := document.vocabulary.derived(Attributes).units:
        root = model.features[model.tree.root]
        model.features[root.name] = replace(
            root, attributes={**root.attributes, UNITS: dict[str, Attribute](units)}
        )
    lines = [f"namespace {_spelled(writable(name))}", ""] if (name := one_line(document.name)) else []
    lines += ["features" + _comment(document.description), *_tree(model)]
    lines += ["", "constraints"] if constraints else []
    for rule, constraint in zip(document.rules, constraints, strict=True):
        lines.append(f"\t{constraint}{_comment(rule.label, rule.note)}")
    reworded = [
        name for name, feature in model.features.items() if _fitted(own := _attributes(feature)) != own
    ]
    notices = [
        *model.notices,
        *about("Quotes, dots, line breaks or empty texts were replaced in the attributes of", reworded),
        *about_standings("UVL", document),
        *about(_SUMS_IN_FEATUREIDE, with_sums),
    ]
    if any(rule.label or rule.note for rule in document.rules):
        notices.append("UVL has no labels or notes for rules, so they are comments.")
    return Written("\n".join([*lines, ""]).encode(), tuple(notices))


def writable(name: str) -> str:
    """UVL has no escapes, and FeatureIDE refuses a file whose rules use a name with an apostrophe."""
    return name.translate(_IN_NAMES)


@name_cache
def _spelled(name: str) -> str:
    return name if _PLAIN(name) and not _KEYWORD(name) else f'"{name}"'


def _comment(*texts: str) -> str:
    text = ": ".join(filter(None, map(one_line, texts)))
    return f" // {text}" if text else ""


def _tree(model: FeatureModel) -> Iterator[str]:
    for depth, item in model.tree.outline():
        if isinstance(item, Group):
            line = item.heading
        elif attributes := _attributes(model.features[item]):
            line = f"{_spelled(item)} {write_attribute(_fitted(attributes), key=_spelled, text=_string)}"
        else:
            line = _spelled(item)
        yield "\t" * (depth + 1) + line


def _attributes(feature: Variable) -> dict[str, Attribute]:
    attributes = {key: it if key == UNITS else plain(it) for key, it in feature.attributes.items()}
    if feature.description:
        attributes[FreshNames(attributes).like("description")] = feature.description
    return attributes


def _fitted(value: Attribute) -> Attribute:
    """A string in UVL has no escapes, and cannot be empty."""
    match value:
        case str():
            return re.sub(r"[\r\n\f]+", " ", value.replace("'", "’").replace(".", FULL_STOP)) or " "
        case Decimal() if not value:
            return abs(value)  # The grammar has no -0.
        case [Decimal() as number] if "." not in f"{number:f}":
            return [Decimal(f"{number + 0:f}.0")]  # `[3]` would be a cardinality.
        case list():
            return [_fitted(item) for item in value]
        case dict():
            fresh = FreshNames()
            return {fresh.like(writable(key) or "_"): _fitted(item) for key, item in value.items()}
        case bool() | Decimal():
            return value


def _string(text: str) -> str:
    return f"'{text}'"


def _constraint(formula: Formula, sums: SumWriter) -> str:
    """Tools disagree on how operators bind, so every nested one is in brackets."""
    match formula:
        case Is():
            return _spelled(formula.variable)
        case Not():
            return "!" + _operand(formula.operand, sums)
        case And() | Or():
            return _SIGNS[type(formula)].join([_operand(part, sums) for part in formula.operands])
        case Implies() | Iff():
            return _operand(formula.left, sums) + _SIGNS[type(formula)] + _operand(formula.right, sums)
        case Linear():
            return sums.comparison(formula)
        case Constant() | In() | Compare() | Equal() | Table() | Count():
            raise TypeError(f"{formula!r} is not a proposition.")


def _operand(formula: Formula, sums: SumWriter) -> str:
    return _constraint(formula, sums) if isinstance(formula, Is | Not) else f"({_constraint(formula, sums)})"
