"""What is checked of a file's amounts once it is read, whatever its format."""

from dataclasses import replace

from analysis.errors import Problem, Problems
from analysis.formats.document import Document, SourceRule
from analysis.formats.gathering import summarized
from analysis.language.doubtful_amounts import doubtful_amounts
from analysis.language.mixed_units import MeasuredNames, converted, in_one_unit, mixtures_in
from analysis.language.printer import print_rule
from analysis.vocabulary import Vocabulary


def with_units_converted(document: Document, *, keeps_doubts: bool = False) -> Document:
    """Each rule that mixes units is converted, with a warning, or else refused.

    If it `keeps_doubts`, a rule that cannot be converted stays as it is, with a warning.
    """
    vocabulary = document.vocabulary
    measured = vocabulary.derived(MeasuredNames)
    if not measured.has_several_units:
        return document
    rules = []
    warnings: list[Problem] = []
    problems = Problems()
    for rule in document.rules:
        if not measured.may_be_mixed_in(rule.text):
            rules.append(rule)
            continue
        if not keeps_doubts:
            with problems.collected():
                in_one_unit(rule.formula, vocabulary, rule.line)
        rules.append(_converted(rule, vocabulary, warnings))
    problems.raise_any()
    return replace(document, rules=tuple(rules), warnings=(*document.warnings, *warnings))


def _converted(rule: SourceRule, vocabulary: Vocabulary, warnings: list[Problem]) -> SourceRule:
    mixtures = mixtures_in(rule.formula, vocabulary)
    if any(mixture.converted for mixture in mixtures):
        formula = converted(rule.formula, vocabulary)
        rule = replace(rule, formula=formula, text=print_rule(formula, vocabulary), sentence=rule.text)
    for mixture in mixtures:
        reading = f"{mixture.fault} The rule is read as: {rule.text}"
        warnings.append(Problem(reading if mixture.converted else mixture.warning, rule.line))
    return rule


def with_amounts_checked(document: Document) -> Document:
    """With a warning about the amounts that sums do not count as they stand."""
    doubts = doubtful_amounts(document.vocabulary)
    warnings = []
    for cause in dict.fromkeys(doubt.cause for doubt in doubts):
        warnings += summarized([Problem(doubt.sentence) for doubt in doubts if doubt.cause is cause])
    return replace(document, warnings=(*document.warnings, *warnings))
