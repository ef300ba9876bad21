"""Reading and comparing releases."""

from django.http import HttpRequest, HttpResponse

from analysis.formats import WRITERS
from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page
from community_kb.pages.forms import (
    SearchForm,
)
from community_kb.pages.responses import paged, show
from community_kb.releases import publishing
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet


@kb_page(Need.READ)
def release_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    return show(
        request, rights, "releases/list.html", page=paged(request, rights.kb.releases.select_related("merge"))
    )


@kb_page(Need.READ)
def release(request: HttpRequest, rights: Rights, release: ReleaseName) -> HttpResponse:
    found, search = publishing.release_numbered(rights.kb, release), SearchForm(request.GET)
    rule_set = RuleSet(found.merge, found)
    page = paged(request, found.rules.filter(text__has_text=search.text), 50)
    context = {
        "release": found,
        "vocabulary": rule_set.vocabulary,
        "writers": WRITERS,
        "count": count_of(rule_set),
    }
    return show(request, rights, "releases/release.html", page=page, search=search, **context)
