"""Runs the simulated box in real time, with its panel in the terminal."""

import os
import queue
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click
from rich.live import Live

from .bench import Bench
from .panel import Panel
from .rig import Rig
from .server import PortServer
from .wire import Wire

_TICK_S = 0.02
_FRAME_S = 0.1
_QUIT = "q"
# Arrows as POSIX terminals and Windows send them, and the keys that have no letter.
_NAMED_KEYS = {
    **{prefix + "A": "up" for prefix in ("\x1b[", "\x1bO")},
    **{prefix + "B": "down" for prefix in ("\x1b[", "\x1bO")},
    **{prefix + "C": "right" for prefix in ("\x1b[", "\x1bO")},
    **{prefix + "D": "left" for prefix in ("\x1b[", "\x1bO")},
    "\xe0H": "up",
    "\xe0P": "down",
    "\xe0M": "right",
    "\xe0K": "left",
    "\r": "enter",
    "\n": "enter",
    "\x7f": "backspace",
    "\x08": "backspace",
}


def run_simulator(port: int, ti: float, seed: int, speed: float) -> None:
    with Rig(Bench(int(time.time()), seed)) as rig, PortServer(rig.port, port) as server:
        panel = Panel(rig, Wire(ti, seed), server.url)
        if not sys.stdout.isatty():
            click.echo(f"The simulated box is on {server.url}")
        with _keyboard() as keys, Live(panel, auto_refresh=False) as live:
            drawn_s = before_s = time.monotonic()
            while True:
                time.sleep(_TICK_S / 10 if server.pump() else _TICK_S)
                now_s = time.monotonic()
                # Only a run is hurried, so that the box's clock keeps to the PC's.
                hurry = speed if "Position" in rig.bench.display.text else 1
                rig.wait(min(now_s - before_s, _FRAME_S) * hurry)
                before_s = now_s
                if not keys.empty():
                    key = keys.get()
                    if key == _QUIT:
                        return
                    panel.press(key)
                if now_s - drawn_s >= _FRAME_S:
                    live.refresh()
                    drawn_s = now_s


@contextmanager
def _keyboard() -> Iterator["queue.Queue[str]"]:
    keys: queue.Queue[str] = queue.Queue()
    with _unbuffered_terminal():
        threading.Thread(target=_read_keys, args=(keys,), daemon=True).start()
        yield keys


@contextmanager
def _unbuffered_terminal() -> Iterator[None]:
    if sys.platform != "win32" and sys.stdin.isatty():
        import termios
        import tty

        settings = termios.tcgetattr(sys.stdin)
        tty.setcbreak(sys.stdin)
        try:
            yield
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSADRAIN, settings)
    else:
        yield


def _read_keys(keys: "queue.Queue[str]") -> None:
    """At the end of input the box runs on, so that a script can start it and sync with it."""
    typed = ""
    while character := _read_character():
        typed += character
        if typed in _NAMED_KEYS or not any(name.startswith(typed) for name in _NAMED_KEYS):
            keys.put(_NAMED_KEYS.get(typed, character.lower()))
            typed = ""


def _read_character() -> str:
    if sys.platform == "win32":
        return click.getchar()
    # Not through sys.stdin, whose lock this thread would still hold when the program ends.
    return os.read(sys.stdin.fileno(), 1).decode("latin-1")
