import os
from typing import Any

import django
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.http import HttpRequest, HttpResponseBase

from community_kb.turns import Turns


class _Request(WSGIRequest):
    """Always in UTF-8. Django would take any codec that a client names, and fail on such as `hex`."""

    encoding = property(lambda self: None, lambda self, named: None)

    def __init__(self, environ: dict[str, Any]) -> None:
        try:
            super().__init__(environ)
        except (LookupError, ValueError):
            # One of the content type's parameters is spelled in a codec of its own, which is none.
            super().__init__(environ | {"CONTENT_TYPE": environ.get("CONTENT_TYPE", "").partition(";")[0]})


class _Handler(WSGIHandler):
    request_class = _Request
    _turns = Turns(seconds=0.25)

    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        with self._turns.taken():
            return super().get_response(request)


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")
django.setup(set_prefix=False)

application = _Handler()
