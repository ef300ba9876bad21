"""Error pages: for a service's refusal that no form has caught, and for Django's own errors."""

from collections.abc import Callable

from django.core.exceptions import BadRequest, SuspiciousOperation
from django.http import HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import render

from community_kb.accounts.rate_limits import MINUTE
from community_kb.runtime.refusals import RefusalError, TooFastError

#: The fields in which people write enough that it would hurt to lose it.
_PROSE_FIELDS = ("text", "note", "notes", "reason", "description", "variables")
_TITLES = {
    400: "That did not work",
    403: "You cannot do that",
    404: "Nothing here",
    409: "Something has changed",
    429: "Not so fast",
    500: "Something went wrong",
}


class RefusalMiddleware:
    """Answers a refusal that a view lets through with an error page."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return refusal_page(request, error) if isinstance(error, RefusalError) else None


def refusal_page(request: HttpRequest, refusal: RefusalError) -> HttpResponse:
    response = error_page(request, refusal.status, str(refusal))
    mark_as_refused(response, refusal)
    return response


def mark_as_refused(response: HttpResponse, refusal: RefusalError) -> None:
    """Gives the response the refusal's status and headers."""
    response.status_code = refusal.status
    for name, value in refusal.headers.items():
        response[name] = value


def error_page(request: HttpRequest, status: int, message: str) -> HttpResponse:
    """A page with the message, and with what was typed into the form. Scripts and API clients get JSON."""
    if request.path.startswith("/api/") or request.headers.get("HX-Request"):
        return JsonResponse({"detail": message}, status=status)
    title = _TITLES.get(status, _TITLES[400])
    context = {"title": title, "message": message, "status": status}
    if status == 500:
        # Without the request, as the database that knows who is signed in may be what failed.
        return render(None, "error.html", context, status=status)
    context["typed"] = typed_into(request)
    return render(request, "error.html", context, status=status)


def typed_into(request: HttpRequest) -> list[str]:
    """The longer texts in the form that was sent. There are none if the request's body cannot be read."""
    try:
        texts = [request.POST.get(field) for field in _PROSE_FIELDS]
    except (BadRequest, MultiPartParserError, SuspiciousOperation, UnreadablePostError):
        return []
    return [text for text in texts if text]


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 400, "The request could not be read. It may be too large.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, "You do not have the right to do this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 404, "There is nothing at this address.")


def too_fast(request: HttpRequest) -> HttpResponse:
    """Answers a request that hit one of allauth's rate limits, which all count by the minute."""
    return refusal_page(request, TooFastError(MINUTE))


def server_error(request: HttpRequest) -> HttpResponse:
    return error_page(request, 500, "The server could not finish this. Please try again in a moment.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return error_page(request, 403, "This form has expired. Load its page again, with cookies allowed.")
