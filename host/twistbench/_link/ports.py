"""Finding a box's serial port and opening it."""

import errno
import time
from collections.abc import Iterator
from contextlib import contextmanager

import serial
from serial.tools import list_ports

from .._errors import InputError, StationError
from .connection import Connection

# USB vendor and product: MicroPython on a Pico, and Linux's serial gadget on a Pi.
_BOX_USB_IDS = {(0x2E8A, 0x0005), (0x0525, 0xA4A7)}
_BAUD = 115_200
_WRITE_TIMEOUT_S = 5
_OPEN_RETRIES = 12
_OPEN_PAUSE_S = 0.25


class _SerialStream:
    def __init__(self, port: serial.SerialBase) -> None:
        self._port = port

    def send(self, data: bytes) -> None:
        self._port.write(data)

    def receive(self, timeout_s: float) -> bytes:
        self._port.timeout = timeout_s
        first = self._port.read(1)
        self._port.timeout = 0
        return first + self._port.read(4096) if first else b""


def find_port() -> str:
    """By USB identity, since port names change from one plugging to the next."""
    found = [port for port in list_ports.comports() if (port.vid, port.pid) in _BOX_USB_IDS]
    if not found:
        raise StationError(
            "No box is plugged in over USB. Check the cable; a new Pico needs MicroPython first. "
            "Or name a port with --port, such as the socket://… that `twistbench sim` shows."
        )
    if len(found) > 1:
        listed = ", ".join(f"{port.device} (serial {port.serial_number})" for port in found)
        raise InputError(f"Several ports could be a box: {listed}. Choose one with --port.")
    return found[0].device


def _open(name: str, retries: int = _OPEN_RETRIES) -> serial.SerialBase:
    """A port that has just been plugged in may be held for a moment by a modem's prober."""
    try:
        return serial.serial_for_url(name, _BAUD, exclusive=True, write_timeout=_WRITE_TIMEOUT_S)
    except serial.SerialException as error:
        if not retries or error.errno not in (errno.EBUSY, errno.EAGAIN):
            raise
    time.sleep(_OPEN_PAUSE_S)
    return _open(name, retries - 1)


@contextmanager
def connect(port: str | None) -> Iterator[Connection]:
    name = port or find_port()
    try:
        opened = _open(name)
    except ValueError as error:
        raise InputError(f"--port {name} is not a port: {error}.") from None
    except (OSError, TypeError) as error:  # pyserial gives TypeError for a URL with no port.
        raise StationError(
            f"{name} cannot be opened ({error}). Check the name, and that no other program has it."
        ) from None
    try:
        with opened:
            yield Connection(_SerialStream(opened), name)
    except serial.SerialException as error:
        raise StationError(
            f"The link on {name} broke ({error}). Nothing is lost: plug it in and try again."
        ) from None
