"""Celery beat, which gives its connection up at the first failure and never waits long for Redis."""

from typing import Any

from celery import beat

from community_kb.runtime.broker import app, logging_failure, new_connection


class Scheduler(beat.Scheduler):
    _broker: Any = None

    @property
    def producer(self) -> Any:
        """Celery's own would keep a connection to a Redis that has gone, or is no longer the master."""
        return None

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        connection, self._broker = self._broker or new_connection(), None
        with logging_failure(entry.task):
            app.send_task(
                entry.task, producer=app.amqp.Producer(connection), ignore_result=True, **entry.options
            )
            self._broker = connection
        if self._broker is None:
            connection.collect()
