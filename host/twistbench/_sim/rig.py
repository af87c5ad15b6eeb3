"""The firmware on the bench, in virtual time.

The firmware is a loop that never returns, so it gets a thread. That thread and its caller take
turns and never run at once, which keeps every run repeatable.
"""

import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from types import TracebackType
from typing import Self

from twistbench_box import box
from twistbench_box.boards import Board

from .._link.connection import Connection
from . import board
from .bench import Bench

# The slowest sampling that the firmware is meant for, a half cycle a call: quick to simulate.
FAST_RATE_HZ = 1200


class _PowerLost(BaseException):
    """Unwinds the firmware, whose every call to the board then raises it again."""


class Rig:
    def __init__(
        self,
        bench: Bench,
        rate_hz: int = FAST_RATE_HZ,
        block: int | None = None,
        firmware: Callable[[Board], None] = box.run,
    ) -> None:
        self.bench = bench
        self.flash = board.Flash(bench, self.spend)
        self.port = board.Port(bench)
        self._board = Board(
            board.Pins(bench, self.spend),
            board.Sampler(bench, self.spend, rate_hz, block or rate_hz // 120),
            board.Display(bench, self.spend),
            board.Clock(bench, self.spend),
            self.flash,
            self.port,
        )
        self._firmware = firmware
        self._thread: threading.Thread | None = None
        self._firmware_turn, self._caller_turn = threading.Semaphore(0), threading.Semaphore(0)
        self._until_s = 0.0
        self._powered = False
        self._injected: BaseException | float | None = None
        self._crash: BaseException | None = None

    def __enter__(self) -> Self:
        self.power_on()
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.cut_power()

    def power_on(self) -> None:
        self._powered = True
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def cut_power(self) -> None:
        self._halt()
        self.bench.lose_power()

    def reset(self) -> None:
        """Restart the controller alone, as a watchdog or a glitch would."""
        self._halt()
        self.bench.release_outputs()
        self.wait(0.2)
        self.power_on()

    def interrupt(self, error: BaseException) -> None:
        """Raise this in the firmware, wherever it is."""
        self._injected = error

    def hang(self, duration_s: float) -> None:
        self._injected = duration_s

    def wait(self, duration_s: float) -> None:
        """Let the firmware run. Raises if it breaks a safety rule or crashes."""
        self._until_s = self.bench.time.now_s + duration_s
        self._give_turn()
        self.bench.time.advance_to(self._until_s)
        self.bench.check()
        crash, self._crash = self._crash, None
        if isinstance(crash, Exception):
            raise crash

    def skip(self, duration_s: float) -> None:
        """Jump over a time in which the box would only wait."""
        self.bench.time.advance_to(self.bench.time.now_s + duration_s)
        self.wait(0.4)

    def connection(self) -> AbstractContextManager[Connection]:
        return nullcontext(Connection(Cable(self), "the simulated box"))

    def spend(self, duration_s: float) -> None:
        """Called on the firmware's thread: let time pass, and yield when the caller's wait ends."""
        time = self.bench.time
        if not self._powered:
            raise _PowerLost
        end_s = time.now_s + duration_s
        while end_s > self._until_s:
            time.advance_to(self._until_s)
            self._caller_turn.release()
            self._firmware_turn.acquire()
            if not self._powered:
                raise _PowerLost
            injected, self._injected = self._injected, None
            if isinstance(injected, BaseException):
                raise injected
            end_s += injected or 0
        if duration_s:
            time.advance_to(end_s)

    def _halt(self) -> None:
        self._powered = False
        self._give_turn()

    def _give_turn(self) -> None:
        if self._thread:
            self._firmware_turn.release()
            self._caller_turn.acquire()

    def _run(self) -> None:
        self._firmware_turn.acquire()
        try:
            self._firmware(self._board)
        except BaseException as error:
            self._crash = error
        self._thread = None
        self._caller_turn.release()


class Cable:
    """The host's end of the rig's serial port. Waiting for a reply lets the firmware run."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig

    def send(self, data: bytes) -> None:
        self._rig.port.to_box += data

    def receive(self, timeout_s: float) -> bytes:
        end_s = self._rig.bench.time.now_s + timeout_s
        while not self._rig.port.to_host and self._rig.bench.time.now_s < end_s:
            self._rig.wait(0.02)
        data = bytes(self._rig.port.to_host)
        self._rig.port.to_host.clear()
        return data
