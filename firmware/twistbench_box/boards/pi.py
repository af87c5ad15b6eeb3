"""The box on a Raspberry Pi, through Blinka and Adafruit's drivers.

python -m twistbench_box.boards.pi PORT FOLDER
"""

import os
import signal
import sys
import time
from array import array
from contextlib import suppress
from typing import Any

import adafruit_ssd1306
import serial
from adafruit_74hc595 import ShiftRegister74HC595
from adafruit_ds3231 import DS3231
from adafruit_mcp3xxx.mcp3208 import MCP3208

from .. import box
from . import CHANNELS, DISPLAY_PAGES, DISPLAY_WIDTH, INPUTS, OUTPUTS, SAMPLES_LOST, Board, wiring
from .calendar import from_calendar
from .folder import Folder

# The slowest rate with whole half cycles at 50 and 60 Hz that still resolves the crest factor.
RATE_HZ = 1200

_TURN_NS = 1_000_000_000 / RATE_HZ / CHANNELS
_ADC_CHANNELS = [wiring.PI_ADC_CHANNELS[name] for name in ("voltage", "current", "fine")]
# A conversion later than one sample's time is a gap: a breakdown could hide in it.
_LATEST_NS = CHANNELS * _TURN_NS
_DATA_FOLLOWS = b"\x40"
_BAUD = 115_200
_WRITE_TIMEOUT_S = 0.5


class Pins:
    def __init__(self, lines: dict[str, Any], pull_up: object) -> None:
        self._lines = lines
        for name in OUTPUTS:
            lines[name].switch_to_output(value=False)
        for name in INPUTS:
            lines[name].switch_to_input(pull=pull_up)
        self._chain = ShiftRegister74HC595(
            latch=lines["chain_latch"],
            clock=lines["chain_clock"],
            data=lines["chain_data"],
            number_of_shift_registers=wiring.CHAIN_BITS // 8,
        )

    def write(self, name: str, level: int) -> None:
        self._lines[name].value = bool(level)

    def read(self) -> int:
        return sum(self._lines[name].value << bit for bit, name in enumerate(INPUTS))

    def shift(self, word: int) -> None:
        self._chain.gpio = word.to_bytes(wiring.CHAIN_BITS // 8, "little")


class Sampler:
    """Paced by the processor's clock, one sample a call. Linux may stall it at any time."""

    rate_hz = RATE_HZ

    def __init__(self, spi: object, select: object) -> None:
        self._adc = MCP3208(spi, select, baudrate=wiring.PI_SPI_HZ)
        self._due_ns = 0.0

    def start(self) -> None:
        self._due_ns = time.monotonic_ns() + _TURN_NS

    def stop(self) -> None:
        pass

    def read(self, codes: "array[int]") -> int:
        for slot, channel in enumerate(_ADC_CHANNELS):
            # A sleep this short would overshoot.
            while time.monotonic_ns() < self._due_ns:
                pass
            codes[slot] = self._adc.read(channel)
            if time.monotonic_ns() - self._due_ns > _LATEST_NS:
                return SAMPLES_LOST
            self._due_ns += _TURN_NS
        return 1


class Display:
    def __init__(self, i2c: object) -> None:
        self._chip = adafruit_ssd1306.SSD1306_I2C(
            DISPLAY_WIDTH, 8 * DISPLAY_PAGES, i2c, addr=wiring.DISPLAY_ADDRESS
        )

    def write_page(self, page: int, columns: bytearray) -> None:
        # The driver's `show` sends all eight pages, which would outlast the heartbeat.
        window = (adafruit_ssd1306.SET_COL_ADDR, 0, DISPLAY_WIDTH - 1)
        # With a dead display the box still has to switch off and give up its records.
        with suppress(OSError):
            for command in (*window, adafruit_ssd1306.SET_PAGE_ADDR, page, page):
                self._chip.write_cmd(command)
            with self._chip.i2c_device as device:
                device.write(_DATA_FOLLOWS + columns)


class Clock:
    """The DS3231, never the system's time: a Pi with no network wakes up in the past."""

    def __init__(self, i2c: object) -> None:
        self._chip = DS3231(i2c)

    def utc(self) -> int | None:
        try:
            return None if self._chip.lost_power else from_calendar(*self._chip.datetime[:6])
        except OSError:
            return None

    def set_utc(self, utc: int) -> None:
        self._chip.datetime = time.gmtime(utc)

    def ticks_ms(self) -> int:
        return time.monotonic_ns() // 1_000_000 % (1 << 30)

    def sleep_ms(self, duration_ms: int) -> None:
        time.sleep(duration_ms / 1000)


class Port:
    """The box works with no PC, so a port that is missing or unplugged is only silent."""

    def __init__(self, name: str) -> None:
        self._port = serial.Serial(baudrate=_BAUD, timeout=0, write_timeout=_WRITE_TIMEOUT_S)
        self._port.port = name

    def read(self) -> bytes:
        try:
            if not self._port.is_open:
                self._port.open()
            return self._port.read(256)
        except OSError:
            self._port.close()
            return b""

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError:
            self._port.close()


def make_board(port: str, folder: str) -> Board:
    # Blinka looks for the hardware as these are imported.
    import board
    import busio
    import digitalio

    def pin(name: str) -> object:
        return getattr(board, f"D{wiring.PI_PINS[name]}")

    names = (*OUTPUTS, *INPUTS, "chain_data", "chain_clock", "chain_latch", "adc_select")
    lines = {name: digitalio.DigitalInOut(pin(name)) for name in names}
    pins = Pins(lines, digitalio.Pull.UP)
    spi = busio.SPI(pin("adc_clock"), MOSI=pin("adc_mosi"), MISO=pin("adc_miso"))
    i2c = busio.I2C(pin("scl"), pin("sda"))
    sampler = Sampler(spi, lines["adc_select"])
    return Board(pins, sampler, Display(i2c), Clock(i2c), Folder(folder), Port(port))


def main(arguments: list[str]) -> str | None:
    """Returns what is wrong, for the exit status."""
    if len(arguments) != 2:
        return "Usage: python -m twistbench_box.boards.pi PORT FOLDER"
    # A Pi's outputs can outlive the process, so systemd's stop has to unwind through `finally`.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        board = make_board(arguments[0], os.path.abspath(arguments[1]))
    except (OSError, ValueError, RuntimeError, ImportError, AttributeError) as error:
        return f"The box's hardware cannot be set up: {error}"
    with suppress(KeyboardInterrupt):
        box.run(board)
    return None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
