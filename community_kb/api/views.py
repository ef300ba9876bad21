"""What all routes share. Each method says once who may call it, and what it takes and gives."""

from collections.abc import Callable, Mapping
from enum import Enum
from functools import wraps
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
    ANYONE = "Anyone who can see it.", Need.READ
    SIGNED_IN = "Anyone who is signed in.", Need.READ
    CONTRIBUTOR = "Those who may contribute.", Need.CONTRIBUTE
    MODERATOR = "Moderators and owners.", Need.MODERATE
    OWNER = "Owners.", Need.OWN
    ARCHIVER = "Owners, even once it is archived.", Need.ARCHIVE

    def __init__(self, sentence: str, need: Need) -> None:
        self.sentence, self.need = sentence, need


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
    """The method gets the path's parts, the query and the body, all validated, as keyword arguments.

    One that `reads` takes a read-only token, as any GET does. One that `solves` also has a rate limit.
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


def _valid(shape: type[Serializer], given: object) -> dict[str, Any]:
    require_storable(given)
    serializer = shape(data=given)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _media_types(body: type[Serializer]) -> list[str]:
    files = [field for field in body._declared_fields.values() if isinstance(field, File)]
    needs_file = any(file.required for file in files)
    return ["multipart/form-data"] * bool(files) + ["application/json"] * (not needs_file)


class View(APIView):
    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    content_negotiation_class = AlwaysJson
    pagination_class = Pagination
    #: Its heading in the schema, and its module in a generated client. Once released, it stays.
    tag = ""
    #: If so, it calls `require_token_for` itself.
    takes_limited_tokens = False

    @property
    def who(self) -> Who:
        method = getattr(self, str(self.request.method).lower(), None)
        return getattr(method, "who", Who.ANYONE)

    @property
    def visitor(self) -> Visitor:
        return self.request.user

    @property
    def user(self) -> User:
        if not isinstance(self.visitor, User):
            raise ForbiddenError("Sign in to do this.")
        return self.visitor

    def get_permissions(self) -> list[BasePermission]:
        return [AllowAny() if self.who is Who.ANYONE else IsAuthenticated()]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if not self.takes_limited_tokens:
            self.require_token_for(None)
        method = getattr(self, str(request.method).lower(), None)
        reads = request.method in SAFE_METHODS or getattr(method, "reads", False)
        if isinstance(request.auth, ApiToken) and request.auth.is_read_only and not reads:
            raise ForbiddenError("This token can only read.")

    def require_token_for(self, slug: str | None) -> None:
        token = self.request.auth
        if isinstance(token, ApiToken) and token.kb and token.kb.slug != slug:
            raise ForbiddenError(f"This token works only under /api/v1/kbs/{token.kb.slug}/.")

    def paged(self, items: Any, shown: Callable[[list[Any]], Any]) -> Response:
        """`shown` gives the JSON of one page's items."""
        paginator = self.pagination_class()
        page = paginator.paginate_queryset(items, self.request, self)
        return paginator.get_paginated_response(shown(page or []))

    def listed(self, items: Any, shape: type[Serializer]) -> Response:
        return self.paged(items, lambda page: shape(page, many=True).data)


class KbView(View):
    rights: Rights
    takes_limited_tokens = True

    @property
    def kb(self) -> KnowledgeBase:
        return self.rights.kb

    def check_permissions(self, request: Request) -> None:
        # Before anything else, so that no other refusal can tell a private knowledge base from none.
        self.require_token_for(self.kwargs["slug"])
        self.rights = open_kb(self.visitor, self.kwargs["slug"], Need.READ)
        super().check_permissions(request)
        if objection := self.rights.objection(self.who.need):
            raise ForbiddenError(objection)


def no_content() -> Response:
    return Response(status=204)


@csrf_exempt
def add_slash(request: HttpRequest) -> HttpResponseBase:
    """With 308. On Django's own 301, clients repeat a write as a GET, and take its 200 for success."""
    return HttpResponsePermanentRedirect(
        request.get_full_path(force_append_slash=True), preserve_request=True
    )
