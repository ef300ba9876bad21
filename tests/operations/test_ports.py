import errno
import socket

import pytest

from testbed.ports import reserved_port


def assert_is_taken(port):
    """Binding without SO_REUSEADDR fails exactly where the system would not hand the port out."""
    with socket.socket() as stranger, pytest.raises(OSError, match=str(errno.EADDRINUSE)):
        stranger.bind(("127.0.0.1", port))


def test_a_reserved_port_is_kept_before_and_between_the_runs_of_its_server():
    port = reserved_port()
    for _ in range(2):
        assert_is_taken(port)
        with socket.create_server(("127.0.0.1", port)) as server:
            assert server.getsockname()[1] == port
