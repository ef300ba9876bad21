"""`community-kb run`: one process of the site, which is the web server, a worker or the scheduler."""

import os
import sys
import warnings
from argparse import ArgumentParser
from typing import Any

from celery.exceptions import SecurityWarning
from django.conf import settings
from django.core.management.base import BaseCommand

from analysis.counting import can_count
from community_kb.runtime.broker import QUEUES, app

_LOW_PRIORITY = 10


class Command(BaseCommand):
    help = "Runs one process of the app. `serve` starts them all, and a larger site starts each by itself."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parts = parser.add_subparsers(dest="part", required=True)
        web = parts.add_parser("web", help="the pages and the API, on gunicorn")
        web.add_argument("--bind", default="127.0.0.1:8000", help="default: %(default)s")
        web.add_argument("--processes", type=int, default=4, help="default: %(default)s")
        worker = parts.add_parser("worker", help="a Celery worker")
        worker.add_argument("queues", nargs="+", choices=QUEUES)
        worker.add_argument("--processes", type=int, default=2, help="default: %(default)s")
        parts.add_parser("scheduler", help="Celery beat")

    def handle(self, *args: Any, part: str, **options: Any) -> None:
        if part == "web":
            _run_web(options["bind"], options["processes"])
        elif part == "worker":
            _run_worker(options["queues"], options["processes"])
        else:
            app.start(["--quiet", "--skip-checks", "beat"])


def _run_web(bind: str, processes: int) -> None:
    from gunicorn.app.wsgiapp import run

    config = "--config=python:community_kb.operations.gunicorn"
    sys.argv = ["gunicorn", "community_kb.wsgi", config, f"--bind={bind}", f"--workers={processes}"]
    run()


def _run_worker(queues: list[str], processes: int) -> None:
    # Celery's warning about running as root is about pickled messages, and these are JSON.
    warnings.simplefilter("ignore", SecurityWarning)
    if queues == ["slow-merges"]:
        os.nice(_LOW_PRIORITY)  # On a shared machine, someone waiting for a page comes first.
    if "default" in queues:
        # So that a site needs no worker for these. None takes more than one process, which is added.
        side_queues = _side_queues()
        queues = list(dict.fromkeys([*queues, *side_queues]))
        processes += len(side_queues)
    options = [
        f"--queues={','.join(queues)}",
        f"--concurrency={processes}",
        f"--hostname={'+'.join(queues)}@%h",
        # Workers need not know of each other, as their leases are in the database.
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    app.start(["--quiet", "--skip-checks", "worker", *options])


def _side_queues() -> list[str]:
    """The queues of work that can hang for long, as far as this site has such work."""
    queues = ["mail"]
    if settings.WEBHOOK_HOSTS:
        queues.append("webhooks")
    if can_count():
        queues.append("counts")
    return queues
