"""PostgreSQL's statistics, without which its planner takes freshly filled tables for empty."""

from django.db import connection


def refresh_statistics(*, vacuum: bool = False) -> None:
    """PostgreSQL does this by itself, but only a minute or so after a large change.

    A transaction cannot `vacuum`. On SQLite nothing is done.
    """
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE" if vacuum else "ANALYZE")
