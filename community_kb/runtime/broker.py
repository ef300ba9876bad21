"""The Celery application. The database knows all work that is due, so a lost message only delays it."""

import logging
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from celery import Celery, Task
from django.conf import settings
from kombu.exceptions import OperationalError
from redis import RedisError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")

app = Celery("community_kb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

QUEUES = ("default", "merges", "slow-merges", "mail", "webhooks", "counts")

logger = logging.getLogger(__name__)
_GIVE_UP_QUICKLY = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 2}


def new_connection() -> Any:
    """A fresh connection to the broker, which gives up within seconds. A pooled one may have gone silent."""
    return app.connection_for_write(transport_options=_GIVE_UP_QUICKLY)


@contextmanager
def logging_failure(task: str) -> Iterator[None]:
    """Logs a failure of the broker, and goes on after the block. The scheduler finds the work again."""
    try:
        yield
    except (OperationalError, RedisError) as error:
        logger.warning("The broker did not take %s, which will be started later: %s", task, error)


def send_each(task: "Task[Any, Any]", jobs: Collection[tuple[tuple[object, ...], str]]) -> None:
    """Sends the task once for each job. A job is the task's arguments and its queue.

    With no job, it does not connect.
    """
    with logging_failure(task.name), new_connection() as connection:
        for arguments, queue in jobs:
            producer = app.amqp.Producer(connection)
            task.apply_async(arguments, queue=queue, producer=producer, expires=settings.MESSAGE_SECONDS)


def send_soon(task: "Task[Any, Any]", *arguments: object, queue: str = "default") -> None:
    """Sends a task now, which saves the wait until the scheduler finds the work."""
    send_each(task, [(arguments, queue)])


def is_broker_up() -> bool:
    """Whether the broker takes a write.

    A ping would not tell: a Redis that is full, or has become a replica, still answers one.
    """
    try:
        with new_connection() as connection:
            connection.default_channel.client.set("community-kb:broker-probe", 1, ex=1)
    except (OperationalError, RedisError):
        return False
    return True
