"""The list of variables."""

from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.pages.access import kb_page
from community_kb.pages.forms import SearchForm
from community_kb.pages.responses import paged, show
from community_kb.proposals.retirements import retirements_in
from community_kb.variables.models import Answer


@kb_page(Need.READ)
def variable_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, search = rights.kb, SearchForm(request.GET)
    found = variables_matching(vocabulary_of(kb), search.text)
    retired: dict[str, list[str]] = {}
    for name, value in retirements_in(kb):
        retired.setdefault(name, []).append(value)
    waiting = kb.suggestions.filter(answer=Answer.OPEN).select_related("author")
    context = {"page": paged(request, found, 50), "suggestions": paged(request, waiting, 10, "suggestions")}
    return show(
        request,
        rights,
        "variables/list.html",
        search=search,
        retired=retired,
        vocabulary=vocabulary_of(kb),
        **context,
    )
