"""A shop's end of a webhook, on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook


class Receiver(ThreadingHTTPServer):
    """Gives the `statuses` one by one, and then 204. It answers only while `is_awake` is set."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url, self.statuses, self.calls = f"http://{self.host}/hook", [], []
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
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *arguments):
        pass
