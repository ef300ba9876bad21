"""Refuses whatever would make the background contradictory, or at odds with an example."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from analysis import Budget
from analysis.language.formulas import Formula, sums_in
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.merging.terms import Example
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

_SECONDS = 10.0


@dataclass(frozen=True)
class Background:
    """As it was at `revision`. Change a copy, verify it, and then write with `require_background_of`."""

    revision: int
    vocabulary: Vocabulary
    locked: Mapping[int, Formula]
    examples: list[Example]

    @classmethod
    def of(cls, kb: KnowledgeBase, standings: Mapping[Rule, Standing] | None = None) -> "Background":
        """As it would be if some rules had these other standings."""
        wanted = {rule.number: standing for rule, standing in (standings or {}).items()}
        with consistent_read():
            kb.refresh_from_db()
            texts = dict(kb.rules.filter(standing=Standing.LOCKED).values_list("number", "text"))
            texts |= {rule.number: rule.text for rule in standings or ()}
            replaced = Corrections(kb).replaced(wanted)
            texts = {
                n: text
                for n, text in texts.items()
                if n not in replaced and wanted.get(n, Standing.LOCKED) == Standing.LOCKED
            }
            examples = [example.for_merge() for example in kb.examples.all()]
        formulas = Formulas(texts, vocabulary_of(kb))
        return cls(kb.revision, vocabulary_of(kb), {number: formulas[number] for number in texts}, examples)

    def under(self, vocabulary: Vocabulary) -> "Background":
        """The locked rules are read again, as a sum carries its amounts."""
        locked = {
            n: parse_rule(print_rule(it, self.vocabulary), vocabulary) if sums_in(it) else it
            for n, it in self.locked.items()
        }
        return replace(self, vocabulary=vocabulary, locked=locked)

    def verify(self) -> None:
        """Call it outside any transaction."""
        advisor = Advisor(Merged.of(self.vocabulary, self.locked), Budget().within(_SECONDS))
        for example in (None, *self.examples):
            goal = advisor.encoding.chosen(example.choices if example else ())
            answer = advisor.solver.possible(goal)
            if answer is Answer.UNKNOWN:
                raise InvalidError(
                    "It was too hard to check in time that a valid configuration would remain."
                )
            if answer is Answer.NO:
                obstacle = obstacle_to(advisor, goal)
                rules, tree = (obstacle.rules, obstacle.tree) if obstacle else ([], [])
                raise InvalidError(_refusal(example, rules, tree), rules=[rule for rule in rules if rule > 0])


def _refusal(example: Example | None, rules: list[int], tree: list[str]) -> str:
    """A negative number is a rule that is not stored yet, on that line of a file.

    0 is the one being added.
    """
    lost = (
        f"The example “{example.name}” would be impossible" if example else "No configuration would be valid"
    )
    causes = [rules_named(stored)] if (stored := [rule for rule in rules if rule > 0]) else []
    causes += [f"line {-rule} of the file" for rule in rules if rule < 0][:6]
    causes += ["the feature tree"] * bool(tree)
    because = f", because of {' and '.join(causes)}" if causes else ""
    return f"{lost}{because}. {' '.join(tree[:6])}".strip()
