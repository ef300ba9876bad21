"""Rendering a page, paging a list, and going back to where a form came from."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from community_kb.knowledge.access import Rights
from community_kb.pages.errors import mark_as_refused
from community_kb.pages.forms import Form

#: The tag of a message which tells `static/site.js` that it can forget the editor's draft.
DRAFT_SAVED = "saved"


def is_partial(request: HttpRequest) -> bool:
    """Whether htmx asked for a part of a page."""
    return request.headers.get("HX-Request") == "true"


def respond(request: HttpRequest, template: str, /, **context: Any) -> HttpResponse:
    """Renders a template. If a form in the context was not accepted, the status and headers say so."""
    response = render(request, template, context)
    for value in context.values():
        if isinstance(value, Form) and value.errors:
            mark_as_refused(response, value.refusal)
    return response


def show(request: HttpRequest, rights: Rights, template: str, /, **context: Any) -> HttpResponse:
    """Renders a page of a knowledge base, whose template also gets `kb` and `rights`."""
    return respond(request, template, kb=rights.kb, rights=rights, **context)


def way_back(request: HttpRequest, fallback_route: str, *route_args: object) -> str:
    """The address that the form or the query names as `next` if it is on this site, or else the route's."""
    wanted = request.POST.get("next") or request.GET.get("next", "")
    is_path = wanted.startswith("/") and wanted.isprintable()
    if is_path and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None):
        return wanted
    return reverse(fallback_route, args=route_args)


def go_back(request: HttpRequest, fallback_route: str, *route_args: object) -> HttpResponse:
    return HttpResponseRedirect(way_back(request, fallback_route, *route_args))


def paged(request: HttpRequest, items: Any, size: int = 25, parameter: str = "page") -> Page[Any]:
    """The page of `items` that the query asks for. With several lists, give each its own `parameter`."""
    return Paginator(items, size).get_page(request.GET.get(parameter))
