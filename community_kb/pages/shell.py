"""What every page of a knowledge base shares: the access check, the frame around it, and paging."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias

from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, Rights, open_kb
from community_kb.merging.models import MergeState
from community_kb.merging.running import state_of
from community_kb.pages.errors import as_refusal, typed_into
from community_kb.pages.forms import Form
from community_kb.refusals import ForbiddenError

P = ParamSpec("P")
View: TypeAlias = Callable[..., HttpResponse]

GET, POST, FORM = ("GET", "HEAD"), ("POST",), ("GET", "HEAD", "POST")
_QUICK_MERGE_SECONDS = 0.5


def kb_page(
    need: Need, methods: tuple[str, ...] = GET
) -> Callable[[Callable[Concatenate[HttpRequest, Rights, P], HttpResponse]], View]:
    """The view gets the visitor's rights in place of the slug. A private knowledge base is missing first."""

    def decorate(view: Callable[Concatenate[HttpRequest, Rights, P], HttpResponse]) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, slug: str, *arguments: Any, **named: Any) -> HttpResponse:
            try:
                rights = open_kb(request.user, slug, need)
            except ForbiddenError:
                # A redirect would lose what was typed, where the refusal's page gives it back.
                if request.user.is_authenticated or (typed_into(request) and not is_partial(request)):
                    raise
                return _to_sign_in(request, reverse("rules", args=[slug]))
            if request.method not in methods:
                return HttpResponseNotAllowed(methods)
            # Read before the view: a merge that ends meanwhile then refreshes the page, and is not missed.
            vars(request)["merge_state"] = state_of(rights.kb)
            return view(request, rights, *arguments, **named)

        return guarded

    return decorate


def _to_sign_in(request: HttpRequest, fallback: str) -> HttpResponse:
    response = redirect_to_login(request.get_full_path() if request.method == "GET" else fallback)
    return HttpResponseClientRedirect(response.url) if is_partial(request) else response


def person(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise ForbiddenError("Sign in to do this.")
    return request.user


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
    """The page that the form names as `next`, if that is on this site."""
    wanted = request.POST.get("next", "")
    is_ours = (
        wanted.startswith("/") and wanted.isprintable() and url_has_allowed_host_and_scheme(wanted, None)
    )
    return wanted if is_ours else reverse(fallback, args=arguments)


def go_back(request: HttpRequest, fallback: str, *arguments: object) -> HttpResponse:
    return HttpResponseRedirect(way_back(request, fallback, *arguments))


def paged(request: HttpRequest, items: Any, size: int = 25, parameter: str = "page") -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get(parameter))


def merge_state(request: HttpRequest) -> MergeState:
    """As `kb_page` read it."""
    state: MergeState = vars(request)["merge_state"]
    return state


def can_wait_for_solver(request: HttpRequest) -> bool:
    """Otherwise the page comes first, and asks again with `solve` for the part that takes longer."""
    is_asked = "solve" in request.GET or "solve" in request.POST
    return is_asked or (merge_state(request).seconds or 0) < _QUICK_MERGE_SECONDS
