"""The link, on the USB serial port that the REPL would otherwise have."""

import select
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# A read goes byte by byte, and must not keep the box from its inputs for long.
_MOST_BYTES = 64


class Port:
    def __init__(self, on_read: "Callable[[], None]") -> None:
        self._on_read = on_read
        poller = select.poll()
        poller.register(sys.stdin, select.POLLIN)
        self._poll = poller.poll

    def read(self) -> bytes:
        self._on_read()
        data = b""
        while len(data) < _MOST_BYTES and self._poll(0):
            data += sys.stdin.buffer.read(1)
        return data

    def write(self, data: bytes) -> None:
        sys.stdout.buffer.write(data)
