"""Installs the firmware on a Pico. Its files are read as data, never imported."""
