"""The background is what always holds: the variables, the feature tree and the locked rules.

If it allowed no configuration, or ruled out an example, no merge could run. So a service that changes it
takes a `Background`, changes that copy, and calls `verify`. It then writes in a transaction, where
`require_background_of` makes sure that nobody has changed the background meanwhile.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from analysis import Budget
from analysis.language.formulas import Formula, sums_in
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.merging.inputs import Example
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.solver import Answer
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_of
from community_kb.merging.status_sentences import rules_named
from community_kb.proposals.models import Rule, Standing
from community_kb.proposals.replacements import Corrections
from community_kb.runtime.database.connections import consistent_read
from community_kb.runtime.refusals import InvalidError

#: The number in `Background.locked` of a rule that is about to be added. A refusal names positive numbers as
#: rules and negative ones as lines of a file, so it leaves this one out. `trials.NEW_RULE` would be named.
BEING_ADDED = 0
_SECONDS = 10.0
_MOST_NAMED = 6


@dataclass(frozen=True)
class Background:
    """The background as it was at `revision`, with the examples that it must allow."""

    revision: int
    vocabulary: Vocabulary
    #: By rule number. A rule that is not stored yet is `BEING_ADDED`, or minus its line in a file.
    locked: Mapping[int, Formula]
    examples: list[Example]

    @classmethod
    def of(cls, kb: KnowledgeBase, standings: Mapping[Rule, Standing] | None = None) -> "Background":
        """Reads the background, as it would be if some rules had these other standings. Reloads `kb`."""
        with consistent_read():
            kb.refresh_from_db()
            texts = _locked_texts(kb, standings or {})
            examples = [example.for_merge() for example in kb.examples.all()]
        vocabulary = vocabulary_of(kb)
        formulas = Formulas(texts, vocabulary)
        return cls(kb.revision, vocabulary, {number: formulas[number] for number in texts}, examples)

    def under(self, vocabulary: Vocabulary) -> "Background":
        """Gives the background with another vocabulary.

        A parsed sum contains the amounts of the old vocabulary, so each rule with a sum is parsed again.
        """
        locked = dict(self.locked)
        for number, formula in self.locked.items():
            if sums_in(formula):
                locked[number] = parse_rule(print_rule(formula, self.vocabulary), vocabulary)
        return replace(self, vocabulary=vocabulary, locked=locked)

    def with_locked(self, rules: Mapping[int, Formula]) -> "Background":
        """Gives the background with these rules locked as well."""
        return replace(self, locked={**self.locked, **rules})

    def verify(self) -> None:
        """Refuses unless some configuration is valid, and each example is possible.

        This takes a solver, so call it outside any transaction.
        """
        advisor = Advisor(Merged.of(self.vocabulary, self.locked), Budget().within(_SECONDS))
        _require_possible(advisor, None)
        for example in self.examples:
            _require_possible(advisor, example)


def _locked_texts(kb: KnowledgeBase, standings: Mapping[Rule, Standing]) -> dict[int, str]:
    """Gives the text of each rule that would be locked and not replaced, given these new standings."""
    texts = dict(kb.rules.filter(standing=Standing.LOCKED).values_list("number", "text"))
    for rule, standing in standings.items():
        if standing == Standing.LOCKED:
            texts[rule.number] = rule.text
        else:
            texts.pop(rule.number, None)
    by_number = {rule.number: standing for rule, standing in standings.items()}
    replaced = Corrections(kb).replaced(by_number)
    return {number: text for number, text in texts.items() if number not in replaced}


def _require_possible(advisor: Advisor, example: Example | None) -> None:
    """Refuses unless the example is possible or, without one, any configuration at all."""
    goal = advisor.encoding.chosen(example.choices if example else ())
    answer = advisor.solver.possible(goal)
    if answer is Answer.UNKNOWN:
        raise InvalidError("It was too hard to check in time that a valid configuration would remain.")
    if answer is Answer.NO:
        obstacle = obstacle_to(advisor, goal)
        rules = obstacle.rules if obstacle else []
        tree = obstacle.tree if obstacle else []
        raise _refusal(example, rules, tree)


def _refusal(example: Example | None, rules: list[int], tree: list[str]) -> InvalidError:
    """Says what would be lost, and which rules and which sentences of the feature tree are responsible."""
    stored = [rule for rule in rules if rule > 0]
    lines = [-rule for rule in rules if rule < 0]
    causes = []
    if stored:
        causes.append(rules_named(stored))
    causes += [f"line {line} of the file" for line in lines[:_MOST_NAMED]]
    if tree:
        causes.append("the feature tree")

    loss = "No configuration would be valid"
    if example:
        loss = f"The example “{example.name}” would be impossible"
    because = f", because of {' and '.join(causes)}" if causes else ""
    sentences = [f"{loss}{because}.", *tree[:_MOST_NAMED]]
    return InvalidError(" ".join(sentences), rules=stored)
