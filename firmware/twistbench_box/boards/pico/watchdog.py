"""Restarts a Pico that has stopped looking at its inputs and its port."""

from machine import WDT, mem32

# The heartbeat takes the gate from a hung Pico long before this. The watchdog has only to open
# the contactors and bring the box back, and must outlast the slowest flash.
_TIMEOUT_MS = 8000
_CONTROL_CLEAR = 0x40058000 + 0x3000
_ENABLE = 1 << 30


class Watchdog:
    def __init__(self) -> None:
        self.feed = WDT(timeout=_TIMEOUT_MS).feed

    def stop(self) -> None:
        """MicroPython has no call for this, but the chip has a bit (data sheet, 4.7.6)."""
        mem32[_CONTROL_CLEAR] = _ENABLE
