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
from community_kb.moderation.desk import queue_sizes
from community_kb.orders.review import orders_in, reviewed
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import (
    FilterForm,
    Form,
    hidden_number,
    posted,
    prose,
)
from community_kb.pages.orders.review import with_rules
from community_kb.pages.responses import paged, show
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import LARGEST_NUMBER
from community_kb.releases import publishing
from community_kb.releases.preview import preview_release
from community_kb.runtime.refusals import StaleError


class PublishForm(Form):
    notes = prose("Release notes", publishing.MOST_NOTES, "What changed, for those who rely on it.", rows=4)
    merge = hidden_number()
    revision = hidden_number()
    #: How many releases there were. The preview compares with the last of them.
    releases = hidden_number(required=False)


class MergeChoice(FilterForm):
    merge = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@kb_page(Need.MODERATE, FORM, solves=True)
def publish(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    latest = latest_merge(kb)
    if latest is None:
        return show(request, rights, "kbs/not_merged.html", title="Publish a release")
    number = MergeChoice(posted(request) or request.GET).given.get("merge", latest.number)
    merge = publishing.merge_numbered(kb, number)
    releases = kb.releases.count()
    form = PublishForm(
        posted(request), initial={"merge": number, "revision": kb.revision, "releases": releases}
    )
    if form.is_valid():
        with form.refusals():
            notes, revision = form.cleaned_data["notes"], form.cleaned_data["revision"]
            is_overtaken = form.cleaned_data["releases"] not in (None, releases)
            if is_overtaken and not kb.releases.filter(merge=merge).exists():
                raise StaleError(f"Release {releases} was published since you looked. Nothing was published.")
            made, _ = publishing.publish(
                moderator=person(request),
                kb=kb,
                merge=merge,
                notes=notes,
                revision=revision,
                minds_the_crowd=False,
            )
            messages.success(
                request, f"Release {made.number} is published. This page is its permanent address."
            )
            return redirect("release", kb.slug, made.number)
        form.renew("revision", kb.revision)
        form.renew("releases", releases)
    return show(
        request,
        rights,
        "releases/publish.html",
        form=form,
        merge=merge,
        latest=latest,
        has_changed=publishing.has_changed_since(kb, merge),
        published=kb.releases.filter(merge=merge).first(),
        previous=kb.releases.first(),
        awaiting=sum(queue.awaiting for queue in queue_sizes(kb)),
        **_findings(request, kb, merge),
    )


def _findings(request: HttpRequest, kb: KnowledgeBase, merge: Merge) -> dict[str, Any]:
    preview = preview_release(kb, merge)
    thin, voted_down = (
        paged(request, preview.thinly_backed, 5),
        paged(request, preview.voted_down, 5, "ideas"),
    )
    refused = orders_in(kb).filter(combination__in=preview.refused_orders.combinations)
    orders, unwanted = paged(request, refused, 3, "orders"), rules_numbered(kb, list(voted_down))
    return {
        "preview": preview,
        "thin": thin,
        "thin_rules": rules_numbered(kb, list(thin)),
        "voted_down": voted_down,
        "voted_down_rules": unwanted,
        "reasons": known_reasons(kb, unwanted),
        "orders": orders,
        "order_rows": with_rules(kb, reviewed(kb, orders)),
        "dropped": paged(request, preview.dropped, 10, "dropped"),
    }
