"""Reads a request's JSON, and answers in JSON whatever the client says that it accepts."""

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.conf import settings
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request


class JsonParser(BaseParser):
    """Reads JSON. Unlike DRF's parser, it keeps to Django's limit on size, and survives deep nesting."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        most_bytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(most_bytes + 1)
        if len(body) > most_bytes:
            raise ParseError(f"The body is larger than {most_bytes:,} bytes. Send it as a file.")
        try:
            return json.loads(body)
        except json.JSONDecodeError as error:
            place = f"Line {error.lineno}, column {error.colno}"
            raise ParseError(f"The body is not JSON. {place}: {error.msg}.") from None
        except UnicodeDecodeError as error:
            raise ParseError(f"The body is not UTF-8, at byte {error.start + 1}.") from None
        except ValueError:
            raise ParseError("The body holds a number that is too long.") from None
        except RecursionError:
            raise ParseError("The body is nested too deep.") from None


class AlwaysJson(DefaultContentNegotiation):
    """Picks the only renderer, JSON, whatever the request asks for.

    DRF would take a download's `?format=uvl` or `Accept` header for a renderer that it lacks, and refuse.
    """

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
