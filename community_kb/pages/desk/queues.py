"""The review desk: its overview and its queues."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.judged_orders import summary_of
from community_kb.merging.models import latest_merge
from community_kb.merging.reasons import known_reasons
from community_kb.moderation.actions import Action
from community_kb.moderation.desk import QUEUES, DeskFilter
from community_kb.moderation.flags import flags_of
from community_kb.moderation.groups import group_sizes, pruned_groups
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.pages.rules.filters import RuleSearchForm
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule, Status
from community_kb.runtime.database.connections import consistent_read

_GROUPS_A_PAGE, _PRUNED_A_GROUP, _RULES_A_PAGE, _CITED = 6, 4, 20, 8
_USUAL = [Action.CONFIRM, Action.APPROVE, Action.LOCK, Action.REJECT, Action.REOPEN]
_ACTIONS = {
    "locked": [Action.UNLOCK],
    "replaced": [Action.CONFIRM],
    "rejected": [Action.REOPEN, Action.REFUTE],
}
#: These open on what awaits review. Flagged does not, as a flag can come after a confirmation.
_TO_CLEAR = ("pruned", "conflicts", "held")


class QueueForm(RuleSearchForm):
    review = forms.ChoiceField(
        label="Show", choices=[("open", "Awaiting review"), ("confirmed", "Confirmed"), ("all", "All")]
    )

    def __init__(self, request: HttpRequest, rights: Rights, queue: str) -> None:
        super().__init__(request, rights)
        self.queue = queue
        self.data = {"review": "open" if queue in _TO_CLEAR else "all"} | request.GET.dict()

    @property
    def desk_filter(self) -> DeskFilter:
        given = {name: value for name, value in self.given.items() if (name, value) != ("review", "all")}
        return DeskFilter(queue=self.queue, covered_by=self.data.get("covered_by"), **given)


@kb_page(Need.MODERATE)
def queue(request: HttpRequest, rights: Rights, queue: str) -> HttpResponse:
    # Rules that are newer than the page's revision would be shown, and any action on them refused as stale.
    with consistent_read():
        rights.kb.refresh_from_db()
        return _queue_page(request, rights, queue)


def _queue_page(request: HttpRequest, rights: Rights, queue: str) -> HttpResponse:
    form = QueueForm(request, rights, queue)
    wanted = form.desk_filter
    rules = wanted.rules(rights.kb, request.user)
    context = {
        "queue": queue,
        "title": QUEUES[queue],
        "form": form,
        "wanted": wanted,
        "status": Status.REDUNDANT if queue == "pruned" else "",
        "actions": _ACTIONS.get(queue, _USUAL),
    }
    is_grouped = queue == "pruned" and wanted.covered_by is None
    listing, rules = (_groups, rules) if is_grouped else (_rows, wanted.in_order(rights.kb, rules))
    return show(request, rights, "desk/queue.html", **context, **listing(request, rights.kb, rules))


def _groups(request: HttpRequest, kb: KnowledgeBase, rules: QuerySet[Rule]) -> dict[str, Any]:
    sizes = group_sizes(rules)
    page, matching = paged(request, sizes, _GROUPS_A_PAGE), sum(size for _, size in sizes)
    return {"page": page, "groups": pruned_groups(kb, rules, page, _PRUNED_A_GROUP), "matching": matching}


def _rows(request: HttpRequest, kb: KnowledgeBase, rules: QuerySet[Rule]) -> dict[str, Any]:
    page = paged(request, rules.values_list("number", flat=True), _RULES_A_PAGE)
    listed = rules_numbered(kb, list(page))
    reasons, flags = known_reasons(kb, listed), flags_of(listed)
    evidence = {n: [*flags[n].enforced, *flags[n].displaced] or why.cited for n, why in reasons.items()}
    numbers = {number for some in evidence.values() for number in some[:_CITED]}
    cited = {rule.number: rule for rule in rules_numbered(kb, sorted(numbers))}
    rows = [
        {
            "rule": rule,
            "why": reasons[rule.number],
            "flags": flags[rule.number].sentences,
            "cited": [cited[number] for number in evidence[rule.number][:_CITED]],
            "more": len(evidence[rule.number][_CITED:]),
        }
        for rule in listed
    ]
    possible = summary_of(latest_merge(kb))["possible"] if kb.orders_revision else 0
    return {"page": page, "rows": rows, "matching": page.paginator.count, "possible": possible}
