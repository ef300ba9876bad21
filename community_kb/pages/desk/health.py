"""The health page: what the rules in force imply that nobody may have meant, with a tab for each kind."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse

from analysis.questions.configuration import Obstacle
from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.moderation.health import KINDS, checkup, doubtful_amounts_in
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.rule_sets import Quoted, RuleSet

_TAB_LABELS = {**KINDS, "amounts": "Miscounted amounts"}
#: The solver is asked for the reasons of each finding of these kinds, so their pages are short.
_EXPLAINED_KINDS = ("impossible", "forced")
_EXPLAINED_A_PAGE = 10
_FINDINGS_A_PAGE = 50


class Tab(NamedTuple):
    kind: str
    label: str
    size: int


class ExplainedValue(NamedTuple):
    """An impossible or forced value, with its reasons. There is no `obstacle` if time ran out."""

    choice: Choice
    obstacle: Obstacle | None
    rules: list[Quoted]


@kb_page(Need.MODERATE, solves=True)
def health_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    if not kb.merges.exists():
        return show(request, rights, "kbs/not_merged.html", title="Health")
    rule_set = RuleSet.of(kb)
    obstacles = {}
    with checkup(rule_set) as health:
        findings: dict[str, Sequence[Any]] = {**health.findings, "amounts": doubtful_amounts_in(kb)}
        kind = _kind_to_show(request, findings)
        if kind in _EXPLAINED_KINDS:
            page = paged(request, findings[kind], _EXPLAINED_A_PAGE)
            for finding in page:
                obstacles[Choice(finding.variable, finding.value)] = health.reasons(finding)
        else:
            page = paged(request, findings[kind], _FINDINGS_A_PAGE)
    context = {
        "kind": kind,
        "tabs": [Tab(tab_kind, label, len(findings[tab_kind])) for tab_kind, label in _TAB_LABELS.items()],
        "page": page,
        "explained": _with_rules(rule_set, obstacles),
        "count": count_of(rule_set),
        "undecided": health.undecided,
        "vocabulary": rule_set.vocabulary,
    }
    return show(request, rights, "desk/health.html", **context)


def _kind_to_show(request: HttpRequest, findings: dict[str, Sequence[Any]]) -> str:
    """The kind that the query asks for, or else the first that has any findings."""
    asked = request.GET.get("kind", "")
    if asked in _TAB_LABELS:
        return asked
    return next((kind for kind in _TAB_LABELS if findings[kind]), "impossible")


def _with_rules(rule_set: RuleSet, obstacles: dict[Choice, Obstacle | None]) -> list[ExplainedValue]:
    """Gives each value with the rules that its obstacle cites. The rules of all values are read at once."""
    cited: set[int] = set()
    for obstacle in obstacles.values():
        if obstacle:
            cited.update(obstacle.rules)
    by_number = {rule.number: rule for rule in rule_set.quote(sorted(cited))}

    explained = []
    for choice, obstacle in obstacles.items():
        numbers = obstacle.rules if obstacle else []
        explained.append(ExplainedValue(choice, obstacle, [by_number[number] for number in numbers]))
    return explained
