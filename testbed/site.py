"""Runs the `community-kb` command in other processes, with settings and data of their own.

An `Installation` runs single commands. A `Site` is the whole app as `community-kb serve` runs it: a real web
server, broker, workers and scheduler.
"""

import json
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

import requests

from testbed.ports import reserved_port

T = TypeVar("T")

PASSWORD = "a test password"
#: The environment variables that configure the app all start with one of these.
SETTINGS = ("COMMUNITY_KB_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def eventually(condition: Callable[[], T | None], seconds: float = 60) -> T:
    """Calls `condition` until it gives a true value, and returns that. It fails after so many seconds."""
    deadline = time.monotonic() + seconds
    while True:
        value = condition()
        if value:
            return value
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.1)


class Api(requests.Session):
    """A client of one site's API, with one person's token. It takes paths relative to /api/v1/."""

    def __init__(self, url: str, token: str) -> None:
        super().__init__()
        self.url = url
        # A proxy that the environment names must not get requests to loopback.
        self.trust_env = False
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method: str, path: str, **options: Any) -> requests.Response:  # type: ignore[override]
        options.setdefault("timeout", 60)
        return super().request(method, f"{self.url}/api/v1/{path}", **options)

    def await_merge(self, slug: str) -> None:
        eventually(lambda: self.get(f"kbs/{slug}/").json()["up_to_date"])


class CommandResult(NamedTuple):
    exit_code: int
    output: str
    errors: str


class Installation:
    """The `community-kb` command with one set of settings, and none from this process's environment."""

    #: The web server's port, which a subclass that starts one sets.
    port = 0

    def __init__(self, folder: Path, **environment: str) -> None:
        # Without cached bytecode, each of a site's processes would compile the whole app again.
        not_inherited = (*SETTINGS, "DJANGO_", "PYTHONDONTWRITEBYTECODE")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(not_inherited)}
        defaults = {"COMMUNITY_KB_DATA": str(folder / "data"), "COMMUNITY_KB_MERGE_SECONDS": "0.5"}
        self.folder = folder
        self.environment = inherited | defaults | environment

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def start(self, *arguments: object, **options: Any) -> "subprocess.Popen[str]":
        """Starts a command, and does not wait for it. The options are those of `subprocess.Popen`."""
        command = [sys.executable, "-P", "-m", "community_kb"]
        command += [str(argument) for argument in arguments]
        return subprocess.Popen(command, env=self.environment, **options)

    def attempt(self, *arguments: object) -> CommandResult:
        """Runs a command that may fail."""
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        try:
            output, errors = process.communicate(timeout=300)
        finally:
            process.kill()
        return CommandResult(process.returncode, output, errors)

    def run(self, *arguments: object) -> str:
        """Runs a command that must succeed, and gives its output."""
        result = self.attempt(*arguments)
        assert result.exit_code == 0, result.errors
        return result.output

    def call(self, dotted_name: str, /, **arguments: object) -> Any:
        """Calls a function in a new process, which has Django set up with this installation's database.

        The arguments travel as their `repr` and the result as JSON, so both must be plain data.
        """
        script = f"""
import json
from django.utils.module_loading import import_string
function = import_string({dotted_name!r})
print(json.dumps(function(**{arguments!r})))
"""
        return json.loads(self.run("shell", "--no-imports", "-c", script))

    def enrol(self, *names: str) -> list[Api]:
        """Makes an account with `PASSWORD` for each name, and gives an API client for each."""
        script = f"""
from django.contrib.auth.hashers import make_password
from community_kb.accounts.models import User
from community_kb.accounts.services import create_token
password = make_password({PASSWORD!r})
for name in {names!r}:
    user = User.objects.create(username=name, email=name + "@example.org", password=password)
    _, secret = create_token(user=user, name="tests")
    print(secret)
"""
        tokens = self.run("shell", "--no-imports", "-c", script).split()
        return [Api(self.url, token) for token in tokens]


class Site(Installation):
    """`community-kb serve` with these arguments, running for the length of a `with` block."""

    def __init__(self, folder: Path, *arguments: str, **environment: str) -> None:
        super().__init__(folder, **environment)
        self.arguments = arguments
        self.log = folder / "serve.log"
        self.port = reserved_port()

    def __enter__(self) -> Self:
        """Starts the site, and waits until it is ready.

        If `port` was set to 0, `serve` chooses one. A second start uses the port of the first.
        """
        with self.log.open("w") as log:
            self.process = self.start("serve", f"--port={self.port}", *self.arguments, stdout=log, stderr=log)
        try:
            eventually(lambda: self._is_ready() or self._has_ended(), seconds=120)
        except BaseException:
            # `__exit__` is not called when `__enter__` fails, so nothing else would stop the server.
            self.process.terminate()
            self.process.wait(timeout=60)
            raise
        assert not self._has_ended(), self.output
        ports = re.findall(r"running at http://127.0.0.1:(\d+)", self.output)
        self.port = int(ports[0])
        return self

    def __exit__(self, *error: object) -> None:
        self.process.send_signal(signal.SIGINT)
        self.process.wait(timeout=60)

    @property
    def output(self) -> str:
        """All that the site has printed since it was last started."""
        return self.log.read_text()

    def _is_ready(self) -> bool:
        # The greeting of `serve` ends by saying how to stop it.
        return "Ctrl-C" in self.output

    def _has_ended(self) -> bool:
        return self.process.poll() is not None
