"""gunicorn's settings."""

from importlib import import_module

threads = 8
preload_app = True
loglevel = "warning"
timeout = 120
graceful_timeout = 3
control_socket_disable = True
# A configuration's choices are in its address.
limit_request_line = 8190


def when_ready(server: object) -> None:
    """Imports every view before forking, so that no first request has to wait for that."""
    import_module("community_kb.urls")
