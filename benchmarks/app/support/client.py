"""An HTTP client that times its requests to the pages and the API of a benchmark's site."""

import json
import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

#: The knowledge base that a benchmark makes, and the paths of its pages and of its API.
SLUG = "bench"
KB = f"/kb/{SLUG}/"
API = f"/api/v1/kbs/{SLUG}/"

#: Django accepts any token of this length, as long as the cookie and the header agree.
_CSRF_TOKEN = "a" * 32
_MOST_MERGE_SECONDS = 600


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    seconds: float

    def json(self) -> Any:
        return json.loads(self.body)


@dataclass(frozen=True)
class Client:
    """One person's client. It uses their token under /api/, and their browser session elsewhere."""

    port: int
    name: str
    token: str
    session: str

    def send(
        self, method: str, path: str, data: Mapping[str, Any] | None = None, *, partial: bool = False
    ) -> Reply:
        """Makes a request, whatever its status. With `partial`, it asks for part of a page, as htmx does."""
        if path.startswith("/api/"):
            headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
            body = None if data is None else json.dumps(data)
        else:
            headers = {
                "Cookie": f"sessionid={self.session}; csrftoken={_CSRF_TOKEN}",
                "X-CSRFToken": _CSRF_TOKEN,
                "Content-Type": "application/x-www-form-urlencoded",
                "HX-Request": "true" if partial else "false",
            }
            body = None if data is None else urlencode(data)

        started = time.perf_counter()
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            content = response.read()
            return Reply(response.status, content, time.perf_counter() - started)

    def ask(
        self, method: str, path: str, data: Mapping[str, Any] | None = None, *, partial: bool = False
    ) -> Reply:
        """Makes a request that must succeed, and ends the benchmark if it does not.

        An error page is quick, and must never pass for a result. Nor must a redirect in place of a page.
        """
        reply = self.send(method, path, data, partial=partial)
        is_error = reply.status >= HTTPStatus.BAD_REQUEST
        is_diverted = method == "GET" and reply.status >= HTTPStatus.MULTIPLE_CHOICES
        if is_error or is_diverted:
            raise SystemExit(f"{method} {path} answered {reply.status}: {reply.body[:500]!r}")
        return reply

    def read(self, path: str) -> Any:
        """The JSON that a path of the API gives."""
        return self.ask("GET", path).json()

    def latest_merge(self) -> Any:
        return self.read(API + "merges/latest/")

    def await_merge(self) -> None:
        """Waits until every change so far is merged."""
        _wait_until(lambda: self.read(API)["up_to_date"])

    def await_reasons(self) -> None:
        """Waits until every change so far is merged, and the worker has also worked out the reasons."""
        self.await_merge()
        _wait_until(lambda: not self.read(API + "desk/")["merging"]["is_running"])


def _wait_until(condition: Callable[[], bool]) -> None:
    """Asks less and less often, so that the asking does not slow what is being measured."""
    started = time.monotonic()
    while not condition():
        waited = time.monotonic() - started
        if waited > _MOST_MERGE_SECONDS:
            raise SystemExit("The merge did not end within ten minutes.")
        time.sleep(min(0.03 + waited / 4, 1))
