"""The simulated box's serial port, as a TCP port on this machine alone."""

import socket
from types import TracebackType
from typing import Self

from .._errors import StationError
from .board import Port

_LOOPBACK = "127.0.0.1"


class PortServer:
    """Serves one host at a time, like a serial port. `pump` never waits."""

    def __init__(self, port: Port, number: int) -> None:
        self._port = port
        self._host: socket.socket | None = None
        try:
            self._listener = socket.create_server((_LOOPBACK, number))
        except OSError as error:
            message = (
                f"Port {number} cannot be used ({error.strerror}). Choose another with --port."
            )
            raise StationError(message) from None
        self._listener.setblocking(False)
        self.url = f"socket://{_LOOPBACK}:{self._listener.getsockname()[1]}"

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._hang_up()
        self._listener.close()

    def pump(self) -> bool:
        """Move bytes both ways, and say whether a host is connected."""
        try:
            if self._host is None:
                self._host, _ = self._listener.accept()
                self._host.setblocking(False)
                self._port.to_host.clear()
            if self._port.to_host:
                del self._port.to_host[: self._host.send(self._port.to_host)]
            if data := self._host.recv(4096):
                self._port.to_box += data
            else:
                self._hang_up()
        except BlockingIOError:
            pass
        except OSError:
            self._hang_up()
        return self._host is not None

    def _hang_up(self) -> None:
        if self._host:
            self._host.close()
        self._host = None
