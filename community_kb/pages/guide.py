"""The page that says how it all works."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from community_kb.pages.responses import respond


@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return respond(request, "guide/help.html")
