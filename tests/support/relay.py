"""A TCP relay on loopback, which can speak TLS, and whose open connections can go silent."""

import asyncio
import contextlib
import threading


class Relay:
    def __init__(self, target_port, tls=None):
        self._target, self._tls, self._generation = target_port, tls, 0
        self._loop, self._writers = asyncio.new_event_loop(), []

    def __enter__(self):
        start = asyncio.start_server(self._connect, "127.0.0.1", 0, ssl=self._tls)
        self._server = self._loop.run_until_complete(start)
        self.port = self._server.sockets[0].getsockname()[1]
        self._loop.set_exception_handler(lambda loop, context: None)  # A refused handshake is expected.
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *error):
        asyncio.run_coroutine_threadsafe(self._close(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def go_silent(self):
        """The open connections stay open and carry nothing more, as after a failover. New ones work."""
        self._generation += 1

    async def _close(self):
        self._server.close()
        for writer in self._writers:
            writer.transport.abort()
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()}, return_exceptions=True)

    async def _connect(self, reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._target)
        self._writers += [writer, far_writer]
        await asyncio.gather(self._carry(reader, far_writer), self._carry(far_reader, writer))

    async def _carry(self, reader, writer):
        generation = self._generation
        with contextlib.suppress(OSError):
            while data := await reader.read(65536):
                if generation == self._generation:
                    writer.write(data)
        if generation == self._generation:
            writer.close()
