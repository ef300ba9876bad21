"""The list of variables with their values, under the suggestions that await an answer."""

from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.pages.access import kb_page
from community_kb.pages.forms import SearchForm
from community_kb.pages.responses import paged, show
from community_kb.proposals.retirements import retirements_in
from community_kb.variables.models import Answer

_VARIABLES_A_PAGE = 50
_SUGGESTIONS_A_PAGE = 10


@kb_page(Need.READ)
def variable_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    search = SearchForm(request.GET)
    variables = variables_matching(vocabulary, search.text)
    retired: dict[str, list[str]] = {}
    for name, value in retirements_in(kb):
        retired.setdefault(name, []).append(value)
    open_suggestions = kb.suggestions.filter(answer=Answer.OPEN).select_related("author")
    context = {
        "search": search,
        "page": paged(request, variables, _VARIABLES_A_PAGE),
        "vocabulary": vocabulary,
        "retired": retired,
        "suggestions": paged(request, open_suggestions, _SUGGESTIONS_A_PAGE, "suggestions"),
    }
    return show(request, rights, "variables/list.html", **context)
