"""The front page, the help page, and making a knowledge base."""

from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from community_kb.knowledge.access import may_create, visible_to
from community_kb.merging.models import Merge
from community_kb.pages.forms import SearchForm
from community_kb.pages.responses import paged, respond


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    search = SearchForm(request.GET)
    latest = Merge.objects.filter(kb=OuterRef("id")).values("counts")[:1]
    found = visible_to(request.user).filter(name__has_text=search.text).annotate(counts=Subquery(latest))
    can_create = not request.user.is_authenticated or may_create(request.user)
    return respond(
        request, "kbs/home.html", page=paged(request, found, 24), search=search, can_create=can_create
    )
