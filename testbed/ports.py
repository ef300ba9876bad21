"""Ports for servers that must be told their port before they start."""

import atexit
import socket


def reserved_port() -> int:
    """A port that the system gives to nobody else for as long as this process lives.

    A socket stays bound to it and never listens. A server that sets SO_REUSEADDR, as PostgreSQL, Valkey,
    gunicorn and Python's own servers do, can listen there on loopback, and again after a crash.
    """
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    # On macOS, two sockets share a port only if one of them is bound to no address in particular.
    holder.bind(("", 0))
    atexit.register(holder.close)
    _, port = holder.getsockname()
    return int(port)
