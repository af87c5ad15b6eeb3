"""Runs first after every reset, also when mpremote skips main.py: high voltage off.

It imports nothing of the firmware, which may be missing. A test holds it to the pin map.
"""

from machine import Pin

GATE, CONTACTOR, HEARTBEAT = 3, 2, 4

for number in (GATE, CONTACTOR, HEARTBEAT):
    Pin(number, Pin.OUT, value=0)
