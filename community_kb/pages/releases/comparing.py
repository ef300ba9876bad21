"""Comparing two releases, or a release with the current core."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.questions.comparison import Difference
from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page
from community_kb.pages.configurator.address import query_for
from community_kb.pages.responses import paged, show
from community_kb.releases.comparison import Differences, differences
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.publishing import LATEST
from community_kb.releases.rule_sets import RuleSet

_CURRENT = "current"
_CHANGES_A_PAGE = 25
_CORRECTIONS_A_PAGE = 10


class CompareForm(forms.Form):
    """Chooses the two sides. By default they are the newest release and the current core."""

    def __init__(self, request: HttpRequest, numbers: list[int]) -> None:
        """`numbers` are those of all releases, newest first."""
        newest = numbers[0]
        data: dict[str, object] = {"old": newest, "new": _CURRENT}
        for side, name in request.GET.dict().items():
            data[side] = newest if name == LATEST else name
        super().__init__(data)

        choices = [(_CURRENT, "The current core")]
        choices += [(str(number), f"Release {number}") for number in numbers]
        self.fields["old"] = forms.ChoiceField(label="From", choices=choices)
        self.fields["new"] = forms.ChoiceField(label="To", choices=choices)

    def release(self, side: str) -> int | None:
        """The number of the release on the "old" or "new" side, or `None` for the current core."""
        chosen = self.cleaned_data[side]
        return None if chosen == _CURRENT else int(chosen)


@dataclass(frozen=True)
class Witness:
    """A configuration that one side allows and the other forbids."""

    title: str
    forbidding_side: RuleSet
    configuration: dict[str, str]
    #: The few choices in the configuration that are enough to make it forbidden.
    decisive: list[Choice]

    @classmethod
    def of(cls, title: str, forbidding_side: RuleSet, difference: Difference) -> "Witness":
        configuration = difference.configuration
        decisive = [Choice(name, configuration[name]) for name in difference.decisive]
        return cls(title, forbidding_side, configuration, decisive)

    @property
    def all_choices(self) -> list[tuple[str, str]]:
        return list(self.configuration.items())

    @property
    def query(self) -> str:
        """The query with which the forbidding side's configurator shows why."""
        return query_for(self.decisive, self.forbidding_side.version)


@kb_page(Need.READ, solves=True)
def compare(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    numbers = list(kb.releases.values_list("number", flat=True))
    if not numbers:
        return redirect("releases", kb.slug)
    form = CompareForm(request, numbers)
    if not form.is_valid():
        return show(request, rights, "releases/compare.html", form=form)

    old = RuleSet.of(kb, form.release("old"))
    new = RuleSet.of(kb, form.release("new"))
    comparison = differences(old, new)
    context = {
        "form": form,
        "old": old,
        "new": new,
        "comparison": comparison,
        "counts": [(old, count_of(old)), (new, count_of(new))],
        "witnesses": _witnesses(comparison, old, new),
        "values": _changed_values(comparison),
        "attributes": paged(request, comparison.attributes, _CHANGES_A_PAGE, "attributes"),
        "details": paged(request, comparison.details, _CHANGES_A_PAGE, "details"),
    }
    return show(request, rights, "releases/compare.html", **context, **_changed_rules(request, comparison))


def _witnesses(comparison: Differences, old: RuleSet, new: RuleSet) -> list[Witness]:
    witnesses = []
    if lost := comparison.meaning.lost:
        witnesses.append(Witness.of("No longer possible", new, lost))
    if gained := comparison.meaning.gained:
        witnesses.append(Witness.of("Newly possible", old, gained))
    return witnesses


def _changed_values(comparison: Differences) -> list[tuple[str, list[Choice]]]:
    """The lists of values that came or went, each with its title. Empty ones are left out."""
    lists = {
        "New options": [Choice(name, "yes") for name in comparison.options_added],
        "New values": _apart_from(comparison.options_added, comparison.values_added),
        "Removed options": [Choice(name, "yes") for name in comparison.options_removed],
        "Removed values": _apart_from(comparison.options_removed, comparison.values_removed),
        "Retired": list(comparison.retired.values()),
        "Brought back": list(comparison.brought_back.values()),
    }
    return [(title, choices) for title, choices in lists.items() if choices]


def _apart_from(options: list[str], choices: list[Choice]) -> list[Choice]:
    """A new yes/no option is named once, and not by its "yes" and its "no"."""
    names = set(options)
    return [choice for choice in choices if choice.variable not in names]


def _changed_rules(request: HttpRequest, comparison: Differences) -> dict[str, Any]:
    """A page of each kind of changed rule.

    Corrections, and the rules that retire a value, have lists of their own. So they are left out of the added
    and the removed rules.
    """
    added_listed_apart = set(comparison.retired)
    removed_listed_apart = set(comparison.brought_back)
    for correction in comparison.corrected:
        added_listed_apart.add(correction.new.number)
        removed_listed_apart.add(correction.old.number)
    added = [rule for rule in comparison.added if rule.number not in added_listed_apart]
    removed = [rule for rule in comparison.removed if rule.number not in removed_listed_apart]
    return {
        "added": paged(request, added, _CHANGES_A_PAGE, "added"),
        "removed": paged(request, removed, _CHANGES_A_PAGE, "removed"),
        "corrected": paged(request, comparison.corrected, _CORRECTIONS_A_PAGE, "corrected"),
        "reworded": paged(request, comparison.reworded, _CHANGES_A_PAGE, "reworded"),
    }
