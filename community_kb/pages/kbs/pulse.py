"""How the merge stands."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page, merge_state
from community_kb.pages.parts.tags import pulse as pulse_context


@kb_page(Need.READ)
def pulse(request: HttpRequest, rights: Rights) -> HttpResponse:
    return render(request, "kbs/pulse.html", pulse_context(rights.kb, merge_state(request)))
