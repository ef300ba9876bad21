"""What the list and a variable's own page say of its defaults, its amounts and its condition."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from operator import itemgetter

from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge import details
from community_kb.variables.applicability import Applicability, condition_in_english

_MOST_LINES = 3


@dataclass(frozen=True)
class Summary:
    variable: Variable
    vocabulary: Vocabulary
    applicability: Applicability | None
    #: Its values that are retired.
    retired: list[str]

    @property
    def default(self) -> str | None:
        """The default that has no condition."""
        return self.variable.default_with({})

    @property
    def code(self) -> str:
        """The code of a yes/no variable."""
        return self.variable.codes.get(self.variable.yes or "", "")

    @property
    def condition(self) -> str:
        if self.applicability is None:
            return ""
        return condition_in_english(self.applicability.condition, self.vocabulary)

    @property
    def each(self) -> str:
        return details.each_in_words(self.variable, self.vocabulary)

    @cached_property
    def conditional_defaults(self) -> list[str]:
        """Such as "180 with Motor". The "yes" of a yes/no variable goes without saying."""
        lines = []
        for default in self.variable.defaults:
            if default.when:
                words = "" if default.value == self.variable.yes else default.value
                lines.append((words, default.when))
        return self._in_phrases(lines)

    @cached_property
    def conditional_amounts(self) -> list[str]:
        lines = []
        for line in self.variable.conditional_amounts:
            amounts = details.amounts_in_words(line.amounts, self.vocabulary)
            words = amounts if line.value == self.variable.yes else f"{line.value}: {amounts}"
            lines.append((words, line.when))
        return self._in_phrases(lines)

    def _in_phrases(self, lines: list[tuple[str, Choice]]) -> list[str]:
        """Neighbours that say the same share a phrase, as in "0 EUR with Office or Lodge"."""
        phrases: list[str] = []
        lines_left = len(lines)
        for words, alike in islice(groupby(lines, key=itemgetter(0)), _MOST_LINES):
            conditions = [details.condition_in_words(when, self.vocabulary) for _, when in alike]
            phrases.append(f"{words} {details.any_condition_in_words(conditions)}".strip())
            lines_left -= len(conditions)
        return [*phrases, f"and {lines_left:,} more"] if lines_left else phrases

    @property
    def retired_defaults(self) -> list[str]:
        defaults = {default.value for default in self.variable.defaults}
        return [value for value in self.retired if value in defaults]

    @property
    def remarks(self) -> list[str]:
        """All that the list shows under the values."""
        remarks = [self.each] if self.each else []
        remarks += self.conditional_amounts
        if self.conditional_defaults:
            label = "Default" if self.variable.yes else "Default:"
            remarks.append(f"{label} {', '.join(self.conditional_defaults)}")
        if self.condition:
            remarks.append(f"Only when {self.condition}")
        return remarks
