"""Publishing a release, with what it would do shown before the button."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.reasons import known_reasons
from community_kb.moderation.default_findings import defaults_checkup
from community_kb.moderation.desk import queue_sizes
from community_kb.orders.review import having_combinations, orders_in, reviews_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import (
    FilterForm,
    Form,
    hidden_number,
    posted,
    prose,
)
from community_kb.pages.orders.review import order_rows
from community_kb.pages.responses import paged, show
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import LARGEST_NUMBER
from community_kb.releases import publishing
from community_kb.releases.preview import preview_release
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import StaleError

_RULES_A_PAGE = 5
_ORDERS_A_PAGE = 3
_DROPPED_A_PAGE = 10


class PublishForm(Form):
    notes = prose("Release notes", publishing.MOST_NOTES, "What changed, for those who rely on it.", rows=4)
    merge = hidden_number()
    revision = hidden_number()
    #: How many releases there were when the page was shown. Its preview compared with the last of them.
    releases = hidden_number(required=False)


class MergeChoice(FilterForm):
    merge = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@kb_page(Need.MODERATE, FORM, solves=True)
def publish(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Previews and publishes the merge that the form or the query names, or else the latest."""
    kb = rights.kb
    latest = latest_merge(kb)
    if latest is None:
        return show(request, rights, "kbs/not_merged.html", title="Publish a release")
    choice = MergeChoice(posted(request) or request.GET)
    merge = publishing.merge_numbered(kb, choice.given.get("merge", latest.number))
    release_count = kb.releases.count()

    initial = {"merge": merge.number, "revision": kb.revision, "releases": release_count}
    form = PublishForm(posted(request), initial=initial)
    if form.is_valid():
        with form.refusals():
            _require_no_newer_release(kb, merge, form.cleaned_data["releases"], release_count)
            return _publish(request, kb, merge, form)
        form.renew("revision", kb.revision)
        form.renew("releases", release_count)

    context = {
        "form": form,
        "merge": merge,
        "latest": latest,
        "has_changed": publishing.has_changed_since(kb, merge),
        "published": kb.releases.filter(merge=merge).first(),
        "previous": kb.releases.first(),
        "awaiting": sum(queue.awaiting for queue in queue_sizes(kb)),
    }
    return show(request, rights, "releases/publish.html", **context, **_findings_context(request, kb, merge))


def _require_no_newer_release(kb: KnowledgeBase, merge: Merge, count_seen: int | None, count: int) -> None:
    """Refuses if the preview compared with a release that is no longer the last.

    If this very merge has been published meanwhile, as after a double click, there is nothing to refuse.
    """
    if count_seen in (None, count):
        return
    if not kb.releases.filter(merge=merge).exists():
        raise StaleError(f"Release {count} was published since you looked. Nothing was published.")


def _publish(request: HttpRequest, kb: KnowledgeBase, merge: Merge, form: PublishForm) -> HttpResponse:
    release, _ = publishing.publish(
        moderator=person(request),
        kb=kb,
        merge=merge,
        notes=form.cleaned_data["notes"],
        revision=form.cleaned_data["revision"],
        ignore_contributors=True,
    )
    messages.success(request, f"Release {release.number} is published. This page is its permanent address.")
    return redirect("release", kb.slug, release.number)


def _findings_context(request: HttpRequest, kb: KnowledgeBase, merge: Merge) -> dict[str, Any]:
    """The context of `releases/findings.html`: what a moderator should know before publishing the merge."""
    preview = preview_release(kb, merge)
    thinly_backed = paged(request, preview.thinly_backed, _RULES_A_PAGE)
    voted_down = paged(request, preview.voted_down, _RULES_A_PAGE, "ideas")
    voted_down_rules = rules_numbered(kb, list(voted_down))
    refused = preview.refused_orders
    shows_retired = "retired" in request.GET and bool(refused.retired)
    combinations = refused.retired_combinations if shows_retired else refused.combinations
    refused_orders = orders_in(kb).filter(having_combinations(combinations))
    orders = paged(request, refused_orders, _ORDERS_A_PAGE, "orders")
    return {
        "preview": preview,
        "impossible_defaults": defaults_checkup(RuleSet(merge)).findings,
        "thinly_backed": thinly_backed,
        "thinly_backed_rules": rules_numbered(kb, list(thinly_backed)),
        "voted_down": voted_down,
        "voted_down_rules": voted_down_rules,
        "reasons": known_reasons(kb, voted_down_rules),
        "orders": orders,
        "shows_retired": shows_retired,
        "order_rows": order_rows(kb, reviews_of(kb, orders)),
        "dropped": paged(request, preview.dropped, _DROPPED_A_PAGE, "dropped"),
    }
