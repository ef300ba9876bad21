"""Opens a knowledge base for a page: who is asking, what they may do, and how its merge stands."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend_on_solving
from community_kb.knowledge.access import Need, Rights, open_kb
from community_kb.merging.models import MergeState
from community_kb.merging.worker import state_of
from community_kb.pages.errors import typed_into
from community_kb.pages.responses import is_partial
from community_kb.runtime.refusals import ForbiddenError

P = ParamSpec("P")
View: TypeAlias = Callable[..., HttpResponse]
GET, POST, FORM = ("GET", "HEAD"), ("POST",), ("GET", "HEAD", "POST")
_QUICK_MERGE_SECONDS = 0.5


def kb_page(
    need: Need, methods: tuple[str, ...] = GET, *, solves: bool = False
) -> Callable[[Callable[Concatenate[HttpRequest, Rights, P], HttpResponse]], View]:
    """The view gets the visitor's rights in place of the slug. A private knowledge base is missing first.

    Reading a page that `solves` has a rate limit.
    """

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
            if solves and request.method in GET:
                spend_on_solving(request)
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


def merge_state(request: HttpRequest) -> MergeState:
    """As `kb_page` read it."""
    state: MergeState = vars(request)["merge_state"]
    return state


def can_wait_for_solver(request: HttpRequest) -> bool:
    """Otherwise the page comes first, and asks again with `solve` for the part that takes longer."""
    is_asked = "solve" in request.GET or "solve" in request.POST
    return is_asked or (merge_state(request).seconds or 0) < _QUICK_MERGE_SECONDS
