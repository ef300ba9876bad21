"""PostgreSQL's statistics, without which its planner takes freshly filled tables for empty."""

from django.db import connection


def refresh_statistics(*, vacuum: bool = False) -> None:
    """Makes PostgreSQL analyze its tables, as it would by itself a minute or so after a large change.

    `vacuum` cannot be used inside a transaction. On SQLite nothing is done.
    """
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE" if vacuum else "ANALYZE")
