"""What the app adds to Django's ORM. It knows none of the app's tables.

- `connections`: reading several queries at one instant.
- `leases`: a worker's claim on a job, which runs out if the worker dies.
- `prepared`: queries that are built once.
- `queries`: bulk inserts, and long lists of keys.
- `search`: lookups that ignore letter case in every script.
- `storable`: refusing text that a database cannot hold.
"""
