"""Makes a file's rules ready to be stored: their texts in our variables, their meanings and their English."""

import re
from dataclasses import replace

from analysis import InputError, Problem
from analysis.errors import Problems
from analysis.formats.document import SourceRule
from analysis.formats.kb.read_back import rule_reads_back
from analysis.language.formulas import sums_in
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.merging.progress import Progress
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import Meanings, meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.typed_input import UNSTORABLE_RULE
from community_kb.proposals.headlines import words_to_search

#: Matches any comparison, but not the arrow `->`. A rule without one has no sum, and need not be searched.
_COMPARISON = re.compile("[<=≤≥≠]|[^-]>")


def reread_all(rules: list[SourceRule], vocabulary: Vocabulary) -> list[SourceRule]:
    """Parses the rules again with the knowledge base's vocabulary, as it will do with their stored texts."""
    problems = Problems()
    reread = []
    for rule in rules:
        try:
            reread.append(_reread(rule, vocabulary))
        except InputError as error:
            problems.add(Problem(error.problems[0].message, rule.line))
    problems.raise_any()
    return reread


def _reread(rule: SourceRule, vocabulary: Vocabulary) -> SourceRule:
    """The rule with its own text if that means the same in `vocabulary`, and otherwise printed afresh."""
    try:
        formula = parse_rule(rule.text, vocabulary)
        if formula == rule.formula:
            return replace(rule, formula=formula)  # Equal, but its sums have the knowledge base's amounts.
    except InputError:
        # The file may say `skibag` for `skibag = yes`, which fails if the variable has a third value here.
        # The printed formula may still be readable.
        pass
    text = print_rule(rule.formula, vocabulary)
    return replace(rule, text=text, formula=parse_rule(text, vocabulary))


def meanings_of(rules: list[SourceRule], vocabulary: Vocabulary, progress: Progress) -> list[str]:
    """The digest of each rule's meaning. Raises `InputError` if a rule's text would not read back."""
    encoding = Encoding(vocabulary)
    # One encoding for all rules is faster than `meaning_of` for each, but does not suit rules with sums.
    shared = Meanings(encoding)
    meanings = []
    for done, rule in enumerate(rules):
        progress("Finding rules that mean the same", done, len(rules))
        if not rule_reads_back(rule.text, rule.formula, vocabulary):
            raise InputError(Problem(UNSTORABLE_RULE, rule.line))
        if _COMPARISON.search(rule.text) and sums_in(rule.formula):
            meanings.append(meaning_of(rule.formula, vocabulary))
        else:
            meanings.append(shared.of(encoding.of(rule.formula)))
    return meanings


def english_of(rules: list[SourceRule], vocabulary: Vocabulary, progress: Progress) -> dict[str, str]:
    english = {}
    for done, rule in enumerate(rules):
        progress("Putting the rules into English", done, len(rules))
        english[rule.text] = words_to_search(rule.text, vocabulary, rule.formula)
    return english
