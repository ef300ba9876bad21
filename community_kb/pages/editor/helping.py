"""The "Help wanted" page: sentences that the app could not read, for someone else to write as rules."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.responses import DRAFT_SAVED, paged, show
from community_kb.proposals.help_requests import ask_for_help, close_request, unanswered
from community_kb.proposals.writing import MOST_NOTE

#: A browser sends each line break as two characters.
_LONGEST_SENT_NOTE = 2 * MOST_NOTE


@kb_page(Need.CONTRIBUTE, FORM)
def help_wanted(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Lists the open requests. The editor's form is posted here to add one."""
    kb = rights.kb
    if request.method == "POST":
        text = request.POST.get("text", "")
        note = request.POST.get("note", "")[:_LONGEST_SENT_NOTE]
        ask_for_help(author=person(request), kb=kb, text=text, note=note)
        news = "Your sentence is posted. You will hear when someone has written its rule."
        messages.success(request, news, DRAFT_SAVED)
        return redirect("help-wanted", kb.slug)
    page = paged(request, unanswered(kb))
    return show(request, rights, "editor/help_wanted.html", page=page)


@kb_page(Need.CONTRIBUTE, POST)
def remove_request(request: HttpRequest, rights: Rights, request_id: int) -> HttpResponse:
    close_request(actor=person(request), kb=rights.kb, request_id=request_id)
    messages.success(request, "The request is removed.")
    return redirect("help-wanted", rights.kb.slug)
