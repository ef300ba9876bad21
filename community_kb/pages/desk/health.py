"""The health of the rules in force."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse

from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.moderation.health import KINDS, checkup, doubtful_amounts_in
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.rule_sets import RuleSet

_TABS = {**KINDS, "amounts": "Miscounted amounts"}


@kb_page(Need.MODERATE, solves=True)
def health_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    if not rights.kb.merges.exists():
        return show(request, rights, "kbs/not_merged.html", title="Health")
    rule_set, kind = RuleSet.of(rights.kb), request.GET.get("kind", "")
    with checkup(rule_set) as found:
        lists: dict[str, Sequence[Any]] = {**found.findings, "amounts": doubtful_amounts_in(rights.kb)}
        if kind not in _TABS:
            kind = next((key for key in _TABS if lists[key]), "impossible")
        is_explained = kind in ("impossible", "forced")
        page = paged(request, lists[kind], 10 if is_explained else 50)
        explained = page if is_explained else ()
        obstacles = {Choice(one.variable, one.value): found.reasons(one) for one in explained}
    cited = sorted({rule for obstacle in obstacles.values() if obstacle for rule in obstacle.rules})
    quoted = dict(zip(cited, rule_set.quote(cited), strict=True))
    return show(
        request,
        rights,
        "desk/health.html",
        kind=kind,
        kinds=[(key, label, len(lists[key])) for key, label in _TABS.items()],
        page=page,
        findings=[
            (choice, obstacle, [quoted[rule] for rule in obstacle.rules] if obstacle else [])
            for choice, obstacle in obstacles.items()
        ],
        count=count_of(rule_set),
        undecided=found.undecided,
        vocabulary=rule_set.vocabulary,
    )
