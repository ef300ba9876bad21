"""The application that the web server runs."""

import os
from typing import Any

import django
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest


class _Request(WSGIRequest):
    """A request that is always read as UTF-8.

    Django would take any codec that a client names, and fail on one such as `hex`.
    """

    # It reads as None, which means the default, and ignores what is assigned to it.
    encoding = property(lambda self: None, lambda self, named: None)

    def __init__(self, environ: dict[str, Any]) -> None:
        try:
            super().__init__(environ)
        except (LookupError, ValueError):
            # A parameter of the content type names a codec that does not exist. Read it without them.
            media_type, _, _ = environ.get("CONTENT_TYPE", "").partition(";")
            super().__init__(environ | {"CONTENT_TYPE": media_type})


class _Handler(WSGIHandler):
    request_class = _Request


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")
django.setup(set_prefix=False)

application = _Handler()
