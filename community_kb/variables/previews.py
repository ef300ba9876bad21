"""What new values would do to the core."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from analysis import Budget
from analysis.merging.ranking import spread_opposition
from analysis.merging.terms import Proposal, Snapshot, Stance, Standing, Verdict
from analysis.names import shown
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import obstacle_to
from analysis.questions.merged import Merged
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.database.connections import consistent_read
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, vocabulary_of
from community_kb.merging.sentences import rules_named
from community_kb.merging.snapshots import Taken
from community_kb.moderation.previews import SECONDS, Preview, preview_change
from community_kb.orders.reading import read_book
from community_kb.proposals.models import mentioning


def preview_vocabulary(kb: KnowledgeBase, vocabulary: Vocabulary, variable: str) -> Preview:
    """`vocabulary` differs in the values of `variable`, and every live rule still reads under it."""
    naming = dict(kb.rules.filter(mentioning(variable)).values_list("number", "text"))
    affected = {number for number, text in naming.items() if formula_in(text, vocabulary)}

    def widened(taken: Taken) -> Snapshot:
        formulas, ideas = Formulas(taken.texts, vocabulary), dict[str, list[Proposal]]()
        for rule in taken.snapshot.proposals:
            meaning = meaning_of(formulas[rule.id], vocabulary) if rule.id in affected else rule.meaning
            has_formula = rule.id in affected or (rule.has_formula and rule.id not in naming)
            idea = f"{rule.meaning} {rule.standing is Standing.REJECTED}"
            ideas.setdefault(idea, []).append(replace(rule, meaning=meaning, has_formula=has_formula))
        proposals = {rule.id: rule for wordings in ideas.values() for rule in wordings}
        for voter, _, target in chain.from_iterable(map(spread_opposition, ideas.values())):
            proposals[target] = replace(
                proposals[target], votes={**proposals[target].votes, voter: Stance.OPPOSES}
            )
        with consistent_read():
            orders = read_book(kb, vocabulary).batches
        return replace(
            taken.snapshot,
            vocabulary=vocabulary,
            formulas=formulas,
            proposals=list(proposals.values()),
            orders=orders,
        )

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
