"""gunicorn's settings."""

import gc
import sys
from importlib import import_module

# More processes serve better than more threads. These few keep a slow request from blocking its process.
threads = 4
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
    # What is loaded by now stays for good, so the garbage collector need not look at it again.
    gc.freeze()
    # A thread gives up the GIL at each query. It must not wait long to get it back while it holds a lock.
    sys.setswitchinterval(0.001)
