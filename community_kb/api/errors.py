"""Every refusal has one shape: `detail`, and where they apply `field`, `problems` and `rules`."""

from collections.abc import Iterator
from typing import Any

from rest_framework.exceptions import NotAuthenticated, ValidationError
from rest_framework.fields import CharField, IntegerField
from rest_framework.response import Response
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from community_kb.api.fields import Serializer, integer_list, text_list
from community_kb.runtime.refusals import InvalidError, RefusalError


class Problem(Serializer):
    line = IntegerField(help_text="Lines and columns count from 1.")
    column = IntegerField()
    length = IntegerField(help_text="How many characters `suggestion` replaces.")
    message = CharField()
    suggestion = CharField(allow_null=True)
    readings = text_list(
        required=False, help_text="For a sentence that can be read in several ways: a rule for each."
    )


class Error(Serializer):
    detail = CharField(help_text="What went wrong, for a person to read.")
    field = CharField(required=False, help_text="The input at fault.")
    problems = Problem(many=True, required=False)
    rules = integer_list(required=False, help_text="The rules that stand in the way.")


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ValidationError):
        faults = list(_faults(error.detail))
        sentences = (f"{field}: {message}" if field else message for field, message in faults[:10])
        error = InvalidError(" ".join(sentences), faults[0][0])
    if isinstance(error, RefusalError):
        parts = {
            name: part for name in ("field", "problems", "rules") if (part := getattr(error, name, None))
        }
        return Response(Error({"detail": str(error), **parts}).data, error.status, headers=error.headers)
    response = exception_handler(error, context)
    if response and isinstance(error, NotAuthenticated):
        response.data = {"detail": "Sign in, or send the header “Authorization: Bearer TOKEN”."}
    return response


def _faults(detail: object, *path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _faults(
                inner, *path, *([] if key == api_settings.NON_FIELD_ERRORS_KEY else [str(key)])
            )
    elif isinstance(detail, list):
        for inner in detail:
            yield from _faults(inner, *path)
    else:
        yield ".".join(path), str(detail)
