"""What the list and a variable's own page say of its defaults, its amounts and its condition."""

from dataclasses import dataclass
from functools import cached_property

from analysis.vocabulary import Variable, Vocabulary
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
        lines = [default for default in self.variable.defaults if default.when]
        phrases = [details.default_in_words(line, self.vocabulary) for line in lines[:_MOST_LINES]]
        return _with_count_of_rest(phrases, len(lines))

    @cached_property
    def conditional_amounts(self) -> list[str]:
        lines = self.variable.conditional_amounts
        phrases = []
        for line in lines[:_MOST_LINES]:
            words = details.conditional_in_words(line, self.vocabulary)
            phrases.append(words if line.value == self.variable.yes else f"{line.value}: {words}")
        return _with_count_of_rest(phrases, len(lines))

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
            remarks.append(f"Default: {', '.join(self.conditional_defaults)}")
        if self.condition:
            remarks.append(f"Only when {self.condition}")
        return remarks


def _with_count_of_rest(phrases: list[str], total: int) -> list[str]:
    if total == len(phrases):
        return phrases
    return [*phrases, f"and {total - len(phrases):,} more"]
