"""Starts the firmware that `twistbench flash` last verified. When this ends, mpremote works."""

import sys

import micropython

# One stray byte 0x03 on the port would otherwise end the program in the middle of a shot.
micropython.kbd_intr(-1)  # type: ignore[attr-defined]

with open("/firmware/current") as pointer:
    sys.path.insert(0, pointer.read())

from twistbench_box import _heap  # noqa: E402

# Modules that come as source are compiled here, and their litter would split up the heap.
_heap.keep_whole()

from twistbench_box.boards import pico  # noqa: E402
from twistbench_box.box import run  # noqa: E402

pico.start(run)
