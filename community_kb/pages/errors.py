"""Refusals and faults, as pages."""

from collections.abc import Callable

from django.core.exceptions import BadRequest, SuspiciousOperation
from django.http import HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import render

from community_kb.accounts.rate_limits import MINUTE
from community_kb.runtime.refusals import RefusalError, TooFastError

_PROSE = ("text", "note", "notes", "reason", "description", "variables")
_TITLES = {
    400: "That did not work",
    403: "You cannot do that",
    404: "Nothing here",
    409: "Something has changed",
    429: "Not so fast",
    500: "Something went wrong",
}


class RefusalMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return refusal_page(request, error) if isinstance(error, RefusalError) else None


def refusal_page(request: HttpRequest, error: RefusalError) -> HttpResponse:
    return as_refusal(error_page(request, error.status, str(error)), error)


def as_refusal(response: HttpResponse, error: RefusalError) -> HttpResponse:
    response.status_code = error.status
    for name, value in error.headers.items():
        response[name] = value
    return response


def error_page(request: HttpRequest, status: int, message: str) -> HttpResponse:
    """Scripts and API clients get the message alone. Whatever was typed into a form is shown again."""
    if request.path.startswith("/api/") or request.headers.get("HX-Request"):
        return JsonResponse({"detail": message}, status=status)
    context = {"title": _TITLES.get(status, _TITLES[400]), "message": message, "status": status}
    if status == 500:
        # Without the request, as the database that knows who is signed in may be what failed.
        return render(None, "error.html", context, status=status)
    return render(request, "error.html", context | {"typed": typed_into(request)}, status=status)


def typed_into(request: HttpRequest) -> list[str]:
    try:
        return [text for field in _PROSE if (text := request.POST.get(field))]
    except (BadRequest, MultiPartParserError, SuspiciousOperation, UnreadablePostError):
        return []


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 400, "The request could not be read. It may be too large.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, "You do not have the right to do this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 404, "There is nothing at this address.")


def too_fast(request: HttpRequest) -> HttpResponse:
    """For allauth's limits, which all count by the minute."""
    return refusal_page(request, TooFastError(MINUTE))


def server_error(request: HttpRequest) -> HttpResponse:
    return error_page(request, 500, "The server could not finish this. Please try again in a moment.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return error_page(request, 403, "This form has expired. Load its page again, with cookies allowed.")
