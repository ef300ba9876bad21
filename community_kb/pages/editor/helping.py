"""The sentences with which people have asked for help."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.responses import paged, show
from community_kb.proposals.help_requests import ask_for_help, close_request, unanswered
from community_kb.proposals.writing import MOST_NOTE


@kb_page(Need.CONTRIBUTE, FORM)
def help_wanted(request: HttpRequest, rights: Rights) -> HttpResponse:
    if request.method == "POST":
        text, note = request.POST.get("text", ""), request.POST.get("note", "")[: 2 * MOST_NOTE]
        ask_for_help(author=person(request), kb=rights.kb, text=text, note=note)
        messages.success(
            request, "Your sentence is posted. You will hear when someone has written its rule.", "saved"
        )
        return redirect("help-wanted", rights.kb.slug)
    return show(request, rights, "editor/help_wanted.html", page=paged(request, unanswered(rights.kb)))


@kb_page(Need.CONTRIBUTE, POST)
def close(request: HttpRequest, rights: Rights, request_id: int) -> HttpResponse:
    close_request(actor=person(request), kb=rights.kb, request_id=request_id)
    messages.success(request, "The request is removed.")
    return redirect("help-wanted", rights.kb.slug)
