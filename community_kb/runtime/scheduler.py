"""Celery beat, which gives its connection up at the first failure and never waits long for Redis."""

from typing import Any

from celery import beat

from community_kb.runtime.broker import app, logging_failure, new_connection


class Scheduler(beat.Scheduler):
    #: Kept from one task to the next, for as long as sending works.
    _working_connection: Any = None

    @property
    def producer(self) -> Any:
        """Turns off Celery's producer, which would stay with a Redis that has gone or become a replica."""
        return None

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        """Sends one task of the schedule. After a failure, the next one gets a new connection."""
        connection = self._working_connection or new_connection()
        self._working_connection = None
        with logging_failure(entry.task):
            producer = app.amqp.Producer(connection)
            app.send_task(entry.task, producer=producer, ignore_result=True, **entry.options)
            self._working_connection = connection
        if self._working_connection is None:
            connection.collect()
