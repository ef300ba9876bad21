import os

import django
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest


class _Request(WSGIRequest):
    """Always in UTF-8. Django would take any codec that a client names, and fail on such as `hex`."""

    encoding = property(lambda self: None, lambda self, named: None)  # type: ignore[assignment]


class _Handler(WSGIHandler):
    request_class = _Request


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")
django.setup(set_prefix=False)

application = _Handler()
