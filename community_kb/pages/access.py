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

#: The methods of a page that is only read, of a button's action, and of a page with its own form.
GET = ("GET", "HEAD")
POST = ("POST",)
FORM = (*GET, *POST)

_QUICK_MERGE_SECONDS = 0.5


def kb_page(
    need: Need, methods: tuple[str, ...] = GET, *, solves: bool = False
) -> Callable[[Callable[Concatenate[HttpRequest, Rights, P], HttpResponse]], View]:
    """Decorates a view of one knowledge base, which then gets the visitor's rights in place of the slug.

    Access is checked before the method, so that a private knowledge base looks missing to any request.
    If the page `solves`, which means that it runs the solver, reading it has a rate limit.
    """

    def decorate(view: Callable[Concatenate[HttpRequest, Rights, P], HttpResponse]) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, slug: str, *args: Any, **kwargs: Any) -> HttpResponse:
            try:
                rights = open_kb(request.user, slug, need)
            except ForbiddenError:
                if request.user.is_authenticated or _would_lose_text(request):
                    raise
                return _to_sign_in(request, slug)
            if request.method not in methods:
                return HttpResponseNotAllowed(methods)
            if solves and request.method in GET:
                spend_on_solving(request)
            # The state is read before the view reads anything. If a merge ends while the view runs, the page
            # then has the older state, so `static/live.js` notices the merge and refreshes the page.
            vars(request)["merge_state"] = state_of(rights.kb)
            return view(request, rights, *args, **kwargs)

        return guarded

    return decorate


def _would_lose_text(request: HttpRequest) -> bool:
    """Whether a redirect to the sign-in page would lose typed text. An error page shows that text again."""
    return bool(typed_into(request)) and not is_partial(request)


def _to_sign_in(request: HttpRequest, slug: str) -> HttpResponse:
    """Redirects to the sign-in page. That leads back here after a GET, and otherwise to the list of rules."""
    afterwards = request.get_full_path() if request.method == "GET" else reverse("rules", args=[slug])
    response = redirect_to_login(afterwards)
    return HttpResponseClientRedirect(response.url) if is_partial(request) else response


def person(request: HttpRequest) -> User:
    """The person who is signed in. A visitor who is not is refused."""
    if not isinstance(request.user, User):
        raise ForbiddenError("Sign in to do this.")
    return request.user


def merge_state(request: HttpRequest) -> MergeState:
    """How the knowledge base's merge stood when `kb_page` opened it."""
    state: MergeState = vars(request)["merge_state"]
    return state


def can_wait_for_solver(request: HttpRequest) -> bool:
    """Whether the view should run the solver at once. It should if the last merge was quick.

    Otherwise the page comes without the slow part, and asks for that in a second request with the parameter
    `solve`. For such a request the answer is always yes.
    """
    if "solve" in request.GET or "solve" in request.POST:
        return True
    last_merge_seconds = merge_state(request).seconds or 0
    return last_merge_seconds < _QUICK_MERGE_SECONDS
