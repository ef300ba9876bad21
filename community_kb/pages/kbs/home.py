"""The front page, which lists the knowledge bases that the visitor can see."""

from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from community_kb.knowledge.access import may_create, visible_to
from community_kb.merging.models import Merge
from community_kb.pages.forms import SearchForm
from community_kb.pages.responses import paged, respond

_KBS_A_PAGE = 24


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    search = SearchForm(request.GET)
    latest_counts = Merge.objects.filter(kb=OuterRef("id")).values("counts")[:1]
    kbs = visible_to(request.user).filter(name__has_text=search.text)
    page = paged(request, kbs.annotate(counts=Subquery(latest_counts)), _KBS_A_PAGE)
    # A stranger is offered the link too, which leads through signing in.
    can_create = not request.user.is_authenticated or may_create(request.user)
    return respond(request, "kbs/home.html", page=page, search=search, can_create=can_create)
