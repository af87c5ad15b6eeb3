"""The bench box's firmware, for MicroPython and CPython. Its modules are internal."""
