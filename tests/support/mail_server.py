"""A real mail server on loopback."""

import email
import email.policy

from aiosmtpd.controller import Controller


class MailServer:
    """`refusals` has the answer for each recipient that it does not take. `options` are aiosmtpd's."""

    def __init__(self, port, refusals=None, **options):
        self.received, self.refusals = [], refusals or {}
        self._controller = Controller(
            self, hostname="127.0.0.1", port=port, server_hostname="localhost", **options
        )

    def __enter__(self):
        self._controller.start()
        return self

    def __exit__(self, *error):
        self._controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"
