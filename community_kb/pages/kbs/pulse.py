"""The pulse: the line in a knowledge base's header that says how its merge stands.

Every open page asks for it again every few seconds, and so `static/live.js` learns that a merge has ended.
"""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import MergeState, latest_merge
from community_kb.pages.access import kb_page, merge_state


@kb_page(Need.READ)
def pulse(request: HttpRequest, rights: Rights) -> HttpResponse:
    return render(request, "kbs/pulse.html", pulse_context(rights.kb, merge_state(request)))


def pulse_context(kb: KnowledgeBase, state: MergeState) -> dict[str, Any]:
    is_at_rest = kb.up_to_date and state.is_explained
    return {"kb": kb, "merge": latest_merge(kb), "state": state, "is_busy": not is_at_rest}
