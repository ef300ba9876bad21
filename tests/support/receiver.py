"""A shop's end of a webhook, on loopback."""

import contextlib
import select
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook


class Receiver(ThreadingHTTPServer):
    """Gives the `statuses` one by one, and then 204. It answers only while `is_awake` is set.

    It can also stand in for a proxy: it answers a plain call itself, and connects a tunnel to `behind`.
    """

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"{'https' if tls else 'http'}://{self.host}/hook"
        self.statuses = []
        self.answer_headers = {"Location": "/elsewhere"}
        self.calls = []
        self.behind = None
        self.is_awake = threading.Event()
        self.is_awake.set()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.is_awake.set()
        self.shutdown()
        self.server_close()

    def events(self, secret):
        """As the reference library reads them. It raises on a wrong signature."""
        return [Webhook(secret).verify(body, headers) for _, headers, body in self.calls]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.calls.append((self.path, dict(self.headers), body))
        self.server.is_awake.wait()
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 204)
        for name, value in self.server.answer_headers.items():
            self.send_header(name, value)
        self.end_headers()

    do_GET = do_POST

    def do_CONNECT(self):
        self.server.calls.append((self.path, dict(self.headers), b""))
        with socket.create_connection(self.server.behind.server_address) as far:
            self.send_response(200)
            self.end_headers()
            other_end = {self.connection: far, far: self.connection}
            with contextlib.suppress(OSError):
                while True:
                    [ready, *_], _, _ = select.select(list(other_end), [], [])
                    data = ready.recv(65536)
                    if not data:
                        break
                    other_end[ready].sendall(data)

    def log_message(self, *arguments):
        pass
