"""The whole app as `community-kb serve` runs it: a real web server, broker, workers and scheduler."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar

import requests

from testbed.ports import reserved_port

T = TypeVar("T")

PASSWORD = "a test password"
SETTINGS = ("COMMUNITY_KB_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def eventually(condition: Callable[[], T | None], seconds: float = 60) -> T:
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.1)
    return value


class Api(requests.Session):
    """Takes paths under /api/v1/."""

    def __init__(self, url: str, token: str) -> None:
        super().__init__()
        self.url, self.trust_env = url, False
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method: str, path: str, **options: Any) -> requests.Response:  # type: ignore[override]
        return super().request(method, f"{self.url}/api/v1/{path}", **{"timeout": 60, **options})

    def await_merge(self, slug: str) -> None:
        eventually(lambda: self.get(f"kbs/{slug}/").json()["up_to_date"])


class Installation:
    """The `community-kb` command with one set of settings, and none from this process's environment."""

    port = 0

    def __init__(self, folder: Path, **environment: str) -> None:
        # Without cached bytecode, each of a site's processes would compile the whole app again.
        foreign = (*SETTINGS, "DJANGO_", "PYTHONDONTWRITEBYTECODE")
        own = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        defaults = {"COMMUNITY_KB_DATA": str(folder / "data"), "COMMUNITY_KB_MERGE_SECONDS": "0.5"}
        self.folder, self.environment = folder, own | defaults | environment

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def start(self, *arguments: object, **options: Any) -> "subprocess.Popen[str]":
        command = [sys.executable, "-P", "-m", "community_kb", *map(str, arguments)]
        return subprocess.Popen(command, env=self.environment, **options)

    def attempt(self, *arguments: object) -> tuple[int, str, str]:
        """A command's exit code, output and errors."""
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        try:
            output, errors = process.communicate(timeout=300)
        finally:
            process.kill()
        return process.returncode, output, errors

    def run(self, *arguments: object) -> str:
        code, output, errors = self.attempt(*arguments)
        assert code == 0, errors
        return output

    def enrol(self, *names: str) -> list[Api]:
        """Makes an account with `PASSWORD` for each name, and gives an API client for each."""
        script = f"""
from django.contrib.auth.hashers import make_password
from community_kb.accounts.models import User
from community_kb.accounts.services import create_token
password = make_password({PASSWORD!r})
for name in {names!r}:
    user = User.objects.create(username=name, email=name + "@example.org", password=password)
    print(create_token(user=user, name="tests")[1])
"""
        return [Api(self.url, token) for token in self.run("shell", "--no-imports", "-c", script).split()]


class Site(Installation):
    def __init__(self, folder: Path, *arguments: str, **environment: str) -> None:
        super().__init__(folder, **environment)
        self.arguments = arguments
        self.log = folder / "serve.log"
        self.port = reserved_port()

    def __enter__(self) -> Self:
        """With the port 0, `serve` chooses one. A second start uses the port of the first."""
        with self.log.open("w") as log:
            self.process = self.start("serve", f"--port={self.port}", *self.arguments, stdout=log, stderr=log)
        eventually(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, 120)
        assert self.process.poll() is None, self.output
        self.port = int(re.findall(r"running at http://127.0.0.1:(\d+)", self.output)[0])
        return self

    def __exit__(self, *error: object) -> None:
        self.process.send_signal(signal.SIGINT)
        self.process.wait(60)

    @property
    def output(self) -> str:
        return self.log.read_text()
