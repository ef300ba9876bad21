"""Trying the current core or a release: pick values, and see what is still possible."""

from dataclasses import dataclass
from hashlib import blake2s
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import push_url

from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Configuration
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching
from community_kb.moderation.editions import Edition
from community_kb.moderation.trying import SECONDS, forbidding_rule, options_for
from community_kb.pages.layout import Line, Unfolding, outside_tree, tree_lines
from community_kb.pages.shell import is_partial, kb_page, paged, show
from community_kb.pages.trial import BETWEEN, Trial, query_for

_VARIABLES_A_PAGE = 40
_STATES = {Answer.YES: "possible", Answer.NO: "impossible", Answer.UNKNOWN: "unknown"}


@dataclass(frozen=True)
class Option:
    value: str
    description: str
    #: A value of `_STATES`, or "chosen", "follows" (it is the only one left) or "completed".
    state: str
    parameter: str
    id: str


@dataclass(frozen=True)
class Row:
    line: Line
    variable: Variable
    options: list[Option]

    @property
    def id(self) -> str:
        return _element_id(self.line.name)


@kb_page(Need.READ)
def configurator(request: HttpRequest, rights: Rights, release: int | None = None) -> HttpResponse:
    if release is None and not rights.kb.merges.exists():
        return show(request, rights, "kb/not_merged.html", title="Try it")
    edition = Edition.of(rights.kb, release)
    trial = Trial.of(request.GET, edition.vocabulary)
    address = f"{request.path}?{trial.query}".rstrip("?")
    if not is_partial(request) and request.GET.keys() & {"pick", "drop"}:
        return redirect(address)
    page = paged(request, _listed(edition.vocabulary, trial.q), _VARIABLES_A_PAGE)
    lines = [*_tree(edition.vocabulary, trial), *map(Line, page)]
    with edition.advisor(SECONDS) as advisor:
        answers = _answers(advisor, trial, lines)
    obstacle = answers["obstacle"]
    response = show(
        request,
        rights,
        "try/configurator.html" if is_partial(request) else "try/try.html",
        edition=edition,
        vocabulary=edition.vocabulary,
        trial=trial,
        page=page,
        quoted=edition.quote(obstacle.rules) if obstacle else [],
        draft=forbidding_rule(trial.chosen, edition.vocabulary) if trial.choices else "",
        choices_query=query_for(trial.chosen),
        **answers,
    )
    return push_url(response, address) if is_partial(request) else response


def _listed(vocabulary: Vocabulary, search: str) -> list[str]:
    if not search:
        return outside_tree(vocabulary)
    return [found.name for found in variables_matching(vocabulary, search)]


def _tree(vocabulary: Vocabulary, trial: Trial) -> list[Line]:
    if trial.q or vocabulary.structure is None:
        return []
    shown = [*trial.choices, *([trial.wish.variable] if trial.wish else [])]
    return list(tree_lines(vocabulary.structure, Unfolding(shown, trial.toggled, trial.whole)))


def _answers(advisor: Advisor, trial: Trial, lines: list[Line]) -> dict[str, Any]:
    vocabulary, now = advisor.vocabulary, Configuration(advisor, trial.chosen)
    is_possible = now.is_possible is Answer.YES
    completed = now.completed() if trial.is_completed and is_possible else None
    obstacle = None
    if now.is_possible is Answer.NO:
        obstacle = now.why_not()
    elif trial.wish:
        obstacle = Configuration(advisor, trial.without(trial.wish.variable)).why_not(trial.wish)
    names = [line.name for line in lines if line.is_variable]
    # With impossible choices, only changing one of them is on offer.
    options = options_for(advisor, now, trial.chosen, names if is_possible else trial.choices.keys() & names)
    rows = [
        Row(line, vocabulary[line.name], _options(vocabulary[line.name], options, trial, completed or {}))
        for line in lines
    ]
    return {
        "rows": rows,
        "is_impossible": now.is_possible is Answer.NO,
        "is_undecided": now.is_possible is Answer.UNKNOWN
        or any(Answer.UNKNOWN in answers.values() for answers in options.values()),
        "obstacle": obstacle,
        "is_wish_listed": trial.wish is not None and trial.wish.variable in names,
        "completed": completed and _worth_listing(completed, vocabulary),
    }


def _options(
    variable: Variable, options: dict[str, dict[str, Answer]], trial: Trial, completed: dict[str, str]
) -> list[Option]:
    name = variable.name
    states = {value: _STATES[options.get(name, {}).get(value, Answer.UNKNOWN)] for value in variable.values}
    left = [value for value, state in states.items() if state != "impossible"]
    if name in trial.choices:
        states[trial.choices[name]] = "chosen"
    elif len(left) == 1 and name in options:
        states[left[0]] = "follows"
    elif name in completed:
        states[completed[name]] = "completed"
    described = variable.value_descriptions
    return [
        Option(
            value,
            described.get(value, ""),
            state,
            name + BETWEEN + value,
            _element_id(name + BETWEEN + value),
        )
        for value, state in states.items()
    ]


def _worth_listing(configuration: dict[str, str], vocabulary: Vocabulary) -> list[Choice]:
    """Yes/no variables that are not chosen go without saying."""
    return [
        Choice(name, value) for name, value in configuration.items() if vocabulary[name].yes in (None, value)
    ]


def _element_id(name: str) -> str:
    """The same from one step to the next, so that the keyboard's focus stays where it was."""
    return "v" + blake2s(name.encode(), digest_size=6).hexdigest()
