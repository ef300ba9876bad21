"""What every part of the app runs on. It knows none of the app's tables.

- `environment`: the settings that an operator gives.
- `database`: additions to Django's ORM.
- `broker` and `scheduler`: Celery, set up to survive a Redis that fails.
- `redis_cache`: the counts of the rate limits.
- `outgoing`: HTTP calls to other sites.
- `refusals`: the errors with which a service says no.
"""
