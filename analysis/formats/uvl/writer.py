"""Writes a document as a UVL file that other tools load too, with a notice for all that it had to change."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from analysis.caching import name_cache
from analysis.formats.attributes import write_attribute
from analysis.formats.document import Document, Written
from analysis.formats.features import FeatureModel
from analysis.formats.notices import about, about_sentences, about_standings
from analysis.formats.propositions import Propositions
from analysis.formats.uvl.amount_helpers import AmountHelpers
from analysis.formats.uvl.sum_writer import SumWriter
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
from analysis.vocabulary import Attribute, Variable, Vocabulary, bare_value

_is_plain = re.compile(r"[A-Za-z][A-Za-z0-9_]*").fullmatch
_is_keyword = re.compile(
    "namespace|include|imports|as|features|constraints?|cardinality|mandatory|optional|or|alternative"
    "|true|false|Boolean|Integer|Real|String|Type|Arithmetic|len|sum|avg|floor|ceil"
).fullmatch
_REPLACED_IN_NAMES = str.maketrans({'"': "″", "'": "’", ".": "_", "\n": " ", "\r": " "})
_SUMS_IN_FEATUREIDE = (
    "FeatureIDE 3.12 miscounts sums in UVL, or fails to load them. Give it FeatureIDE XML or DIMACS. "
    "These rules have sums"
)
_OPERATORS = {And: " & ", Or: " | ", Implies: " => ", Iff: " <=> "}


def write_uvl(document: Document) -> Written:
    model = FeatureModel(document, "UVL", writable)
    propositions = Propositions(document, model, keeps_sums=True)
    formulas = propositions.of_rules()
    helpers = AmountHelpers(document, model, propositions)
    sums = SumWriter(document.vocabulary, model, helpers, lambda name: _spelled(writable(name)))
    # The constraints are written first, as their sums can add attributes to the features.
    constraint_lines = ["\t" + _constraint(definition, sums) for definition in helpers.definitions]
    constraint_lines += _constraint_lines(document, formulas, sums)
    _add_units_to_root(model, document.vocabulary)

    lines = []
    if namespace := one_line(document.name):
        lines += [f"namespace {_spelled(writable(namespace))}", ""]
    lines.append("features" + _comment(document.description))
    lines += _tree_lines(model)
    if constraint_lines:
        lines += ["", "constraints", *constraint_lines]
    text = "\n".join(lines) + "\n"
    return Written(text.encode(), (*_notices(document, model, formulas), *helpers.notices()))


def _constraint_lines(document: Document, formulas: list[Formula], sums: SumWriter) -> list[str]:
    lines = []
    for rule, formula in zip(document.rules, formulas, strict=True):
        lines.append("\t" + _constraint(formula, sums) + _comment(rule.label, rule.note))
    return lines


def _add_units_to_root(model: FeatureModel, vocabulary: Vocabulary) -> None:
    units = dict[str, Attribute](vocabulary.derived(Attributes).units)
    if units:
        root = model.features[model.tree.root]
        model.features[root.name] = replace(root, attributes={**root.attributes, UNITS: units})


def _notices(document: Document, model: FeatureModel, formulas: list[Formula]) -> tuple[str, ...]:
    """What the person should know about the file: what was changed or left out, and what tools miscount."""
    reworded = []
    for name, feature in model.features.items():
        attributes = _attributes(feature)
        if _writable_attribute(attributes) != attributes:
            reworded.append(name)
    rules = zip(document.rule_ids(), formulas, strict=True)
    rules_with_sums = [rule_id for rule_id, formula in rules if sums_in(formula)]
    notices = [
        *model.notices,
        *about("Quotes, dots, line breaks or empty texts were replaced in the attributes of", reworded),
        *about_standings("UVL", document),
        *about_sentences("UVL", document),
        *about(_SUMS_IN_FEATUREIDE, rules_with_sums),
    ]
    if any(rule.label or rule.note for rule in document.rules):
        notices.append("UVL has no labels or notes for rules, so they are comments.")
    return tuple(notices)


def writable(name: str) -> str:
    """The name with a stand-in for each character that a name in UVL cannot hold.

    UVL has no escapes, and FeatureIDE refuses a file whose rules use a name with an apostrophe.
    """
    return name.translate(_REPLACED_IN_NAMES)


@name_cache
def _spelled(name: str) -> str:
    return name if _is_plain(name) and not _is_keyword(name) else f'"{name}"'


def _comment(*texts: str) -> str:
    """A comment for the end of a line, with those of the texts that are not empty."""
    pieces = [one_line(text) for text in texts]
    comment = ": ".join(piece for piece in pieces if piece)
    return f" // {comment}" if comment else ""


def _tree_lines(model: FeatureModel) -> Iterator[str]:
    for depth, item in model.tree.outline():
        line = item.heading if isinstance(item, Group) else _feature_line(item, model.features[item])
        yield "\t" * (depth + 1) + line


def _feature_line(name: str, feature: Variable) -> str:
    attributes = _attributes(feature)
    if not attributes:
        return _spelled(name)
    mapping = write_attribute(_writable_attribute(attributes), key=_spelled, text=_string)
    return f"{_spelled(name)} {mapping}"


def _attributes(feature: Variable) -> dict[str, Attribute]:
    """The attributes to write for a feature: without FeatureIDE's types, and with its description."""
    attributes = {}
    for key, stored in feature.attributes.items():
        # The mapping of units stays whole. With a key `type`, `bare_value` could take it for a typed amount.
        attributes[key] = stored if key == UNITS else bare_value(stored)
    if feature.description:
        key = FreshNames(attributes).like("description")
        attributes[key] = feature.description
    return attributes


def _writable_attribute(value: Attribute) -> Attribute:
    """The nearest value that UVL can hold."""
    match value:
        case str():
            return _writable_string(value)
        case Decimal() if not value:
            return abs(value)  # The grammar has no -0.
        case [Decimal() as number] if "." not in f"{number:f}":
            return [Decimal(f"{number + 0:f}.0")]  # `[3]` would be a cardinality. Adding 0 turns -0 into 0.
        case list():
            return [_writable_attribute(item) for item in value]
        case dict():
            fresh = FreshNames()
            entries = {}
            for key, item in value.items():
                entries[fresh.like(writable(key) or "_")] = _writable_attribute(item)
            return entries
        case bool() | Decimal():
            return value


def _writable_string(text: str) -> str:
    """The text with stand-ins for quotes, full stops and line breaks. A string in UVL cannot be empty."""
    replaced = text.replace("'", "’").replace(".", FULL_STOP)
    return re.sub(r"[\r\n\f]+", " ", replaced) or " "


def _string(text: str) -> str:
    return f"'{text}'"


def _constraint(formula: Formula, sums: SumWriter) -> str:
    """The formula in UVL. Tools disagree on how operators bind, so every nested one is in brackets."""
    match formula:
        case Is():
            return _spelled(formula.variable)
        case Not():
            return "!" + _operand(formula.operand, sums)
        case And() | Or():
            return _OPERATORS[type(formula)].join([_operand(part, sums) for part in formula.operands])
        case Implies() | Iff():
            return _operand(formula.left, sums) + _OPERATORS[type(formula)] + _operand(formula.right, sums)
        case Linear():
            return sums.comparison(formula)
        case Constant() | In() | Compare() | Equal() | Table() | Count():
            raise TypeError(f"{formula!r} is not a proposition.")


def _operand(formula: Formula, sums: SumWriter) -> str:
    text = _constraint(formula, sums)
    return text if isinstance(formula, Is | Not) else f"({text})"
