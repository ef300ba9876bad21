"""The product: its variables in their sections, under the suggestions that await an answer."""

from itertools import groupby
from typing import NamedTuple

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse

from analysis.language.arranging import in_shown_order
from analysis.vocabulary import Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.pages.access import kb_page
from community_kb.pages.forms import SearchForm
from community_kb.pages.responses import paged, show
from community_kb.pages.variables.summaries import Summary
from community_kb.proposals.retirements import retirements_in
from community_kb.variables.applicability import conditions_in
from community_kb.variables.models import Answer

_VARIABLES_A_PAGE = 50
_SUGGESTIONS_A_PAGE = 10


class Part(NamedTuple):
    """What one page has of a section, or of a run of variables that have none."""

    section: str
    is_pick_any: bool
    summaries: list[Summary]


@kb_page(Need.READ)
def variable_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    search = SearchForm(request.GET)
    matching = {variable.name for variable in variables_matching(vocabulary, search.text)}
    variables = [variable for variable in in_shown_order(vocabulary) if variable.name in matching]
    page = _page_asked_for(request, variables)
    retired: dict[str, list[str]] = {}
    for name, value in retirements_in(kb):
        retired.setdefault(name, []).append(value)
    conditions = conditions_in(kb)
    parts = []
    for section, members in groupby(page, lambda variable: variable.section):
        summaries = [
            Summary(variable, vocabulary, conditions.get(variable.name), retired.get(variable.name, []))
            for variable in members
        ]
        parts.append(Part(section, bool(section) and vocabulary.is_pick_any(section), summaries))
    open_suggestions = kb.suggestions.filter(answer=Answer.OPEN).select_related("author")
    context = {
        "search": search,
        "page": page,
        "parts": parts,
        "vocabulary": vocabulary,
        "suggestions": paged(request, open_suggestions, _SUGGESTIONS_A_PAGE, "suggestions"),
    }
    return show(request, rights, "variables/list.html", **context)


def _page_asked_for(request: HttpRequest, variables: list[Variable]) -> Page[Variable]:
    """The page with the number in the query, or else the one that has the variable named `at`."""
    names = [variable.name for variable in variables]
    wanted = request.GET.get("at")
    if "page" in request.GET or wanted not in names:
        return paged(request, variables, _VARIABLES_A_PAGE)
    return Paginator(variables, _VARIABLES_A_PAGE).page(names.index(wanted) // _VARIABLES_A_PAGE + 1)
