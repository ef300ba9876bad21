"""The whole app as `community-kb serve` runs it: a real web server, broker, workers and scheduler."""

import os
import re
import signal
import subprocess
import sys
import time

import requests

PASSWORD = "a test password"


def eventually(condition, seconds=60):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.1)
    return value


class Api(requests.Session):
    """Takes paths under /api/v1/."""

    def __init__(self, url, token):
        super().__init__()
        self.url, self.trust_env = url, False
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, path, **options):
        return super().request(method, f"{self.url}/api/v1/{path}", **{"timeout": 60, **options})

    def await_merge(self, slug):
        eventually(lambda: self.get(f"kbs/{slug}/").json()["up_to_date"])


class Site:
    def __init__(self, folder, *arguments, **environment):
        self.folder, self.arguments, self.port = folder, arguments, 0
        own = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        defaults = {"COMMUNITY_KB_DATA": str(folder / "data"), "COMMUNITY_KB_MERGE_SECONDS": "0.5"}
        self.environment = own | defaults | environment
        self.log = folder / "serve.log"

    def __enter__(self):
        """A second start uses the port of the first."""
        command = [sys.executable, "-m", "community_kb", "serve", f"--port={self.port}", *self.arguments]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, env=self.environment, stdout=log, stderr=subprocess.STDOUT
            )
        eventually(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, 120)
        assert self.process.poll() is None, self.output
        self.port = int(re.search(r"running at http://127.0.0.1:(\d+)", self.output)[1])
        return self

    def __exit__(self, *error):
        self.process.send_signal(signal.SIGINT)
        self.process.wait(60)

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def output(self):
        return self.log.read_text()

    def run(self, *arguments):
        """A `community-kb` command on the same data."""
        command = [sys.executable, "-m", "community_kb", *arguments]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def enrol(self, *names):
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
