"""What new values would do to the core."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from analysis import Budget
from analysis.merging.terms import Snapshot, Verdict
from analysis.names import shown
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_of
from community_kb.merging.reasons import rules_named
from community_kb.merging.snapshots import Taken
from community_kb.moderation.previews import SECONDS, Preview, preview_change
from community_kb.proposals.models import Status, mentioning


def preview_vocabulary(kb: KnowledgeBase, vocabulary: Vocabulary, variable: str) -> Preview:
    """`vocabulary` differs in the values of `variable`, and every live rule still reads under it."""
    live = kb.rules.filter(mentioning(variable)).exclude(status=Status.REJECTED)
    affected = set(live.values_list("number", flat=True))

    def widened(taken: Taken) -> Snapshot:
        formulas = Formulas(taken.texts, vocabulary)
        proposals = [
            replace(rule, meaning=meaning_of(formulas[rule.id], vocabulary)) if rule.id in affected else rule
            for rule in taken.snapshot.proposals
        ]
        return replace(taken.snapshot, vocabulary=vocabulary, formulas=formulas, proposals=proposals)

    def notes(snapshot: Snapshot, after: Mapping[int, Verdict]) -> Iterator[str]:
        advisor = Advisor(Merged(vocabulary, snapshot.formulas, after, list(after)), Budget().within(SECONDS))
        old = vocabulary_of(kb)[variable].value_names
        for value in (value for value in vocabulary[variable].values if value not in old):
            goal = advisor.encoding.chosen([Choice(variable, value)])
            if advisor.solver.possible(goal) is Answer.NO:
                obstacle = obstacle_to(advisor, goal)
                because = rules_named(obstacle.rules) if obstacle and obstacle.rules else "the rules in force"
                yield f"{shown(value)} would be impossible, because of {because}."

    return preview_change(kb, widened, notes)
