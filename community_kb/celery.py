"""The Celery application. The database knows all work that is due, so a lost message only delays it."""

import logging
import os
from typing import Any

from celery import Celery, Task
from kombu.exceptions import OperationalError
from redis import RedisError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")

app = Celery("community_kb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

QUEUES = ("default", "merges", "slow-merges")

logger = logging.getLogger(__name__)
_AT_ONCE = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 2}


def send_soon(task: "Task[Any, Any]", *arguments: object, queue: str = "default") -> None:
    """Saves the wait for the scheduler. If the broker is down, the scheduler catches up later."""
    try:
        with app.connection_for_write(transport_options=_AT_ONCE) as connection:
            task.apply_async(arguments, queue=queue, producer=app.amqp.Producer(connection), retry=False)
    except (OperationalError, RedisError) as error:
        logger.warning("The broker did not take %s, which will be started later: %s", task.name, error)


def is_broker_up() -> bool:
    try:
        with app.connection_for_write(transport_options=_AT_ONCE) as connection:
            connection.ensure_connection(max_retries=0)
    except (OperationalError, RedisError):
        return False
    return True
