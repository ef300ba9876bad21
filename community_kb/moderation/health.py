"""What the Health page lists: impossible and forced values, variables in no rule, and miscounted amounts."""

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

#: Each kind of finding, with its heading.
KINDS = {"impossible": "Impossible values", "forced": "Forced values", "unmentioned": "In no rule"}
_SECONDS = 15.0


class Finding(NamedTuple):
    #: A key of `KINDS`.
    kind: str
    variable: str
    #: `None` for a variable that no rule in force names.
    value: str | None = None

    @property
    def choice(self) -> Choice | None:
        return None if self.value is None else Choice(self.variable, self.value)


class Checkup:
    """The findings on one set of rules in force, by kind, and a way to ask for the reasons of each."""

    def __init__(self, advisor: Advisor) -> None:
        self._advisor = advisor
        values = health(advisor)
        names = [variable.name for variable in advisor.vocabulary]
        self.findings = {
            "impossible": [Finding("impossible", name, value) for name, value in values.impossible],
            "forced": [Finding("forced", name, value) for name, value in values.forced],
            "unmentioned": [Finding("unmentioned", name) for name in names if name not in advisor.mentions],
        }
        #: How many values there was no time to judge.
        self.undecided = values.undecided

    def reasons_against(self, choices: list[Choice]) -> Obstacle | None:
        """Finds what rules these choices out together. Gives `None` out of time."""
        return obstacle_to(self._advisor, self._advisor.encoding.chosen(choices))

    def reasons(self, finding: Finding) -> Obstacle | None:
        """Finds what makes the value impossible or forced. Gives `None` without a value, or out of time."""
        choice = finding.choice
        if choice is None:
            return None
        if finding.kind == "forced":
            return why_forced(self._advisor, choice)
        return self.reasons_against([choice])


@contextmanager
def checkup(rule_set: RuleSet) -> Iterator[Checkup]:
    """Lends a checkup with its solver. Reasons are dear, so ask inside the block for just those shown."""
    with rule_set.advisor(_SECONDS) as advisor:
        yield Checkup(advisor)


def doubtful_amounts_in(kb: KnowledgeBase) -> list[Doubt]:
    """Finds amounts that a sum may miscount, such as text in a column of numbers.

    It reads the present variables and not a merge's, so that a mended amount leaves the list at once.
    """
    return vocabulary_of(kb).derived(doubtful_amounts)
