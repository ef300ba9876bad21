"""Defaults that can never be taken and conditions that never hold, for the Health and Publish pages."""

from typing import NamedTuple

from analysis.names import first_few, listed, shown
from analysis.questions.impossible_defaults import IdleCondition, ImpossibleDefault, check_defaults
from analysis.sentences.english import choices_in_english
from analysis.vocabulary import Choice, Vocabulary
from community_kb.releases.rule_sets import RuleSet

_SECONDS = 5.0
_MOST_NAMED = 3


class DefaultFinding(NamedTuple):
    """A default that can never be taken, or a condition that can never hold."""

    sentence: str
    #: The variables whose defaults or amounts need mending.
    variables: list[str]
    #: What cannot be had together.
    choices: list[Choice]


class DefaultsCheckup(NamedTuple):
    findings: list[DefaultFinding]
    #: How many there was no time to judge.
    undecided: int


def defaults_checkup(rule_set: RuleSet) -> DefaultsCheckup:
    """It needs no solver if nothing has a default or a condition."""
    vocabulary = rule_set.vocabulary
    if not any(variable.defaults or variable.conditional_amounts for variable in vocabulary):
        return DefaultsCheckup([], undecided=0)
    with rule_set.advisor(_SECONDS) as advisor:
        found = check_defaults(advisor)
    findings = [_default_finding(default, vocabulary) for default in found.impossible]
    findings += [_condition_finding(condition, vocabulary) for condition in found.idle_conditions]
    return DefaultsCheckup(findings, found.undecided)


def _default_finding(default: ImpossibleDefault, vocabulary: Vocabulary) -> DefaultFinding:
    name = default.choice.variable
    ruled_out = choices_in_english(default.choices, vocabulary)
    sentence = f"A default of {shown(name)} can never be taken. There is no configuration {ruled_out}."
    return DefaultFinding(sentence, [name], default.choices)


def _condition_finding(condition: IdleCondition, vocabulary: Vocabulary) -> DefaultFinding:
    names = first_few(condition.dependants, _MOST_NAMED, shown)
    ruled_out = choices_in_english([condition.choice], vocabulary)
    fault = f"A default or an amount of {listed(names)} never applies."
    sentence = f"{fault} There is no configuration {ruled_out}."
    return DefaultFinding(sentence, condition.dependants, [condition.choice])
