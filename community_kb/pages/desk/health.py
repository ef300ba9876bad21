"""The health page: what the rules in force imply that nobody may have meant, with a tab for each kind."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse

from analysis.questions.configuration import Obstacle
from community_kb.knowledge.access import Need, Rights
from community_kb.moderation.default_findings import DefaultFinding, defaults_checkup
from community_kb.moderation.health import KINDS, Checkup, Finding, checkup, doubtful_amounts_in
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.rule_sets import Quoted, RuleSet

_TAB_LABELS = {**KINDS, "defaults": "Impossible defaults", "amounts": "Miscounted amounts"}
#: The solver is asked for the reasons of each finding of these kinds, so their pages are short.
_EXPLAINED_KINDS = ("impossible", "forced", "defaults")
_EXPLAINED_A_PAGE = 10
_FINDINGS_A_PAGE = 50


class Tab(NamedTuple):
    kind: str
    label: str
    size: int


class Explained(NamedTuple):
    """A finding with its reasons. There is no `obstacle` if time ran out."""

    finding: Finding | DefaultFinding
    obstacle: Obstacle | None
    rules: list[Quoted]


@kb_page(Need.MODERATE, solves=True)
def health_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    if not kb.merges.exists():
        return show(request, rights, "kbs/not_merged.html", title="Health")
    rule_set = RuleSet.of(kb)
    defaults = defaults_checkup(rule_set)
    explained = []
    with checkup(rule_set) as health:
        findings: dict[str, Sequence[Any]] = dict(health.findings)
        findings["amounts"] = doubtful_amounts_in(kb)
        if defaults.findings:
            findings["defaults"] = defaults.findings
        labels = {kind: label for kind, label in _TAB_LABELS.items() if kind in findings}
        kind = _kind_to_show(request, list(labels), findings)
        if kind in _EXPLAINED_KINDS:
            page = paged(request, findings[kind], _EXPLAINED_A_PAGE)
            explained = [Explained(finding, _obstacle(finding, health), []) for finding in page]
        else:
            page = paged(request, findings[kind], _FINDINGS_A_PAGE)
    context = {
        "kind": kind,
        "tabs": [Tab(tab_kind, label, len(findings[tab_kind])) for tab_kind, label in labels.items()],
        "page": page,
        "explained": _with_rules(rule_set, explained),
        "count": count_of(rule_set),
        "undecided": health.undecided + defaults.undecided,
        "vocabulary": rule_set.vocabulary,
    }
    return show(request, rights, "desk/health.html", **context)


def _kind_to_show(request: HttpRequest, kinds: list[str], findings: dict[str, Sequence[Any]]) -> str:
    """The kind that the query asks for, or else the first that has any findings."""
    asked = request.GET.get("kind", "")
    if asked in kinds:
        return asked
    return next((kind for kind in kinds if findings[kind]), "impossible")


def _obstacle(finding: Finding | DefaultFinding, health: Checkup) -> Obstacle | None:
    if isinstance(finding, DefaultFinding):
        return health.reasons_against(finding.choices)
    return health.reasons(finding)


def _with_rules(rule_set: RuleSet, explained: list[Explained]) -> list[Explained]:
    """Gives each finding with the rules that its obstacle cites. The rules of all are read at once."""
    cited: set[int] = set()
    for _, obstacle, _ in explained:
        if obstacle:
            cited.update(obstacle.rules)
    by_number = {rule.number: rule for rule in rule_set.quote(sorted(cited))}

    with_rules = []
    for finding, obstacle, _ in explained:
        numbers = obstacle.rules if obstacle else []
        with_rules.append(Explained(finding, obstacle, [by_number[number] for number in numbers]))
    return with_rules
