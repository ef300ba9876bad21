"""Rendering a page, paging a list, and going back to where a form came from."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from community_kb.knowledge.access import Rights
from community_kb.pages.errors import as_refusal
from community_kb.pages.forms import Form


def is_partial(request: HttpRequest) -> bool:
    """Whether a script asked for a part of a page."""
    return request.headers.get("HX-Request") == "true"


def respond(request: HttpRequest, template: str, /, **context: Any) -> HttpResponse:
    """If a form among the context was not accepted, the status and headers say so."""
    response = render(request, template, context)
    for form in context.values():
        if isinstance(form, Form) and form.errors:
            as_refusal(response, form.refusal)
    return response


def show(request: HttpRequest, rights: Rights, template: str, /, **context: Any) -> HttpResponse:
    return respond(request, template, **{"kb": rights.kb, "rights": rights, **context})


def way_back(request: HttpRequest, fallback: str, *arguments: object) -> str:
    """The page that the form or the address names as `next`, if that is on this site."""
    wanted = request.POST.get("next") or request.GET.get("next", "")
    is_ours = (
        wanted.startswith("/") and wanted.isprintable() and url_has_allowed_host_and_scheme(wanted, None)
    )
    return wanted if is_ours else reverse(fallback, args=arguments)


def go_back(request: HttpRequest, fallback: str, *arguments: object) -> HttpResponse:
    return HttpResponseRedirect(way_back(request, fallback, *arguments))


def paged(request: HttpRequest, items: Any, size: int = 25, parameter: str = "page") -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get(parameter))
