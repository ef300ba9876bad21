"""The hourly tidying up."""

from django.core.management import call_command

from community_kb.operations.archive import empty_archive
from community_kb.runtime.broker import app


@app.task
def clear_sessions() -> None:
    call_command("clearsessions")


@app.task
def delete_expired_archives() -> None:
    empty_archive()
