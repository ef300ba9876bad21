"""A throwaway site, a client that times its requests, and the printing of results."""

import json
import math
import os
import platform
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from testbed.postgres import Postgres
from testbed.site import Api, Site

DATABASES = ("sqlite", "postgresql")
KB, API = "/kb/bench/", "/api/v1/kbs/bench/"
_CSRF = "a" * 32


@contextmanager
def running(database: str, *arguments: str, merge_seconds: float = 2) -> Iterator[Site]:
    """`community-kb serve`, with its default settings."""
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, {database}, load {os.getloadavg()[0]:.1f}")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="kb-bench-")))
        url = stack.enter_context(Postgres(durable=True)).url() if database == "postgresql" else ""
        site = Site(folder, *arguments, DATABASE_URL=url, COMMUNITY_KB_MERGE_SECONDS=str(merge_seconds))
        yield stack.enter_context(site)
        print(site.output.partition("Ctrl-C to stop.\n")[2][:3000], end="")


def inside(site: Site, function: str, *arguments: object, module: str = "seeding") -> Any:
    """Calls a function of that module in a process that has the site's database."""
    call = f"{module}.{function}(*{arguments!r})"
    script = f"import json; from benchmarks.app.support import {module}; print(json.dumps({call}))"
    return json.loads(site.run("shell", "--no-imports", "-c", script))


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    seconds: float


@dataclass(frozen=True)
class Client:
    """Uses its token under /api/, and its browser session elsewhere."""

    port: int
    name: str
    token: str
    session: str

    def send(
        self, method: str, path: str, data: Mapping[str, Any] | None = None, *, partial: bool = False
    ) -> Reply:
        if path.startswith("/api/"):
            headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
            body = json.dumps(data)
        else:
            headers = {"Cookie": f"sessionid={self.session}; csrftoken={_CSRF}", "X-CSRFToken": _CSRF}
            headers |= {
                "Content-Type": "application/x-www-form-urlencoded",
                "HX-Request": str(partial).lower(),
            }
            body = urlencode(data or {})
        started = time.perf_counter()
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method, path, None if data is None else body, headers)
            response = connection.getresponse()
            return Reply(response.status, response.read(), time.perf_counter() - started)

    def ask(
        self, method: str, path: str, data: Mapping[str, Any] | None = None, *, partial: bool = False
    ) -> Reply:
        """An error page is quick, and must never pass for a result."""
        reply = self.send(method, path, data, partial=partial)
        if reply.status >= (300 if method == "GET" else 400):
            raise SystemExit(f"{method} {path} answered {reply.status}: {reply.body[:500]!r}")
        return reply

    def read(self, path: str) -> Any:
        return json.loads(self.ask("GET", path).body)

    def await_merge(self) -> None:
        _patiently(lambda: self.read(API)["up_to_date"])

    def await_rest(self) -> None:
        """Until the reasons are worked out too."""
        self.await_merge()
        _patiently(lambda: not self.read(API + "desk/")["merging"]["is_running"])


def _patiently(condition: Callable[[], bool]) -> None:
    """Asks less and less often, so that the asking does not slow what is being measured."""
    started = time.monotonic()
    while not condition():
        if (waited := time.monotonic() - started) > 600:
            raise SystemExit("The merge did not end within ten minutes.")
        time.sleep(min(0.03 + waited / 4, 1))


def owner_of(site: Site, name: str, content: bytes) -> Client:
    """Uploads a file as the knowledge base `bench`."""
    owner = Client(site.port, **inside(site, "sign_in", "owner"))
    upload: dict[str, Any] = {
        "data": {"slug": "bench", "name": "Benchmark"},
        "files": {"file": (name, content)},
    }
    response = Api(site.url, owner.token).post("kbs/", timeout=600, **upload)
    if response.status_code != 201:
        raise SystemExit(f"{name}: {response.text[:500]}")
    return owner


def p95(seconds: Sequence[float]) -> float:
    return sorted(seconds)[math.ceil(0.95 * len(seconds)) - 1]


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def show_times(title: str, times: Mapping[str, Sequence[float]], target: float) -> None:
    print(
        f"\n{title}\n{'':<58}{'count':>6}{'median':>8}{'p95':>8}{'most':>8}  p95 under {target * 1000:.0f} ms"
    )
    for name, seconds in times.items():
        figures = (statistics.median(seconds), p95(seconds), max(seconds))
        shown = "".join(f"{figure * 1000:8.0f}" for figure in figures)
        print(f"{name[:57]:<58}{len(seconds):>6}{shown}  {verdict(p95(seconds) < target)}", flush=True)
