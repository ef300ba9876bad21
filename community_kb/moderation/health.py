"""Values that are impossible or forced, variables that no rule in force names, and miscounted amounts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from analysis.language.doubtful_amounts import Doubt, doubtful_amounts
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle, obstacle_to
from analysis.questions.health import health, why_forced
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.releases.rule_sets import RuleSet

KINDS = {"impossible": "Impossible values", "forced": "Forced values", "unmentioned": "In no rule"}
_SECONDS = 15.0


class Finding(NamedTuple):
    kind: str
    variable: str
    value: str | None = None


class Checkup:
    def __init__(self, advisor: Advisor) -> None:
        self._advisor, found = advisor, health(advisor)
        unmentioned = (
            variable.name for variable in advisor.vocabulary if variable.name not in advisor.mentions
        )
        self.findings = {
            "impossible": [Finding("impossible", *choice) for choice in found.impossible],
            "forced": [Finding("forced", *choice) for choice in found.forced],
            "unmentioned": [Finding("unmentioned", name) for name in unmentioned],
        }
        #: How many values there was no time to judge.
        self.undecided = found.undecided

    def reasons(self, finding: Finding) -> Obstacle | None:
        """`None` for a variable in no rule, and when time has run out."""
        if finding.value is None:
            return None
        advisor, choice = self._advisor, Choice(finding.variable, finding.value)
        if finding.kind == "forced":
            return why_forced(advisor, choice)
        return obstacle_to(advisor, advisor.encoding.chosen([choice]))


@contextmanager
def checkup(rule_set: RuleSet) -> Iterator[Checkup]:
    """Reasons are dear, so they are asked for one page at a time, while the solver is at hand."""
    with rule_set.advisor(_SECONDS) as advisor:
        yield Checkup(advisor)


def doubtful_amounts_in(kb: KnowledgeBase) -> list[Doubt]:
    """As the variables are now, so that one is gone as soon as it is mended."""
    return vocabulary_of(kb).derived(doubtful_amounts)
