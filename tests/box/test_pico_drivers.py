"""The Pico's drivers against the chips' models and a folder. The rest needs the emulated Pico."""

import importlib
import runpy
import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from types import ModuleType, SimpleNamespace

import pytest

from hil_tests.rigs.i2c_chips import chips
from twistbench._sim.bench import Bench
from twistbench_box import boards, font
from twistbench_box.boards import wiring
from twistbench_box.boards.folder import Folder

NOW_UTC = 1_750_000_000
PACKAGE = "twistbench_box.boards.pico"


class Bus:
    def __init__(self, bench):
        self.devices = chips(bench)

    def writeto(self, address, data):
        if address not in self.devices:
            raise OSError("no acknowledge")
        self.devices[address].write(bytes(data))
        return len(data)

    def writeto_mem(self, address, register, data):
        self.writeto(address, bytes([register]) + data)

    def readfrom_mem(self, address, register, count):
        self.writeto(address, bytes([register]))
        return self.devices[address].read(count)


@pytest.fixture
def driver(monkeypatch):
    """Imports one module of the package, whose `__init__` needs a Pico."""
    package = ModuleType(PACKAGE)
    package.__path__ = [str(Path(boards.__file__).parent / "pico")]
    monkeypatch.setitem(sys.modules, PACKAGE, package)
    for name in ("ticks_ms", "sleep_ms"):
        monkeypatch.setattr(time, name, None, raising=False)
    return lambda name: importlib.import_module(f"{PACKAGE}.{name}")


@pytest.fixture
def bench():
    return Bench(NOW_UTC)


@pytest.fixture
def bus(bench):
    return Bus(bench)


@pytest.fixture
def clock(driver, bus):
    return driver("clock").Clock(bus)


@pytest.fixture
def display(driver, bus):
    return driver("display").Display(bus)


def test_boot_drives_every_pin_low_that_can_switch_the_voltage_on(monkeypatch):
    levels = {}

    def pin(number, mode, value):
        levels[number] = mode, value

    pin.OUT = "out"
    monkeypatch.setitem(sys.modules, "machine", SimpleNamespace(Pin=pin))

    runpy.run_path(Path(boards.__file__).parents[2] / "boot.py")

    names = ("gate", "contactor", "heartbeat")
    assert levels == {wiring.PICO_PINS[name]: ("out", 0) for name in names}


def test_the_analogue_inputs_are_in_the_order_of_the_round_robin():
    assert [wiring.PICO_PINS[name] for name in ("voltage", "current", "fine")] == [26, 27, 28]


@pytest.mark.parametrize(
    "moment", ["2020-01-01 00:00:00", "2028-02-29 23:59:59", "2099-12-31 19:30:09"]
)
def test_the_clock_keeps_the_time_that_it_was_set_to(clock, bench, moment):
    utc = int(datetime.fromisoformat(moment).replace(tzinfo=UTC).timestamp())

    clock.set_utc(utc)
    bench.time.advance_to(61)

    assert clock.utc() == bench.read_clock() == utc + 61


def test_a_clock_that_has_stopped_gives_no_time_until_it_is_set(clock, bench):
    bench.clock_offset_s = None
    assert clock.utc() is None

    bench.set_clock(NOW_UTC)  # It runs again, and only its flag tells.
    assert clock.utc() is None

    clock.set_utc(NOW_UTC + 5)
    assert clock.utc() == NOW_UTC + 5


def test_a_missing_clock_gives_no_time(clock, bus):
    del bus.devices[wiring.CLOCK_ADDRESS]

    assert clock.utc() is None


@pytest.mark.parametrize(
    ("register", "value"), [(0, 0x60), (1, 0x7F), (2, 0x52), (4, 0), (4, 0x31), (5, 0), (6, 0xFF)]
)
def test_an_impossible_date_is_no_time(clock, bus, register, value):
    registers = bytearray(bus.readfrom_mem(wiring.CLOCK_ADDRESS, 0, 16))
    registers[register] = value
    bus.readfrom_mem = lambda *_: registers

    assert clock.utc() is None


def test_each_page_lands_on_its_own_line(display, bench):
    for page in (7, 0, 3):
        display.write_page(page, font.render(f"Line {page}"))

    assert bench.display.lines == ["Line 0", "", "", "Line 3", "", "", "", "Line 7"]


def test_a_display_that_comes_back_is_set_up_and_redrawn(display, bench, bus):
    display.write_page(0, font.render("Before"))
    chip = bus.devices.pop(wiring.DISPLAY_ADDRESS)
    chip.power_up()
    bench.display.clear()
    display.write_page(1, font.render("Meanwhile"))

    bus.devices[wiring.DISPLAY_ADDRESS] = chip
    display.write_page(2, font.render("After"))

    assert bench.display.text == "Before Meanwhile After"


def test_lines_end_only_at_a_newline_however_the_file_is_read_in_pieces(tmp_path):
    lines = [b"x" * 511 + b"\r\n", b"\n", b"a\rb\n", b"y" * 2000 + b"\n", b"torn\r"]
    (tmp_path / "file").write_bytes(b"".join(lines))

    assert list(Folder(str(tmp_path)).lines("file")) == lines
