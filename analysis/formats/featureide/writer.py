import re
from collections.abc import Iterator, Mapping

from analysis.caching import name_cache
from analysis.formats.document import Document, Written
from analysis.formats.featureide.attributes import FLAGS, xml_attributes
from analysis.formats.features import FeatureModel
from analysis.formats.notices import about, about_standings
from analysis.formats.propositions import Propositions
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
)
from analysis.names import one_line
from analysis.structure import Group, GroupKind

_OPERATORS = {And: "conj", Or: "disj", Implies: "imp", Iff: "eq", Not: "not"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# As it is, U+0338 would join the “>” before it when the file is normalized.
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\u0338": "&#x338;"})
_IN_QUOTES = str.maketrans({'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})


def write_featureide(document: Document) -> Written:
    model = FeatureModel(document, "FeatureIDE", lambda name: name)
    propositions = Propositions(document, model)
    struct = _Struct(model, propositions, document.vocabulary.units)
    rules = [
        *struct.bounds,
        *zip(propositions.of_rules(), (rule.note for rule in document.rules), strict=True),
    ]
    root = "extendedFeatureModel" if struct.is_extended else "featureModel"
    remark = one_line(f"{document.name} {document.description}")
    lines = [
        '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
        # FeatureIDE knows its files by the root, so nothing may stand before it.
        f"<{root}>",
        *([f"\t<!-- {re.sub('-(?=-)', '- ', remark)} -->"] if remark else []),
        *["\t<struct>", *struct.lines, "\t</struct>"],
        *["\t<constraints>", *(line for rule in rules for line in _rule(*rule)), "\t</constraints>"],
        f"</{root}>\n",
    ]
    notices = [*model.notices, *struct.notices(), *about_standings("FeatureIDE", document)]
    if any(rule.label for rule in document.rules):
        notices.append("FeatureIDE has no labels for rules, so they are left out.")
    return Written("\n".join(lines).encode(), tuple(notices))


class _Struct:
    """In FeatureIDE a feature groups all its children in one way, and there are no other bounds."""

    def __init__(self, model: FeatureModel, propositions: Propositions, units: Mapping[str, str]) -> None:
        self._units = units
        self.bounds: list[tuple[Formula, str]] = []
        self.is_extended = False
        self.lines: list[str] = []
        self._model, self._propositions = model, propositions
        self._holders: list[str] = []
        self._bounded: list[str] = []
        self._flattened: list[str] = []
        self._detailed_parents: list[str] = []
        self._feature(model.tree.root, model.tree.groups_of(model.tree.root), 2, mandatory=True)

    def notices(self) -> list[str]:
        return [
            *about(
                "A feature in FeatureIDE has one group, so abstract features hold the others", self._holders
            ),
            *about("FeatureIDE has no bounds on groups, so a constraint states those under", self._bounded),
            *about("Attributes that are lists or mappings became text in", self._flattened),
            *about(
                "flamapy needs the UVL file, as here it misreads the details of features with parts",
                self._detailed_parents,
            ),
        ]

    def _feature(self, name: str, groups: list[Group], depth: int, *, mandatory: bool) -> None:
        tag = (_tag(groups[0]) if len(groups) == 1 else "and") if groups else "feature"
        attributes, indent = self._model.features[name].attributes, "\t" * depth
        flags = [flag for flag in FLAGS if attributes.get(flag) is True] + ["mandatory"] * mandatory
        opening = _opening(tag, dict.fromkeys(flags, "true") | {"name": name})
        details = [f"{indent}\t{line}" for line in self._details(name)]
        self._detailed_parents += [name] if groups and details else []
        if not groups and not details:
            self.lines.append(f"{indent}<{opening}/>")
            return
        self.lines += [f"{indent}<{opening}>", *details]
        for group in groups:
            self._group(group, depth + 1, under=tag)
        self.lines.append(f"{indent}</{tag}>")

    def _details(self, name: str) -> Iterator[str]:
        feature = self._model.features[name]
        yield from _description(feature.description)
        for key, value in feature.attributes.items():
            if key not in FLAGS or value is not True:
                attributes, flattened = xml_attributes(key, value)
                attributes |= {"unit": self._units[key]} if key in self._units else {}
                self.is_extended = True
                self._flattened += [name] if flattened and self._flattened[-1:] != [name] else []
                yield f"<{_opening('attribute', attributes)}/>"

    def _group(self, group: Group, depth: int, *, under: str) -> None:
        if _tag(group) != under:
            self._holders.append(self._model.add_abstract(f"{group.parent}_group"))
            self._feature(self._holders[-1], [group], depth, mandatory=True)
            return
        (low, high), size = group.bounds, len(group.children)
        if under == "and" and low != size and (low or high < size):
            self._bounded.append(group.parent)
            formula = self._propositions.of_bounds(group.parent, group.children, low, high)
            self.bounds.append((formula, f"The bounds {group.heading} of a group under {group.parent}."))
        for child in group.children:
            below = self._model.tree.groups_of(child)
            self._feature(child, below, depth, mandatory=under == "and" and low == size)


def _tag(group: Group) -> str:
    low, high = group.bounds
    if low != 1 or group.kind is GroupKind.MANDATORY:
        return "and"
    if high == 1 and group.kind is not GroupKind.OR:
        return "alt"
    return "or" if high >= len(group.children) else "and"


def _escaped(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text).translate(_IN_TEXT)


def _opening(tag: str, attributes: Mapping[str, str]) -> str:
    return tag + "".join(
        f' {key}="{_escaped(text).translate(_IN_QUOTES)}"' for key, text in attributes.items()
    )


def _description(text: str) -> list[str]:
    return [f"<description>{_escaped(text)}</description>"] if text else []


def _rule(formula: Formula, note: str) -> list[str]:
    """flamapy takes a rule's first element for its formula."""
    return [
        "\t\t<rule>",
        *(f"\t\t\t{line}" for line in [_formula(formula), *_description(note)]),
        "\t\t</rule>",
    ]


@name_cache
def _var(name: str) -> str:
    return f"<var>{_escaped(name)}</var>"


def _formula(formula: Formula) -> str:
    match formula:
        case Is():
            return _var(formula.variable)
        case Not():
            inner = _formula(formula.operand)
        case And() | Or():
            return _in_pairs(_OPERATORS[type(formula)], [_formula(part) for part in formula.operands])
        case Implies() | Iff():
            inner = _formula(formula.left) + _formula(formula.right)
        case Constant() | In() | Compare() | Equal() | Table() | Linear() | Count():
            raise TypeError(f"{formula!r} is not a proposition.")
    return f"<{_OPERATORS[type(formula)]}>{inner}</{_OPERATORS[type(formula)]}>"


def _in_pairs(tag: str, parts: list[str]) -> str:
    """flamapy drops every operand after the second."""
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return f"<{tag}>{_in_pairs(tag, parts[:half])}{_in_pairs(tag, parts[half:])}</{tag}>"
