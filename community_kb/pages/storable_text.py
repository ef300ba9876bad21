"""Refuses a request with characters that the database cannot store, such as NUL, before any view sees it."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from community_kb.pages.errors import refusal_page
from community_kb.runtime.database.storable import require_storable
from community_kb.runtime.refusals import InvalidError


class StorableTextMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., object], *route: object
    ) -> HttpResponse | None:
        try:
            require_storable([request.path, request.GET])
            # The API reads a body only once it knows who is asking, and screens it then.
            if not request.path.startswith("/api/"):
                require_storable(request.POST)
        except InvalidError as error:
            return refusal_page(request, error)
        return None
