"""The base views, and the decorator `operation`.

With `operation`, each method of a view says once who may call it, and what it takes and gives. The permission
check, the validation of the input and the OpenAPI schema all follow from that. For example:

    @operation(Who.CONTRIBUTOR, "add_comment", {201: Comment}, body=NewComment)
    def post(self, id: int, text: str) -> Response:

Here `id` comes from the path, and `text` is a field of the serializer `NewComment`.
"""

from collections.abc import Callable, Mapping
from enum import Enum
from functools import cached_property, wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase, HttpResponsePermanentRedirect
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.permissions import SAFE_METHODS, AllowAny, BasePermission, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from community_kb.accounts.models import ApiToken, User
from community_kb.accounts.rate_limits import spend_on_solving
from community_kb.api.errors import Error
from community_kb.api.fields import File, Serializer
from community_kb.api.paging import Pagination
from community_kb.api.parsing import AlwaysJson
from community_kb.knowledge.access import Need, Rights, Visitor, open_kb
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.storable import require_storable
from community_kb.runtime.refusals import ForbiddenError, InvalidError

_Handler = Callable[..., HttpResponseBase]


class Who(Enum):
    """Who may call an operation: a sentence for the schema, and the right needed in the knowledge base."""

    ANYONE = "Anyone who can see it.", Need.READ
    SIGNED_IN = "Anyone who is signed in.", Need.READ
    CONTRIBUTOR = "Those who may contribute.", Need.CONTRIBUTE
    MODERATOR = "Moderators and owners.", Need.MODERATE
    OWNER = "Owners.", Need.OWN
    ARCHIVER = "Owners, even once it is archived.", Need.ARCHIVE

    def __init__(self, sentence: str, need: Need) -> None:
        self.sentence = sentence
        self.need = need


def operation(
    who: Who,
    name: str,
    gives: Mapping[Any, Any],
    *,
    query: type[Serializer] | None = None,
    body: type[Serializer] | None = None,
    reads: bool = False,
    solves: bool = False,
) -> Callable[[_Handler], _Handler]:
    """Decorates a view's method, which then gets the path's parts and all validated fields as keywords.

    `name` is the operation's id in the schema. `gives` has the serializer of the answer for each status. It
    only goes into the schema: the method builds its own response.

    `reads` marks a method that changes nothing although it is no GET, so a read-only token may call it.
    `solves` marks one that runs the solver. It implies `reads`, and adds a rate limit.
    """

    def decorate(method: _Handler) -> _Handler:
        @wraps(method)
        def handler(view: View, request: Request, **path: Any) -> HttpResponseBase:
            if isinstance(view, KbView):
                del path["slug"]
            if solves:
                spend_on_solving(request)
            asked = _valid(query, request.query_params) if query else {}
            return method(view, **path, **asked, **(_valid(body, _body_of(request)) if body else {}))

        vars(handler).update(who=who, reads=reads or solves)
        return extend_schema(
            operation_id=name,
            summary=name.replace("_", " ").capitalize(),
            description=f"{method.__doc__ or ''}\n\n**Who:** {who.sentence}".strip(),
            parameters=[query] if query else [],
            request=dict.fromkeys(_media_types(body), body) if body else None,
            responses={**gives, "4XX": OpenApiResponse(Error, "Refused. Nothing has changed.")},
        )(handler)

    return decorate


def _body_of(request: Request) -> object:
    # Django reads such a body as empty, and a PATCH would then succeed without changing anything.
    if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
        raise InvalidError("Send the body with a Content-Length, not in chunks.")
    return request.data


def _valid(serializer_class: type[Serializer], given: object) -> dict[str, Any]:
    """The validated fields of a query or a body. An optional field that was left out has no key."""
    require_storable(given)
    serializer = serializer_class(data=given)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _media_types(body: type[Serializer]) -> list[str]:
    """The media types in which the schema says that this body can be sent."""
    files = [field for field in body._declared_fields.values() if isinstance(field, File)]
    if not files:
        return ["application/json"]
    if any(file.required for file in files):
        return ["multipart/form-data"]
    return ["multipart/form-data", "application/json"]


class View(APIView):
    """The base of all views. It checks the caller and their token against what `operation` has declared."""

    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    content_negotiation_class = AlwaysJson
    pagination_class = Pagination
    #: The view's heading in the schema, and its module in a generated client. Once released, it stays.
    tag = ""
    #: Whether it takes tokens limited to one knowledge base. Such a view calls `require_token_for`.
    takes_limited_tokens = False

    @property
    def _handler(self) -> _Handler | None:
        """The method that will answer the request, or `None` if the view does not take that HTTP method."""
        return getattr(self, str(self.request.method).lower(), None)

    @property
    def who(self) -> Who:
        return getattr(self._handler, "who", Who.ANYONE)

    @property
    def visitor(self) -> Visitor:
        """The caller, who may be anonymous."""
        return self.request.user

    @property
    def user(self) -> User:
        """The caller, who must be signed in."""
        if not isinstance(self.visitor, User):
            raise ForbiddenError("Sign in to do this.")
        return self.visitor

    def get_permissions(self) -> list[BasePermission]:
        return [AllowAny() if self.who is Who.ANYONE else IsAuthenticated()]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if not self.takes_limited_tokens:
            self.require_token_for(None)
        only_reads = request.method in SAFE_METHODS or getattr(self._handler, "reads", False)
        token = request.auth
        if isinstance(token, ApiToken) and token.is_read_only and not only_reads:
            raise ForbiddenError("This token can only read.")

    def require_token_for(self, slug: str | None) -> None:
        """Refuses a token that is limited to another knowledge base. `None` refuses every limited token."""
        token = self.request.auth
        if isinstance(token, ApiToken) and token.kb and token.kb.slug != slug:
            raise ForbiddenError(f"This token works only under /api/v1/kbs/{token.kb.slug}/.")

    @cached_property
    def _paginator(self) -> Pagination:
        return self.pagination_class()

    def paginate(self, items: Any) -> list[Any]:
        """The page of `items` that the request asks for. Answer it with `page_response`."""
        return self._paginator.paginate_queryset(items, self.request, self) or []

    def page_response(self, results: Any) -> Response:
        """Answers with the JSON of the page that `paginate` gave, and links to the pages around it."""
        return self._paginator.get_paginated_response(results)

    def list_response(self, items: Any, serializer_class: type[Serializer]) -> Response:
        """Answers with the requested page of `items`, each turned into JSON by the serializer."""
        page = self.paginate(items)
        return self.page_response(serializer_class(page, many=True).data)


class KbView(View):
    """The base of the views under `kbs/{slug}/`. It opens that knowledge base, with the caller's rights."""

    rights: Rights
    takes_limited_tokens = True

    @property
    def kb(self) -> KnowledgeBase:
        return self.rights.kb

    def check_permissions(self, request: Request) -> None:
        # These two come first, so that a stranger gets the same answer for a private knowledge base as for
        # one that does not exist.
        self.require_token_for(self.kwargs["slug"])
        self.rights = open_kb(self.visitor, self.kwargs["slug"], Need.READ)
        super().check_permissions(request)
        if refusal := self.rights.refusal_for(self.who.need):
            raise ForbiddenError(refusal)


def no_content() -> Response:
    return Response(status=204)


@csrf_exempt
def add_slash(request: HttpRequest) -> HttpResponseBase:
    """Redirects to the same address with a slash at its end, with 308.

    After Django's own 301, clients repeat a write as a GET, and take its 200 for success.
    """
    return HttpResponsePermanentRedirect(
        request.get_full_path(force_append_slash=True), preserve_request=True
    )
