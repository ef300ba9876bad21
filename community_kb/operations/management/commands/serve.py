"""`community-kb serve`: a whole site on one machine, with each of its processes under a supervisor."""

import errno
import fcntl
import os
import signal
import socket
import threading
import time
from argparse import ArgumentParser
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from community_kb.operations import processes
from community_kb.operations.command_errors import in_one_line
from community_kb.operations.demo import install_demo
from community_kb.operations.supervisor import Supervisor
from community_kb.runtime.broker import is_broker_up
from community_kb.runtime.refusals import RefusalError

_HOST = "127.0.0.1"
_LOCK_WAIT_SECONDS = 2.0
_LISTEN_ATTEMPTS = 10


class Command(BaseCommand):
    help = "Runs the web app, a broker, workers and the scheduler on this machine, until Ctrl-C."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port (default: 8000)")
        parser.add_argument("--demo", action="store_true", help="add two knowledge bases and demo accounts")

    def handle(self, *args: Any, port: int, demo: bool, **options: Any) -> None:
        stop = _event_on_stop_signals()
        with (settings.DATA_FOLDER / "serve.lock").open("w") as lock:
            has_the_folder = _take_lock(lock)
            # If both are taken, as by a second `make run`, the port is the one to complain of.
            with _listen(port) as listener:
                if not has_the_folder:
                    raise CommandError(f"Another `serve` is using {settings.DATA_FOLDER}. Stop it first.")
                with Supervisor(lock.fileno()) as supervisor:
                    self._serve(supervisor, listener, stop, with_demo=demo)

    def _serve(
        self, supervisor: Supervisor, listener: socket.socket, stop: threading.Event, *, with_demo: bool
    ) -> None:
        _, port = listener.getsockname()
        os.environ.setdefault("COMMUNITY_KB_URL", f"http://{_HOST}:{port}")
        _start_broker(supervisor)
        sign_ins = _prepare_database(with_demo)
        _start_app(supervisor, listener)
        while not stop.is_set() and not _is_answering(port):
            supervisor.restart_dead()
        if not stop.is_set():
            self._announce(port, sign_ins)
        while not stop.wait(0.5):
            supervisor.restart_dead()

    def _announce(self, port: int, sign_ins: dict[str, str]) -> None:
        lines = ["", f"Community KB is running at http://{_HOST}:{port}/", ""]
        if sign_ins:
            lines.append("Demo sign-ins (user name, password):")
            lines += [f"  {name:<18} {password}" for name, password in sign_ins.items()]
            lines.append("")
        lines.append(f"Data is kept in {settings.DATA_FOLDER}. Press Ctrl-C to stop.")
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _event_on_stop_signals() -> threading.Event:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    return stop


def _take_lock(lock: IO[str]) -> bool:
    """Whether this process got the data folder's lock.

    It waits a moment, as the children of a `serve` that was just killed may still be on their way out.
    """
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    while time.monotonic() < deadline:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.05)
        else:
            return True
    return False


def _listen(port: int) -> socket.socket:
    """Opens the web server's socket. If the port is taken, it keeps trying for a second."""
    if not 0 <= port <= 65535:
        raise CommandError("A port is a number from 0 to 65535.")
    for _ in range(_LISTEN_ATTEMPTS):
        try:
            return socket.create_server((_HOST, port), backlog=512)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise CommandError(f"Port {port} cannot be used: {error.strerror}.") from None
            time.sleep(0.1)
    raise CommandError(f"Port {port} is already in use. Choose another with --port, or `make run PORT=…`.")


def _prepare_database(demo: bool) -> dict[str, str]:
    """Migrates the database. With `demo`, it adds the demo and gives its passwords by user name."""
    with in_one_line(settings.DATA_FOLDER), closing(connection):
        call_command("migrate", verbosity=0)
        try:
            return install_demo() if demo else {}
        except RefusalError as error:
            raise CommandError(f"The demo cannot be installed with these settings: {error}") from None


def _start_broker(supervisor: Supervisor) -> None:
    if settings.BROKER_SOCKET:
        _make_private(settings.BROKER_SOCKET.parent)
        supervisor.start("broker", processes.broker(settings.BROKER_SOCKET))
        while not is_broker_up():
            time.sleep(0.02)
            supervisor.restart_dead()


def _start_app(supervisor: Supervisor, listener: socket.socket) -> None:
    descriptor = listener.fileno()
    supervisor.start("web server", processes.run("web", f"--bind=fd://{descriptor}"), sockets=[descriptor])
    supervisor.start("worker", processes.run("worker", "default", "merges"))
    supervisor.start("worker for slow merges", processes.run("worker", "slow-merges", "--processes=1"))
    supervisor.start("scheduler", processes.run("scheduler"))


def _make_private(folder: Path) -> None:
    """Makes the folder of the broker's socket. Under /tmp, someone else may have made it first."""
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder != settings.DATA_FOLDER and folder.lstat().st_uid != os.getuid():
        raise CommandError(f"{folder} belongs to someone else. Choose another COMMUNITY_KB_DATA.")


def _is_answering(port: int) -> bool:
    web = HTTPConnection(_HOST, port, timeout=0.5)
    try:
        web.request("GET", "/healthz")
        web.getresponse().read()
    except OSError:
        return False
    finally:
        web.close()
    return True
