"""The Pi's board through Adafruit's real drivers, over mocked GPIO, SPI and I2C."""

import importlib
import math
import os
import sys
import time
from types import SimpleNamespace
from unittest import mock

import numpy as np

from hil_tests.rigs import i2c_chips
from twistbench._sim.rig import Rig
from twistbench_box import box
from twistbench_box.boards import CHANNELS, INPUTS, OUTPUTS, wiring

_NAMES = {number: name for name, number in wiring.PI_PINS.items()}
_CHANNELS = {wiring.PI_ADC_CHANNELS[n]: k for k, n in enumerate(("voltage", "current", "fine"))}
_CLOCK_READ_S = 60e-6
_CONVERSION_S = 70e-6
_I2C_BYTE_S = 9 / 400_000
_STALL_S = 0.004
_TABLE_STEP_S = 20e-6
_TABLE_STEPS = 1000


def import_pi():
    """The drivers import Blinka, which has to be told not to look for a board."""
    generic = {"BLINKA_FORCEBOARD": "GENERIC_LINUX_PC", "BLINKA_FORCECHIP": "GENERIC_X86"}
    with mock.patch.dict(os.environ, generic):
        return importlib.import_module("twistbench_box.boards.pi")


class Line:
    def __init__(self, rig, number):
        self._rig, self._name, self._level = rig, _NAMES[number], False

    def switch_to_output(self, value=False):
        self.value = value

    def switch_to_input(self, pull):
        assert pull == "up", "a broken wire has to read high"

    @property
    def value(self):
        self._rig.spend(0)
        bench = self._rig.bench
        levels = bench.read_pins() if self._name == INPUTS[0] else bench.input_levels()
        return bool(levels >> INPUTS.index(self._name) & 1)

    @value.setter
    def value(self, level):
        rig = self._rig
        rig.spend(0)
        rising, self._level = level and not self._level, level
        rig.levels[self._name] = level
        if self._name in OUTPUTS:
            rig.bench.write_pin(self._name, int(level))
        elif rising and self._name == "chain_clock":
            rig.shifted = (rig.shifted << 1 | rig.levels["chain_data"]) % (1 << wiring.CHAIN_BITS)
        elif rising and self._name == "chain_latch":
            rig.bench.latch_chain(rig.shifted)


class Bus:
    def try_lock(self):
        return True

    def unlock(self):
        pass


class Spi(Bus):
    """An MCP3208 on the bus."""

    def __init__(self, rig):
        self._rig = rig
        self._wave, self._table_s, self._table = None, -math.inf, []

    def configure(self, baudrate, polarity, phase):
        assert (polarity, phase) == (0, 0)
        self._transfer_s = _CONVERSION_S + 24 / baudrate

    def write_readinto(self, command, reply):
        bench = self._rig.bench
        assert command[0] & 0b110 == 0b110, "a start bit, and single-ended"
        assert not self._rig.levels["adc_select"]
        code = self._convert(_CHANNELS[(command[0] & 1) << 2 | command[1] >> 6])
        reply[:] = 0xFF, 0xE0 | code >> 8, code & 0xFF
        stalls, bench.drops_samples = bench.drops_samples, False
        self._rig.spend(self._transfer_s + stalls * _STALL_S)

    def _convert(self, channel):
        bench = self._rig.bench
        wave, now_s = bench.circuit.waves[-1], bench.time.now_s
        if wave is not self._wave or now_s - self._table_s >= (_TABLE_STEPS - 1) * _TABLE_STEP_S:
            times_s = now_s + np.arange(_TABLE_STEPS)[:, None] * np.full(CHANNELS, _TABLE_STEP_S)
            self._wave, self._table_s = wave, now_s
            self._table = bench.converter.convert(wave, times_s)
        return int(self._table[round((now_s - self._table_s) / _TABLE_STEP_S), channel])


class I2c(Bus):
    def __init__(self, rig):
        self._rig = rig

    def writeto(self, address, data, start=0, end=None):
        data = bytes(data[start:end])
        self._rig.spend((1 + len(data)) * _I2C_BYTE_S)
        self._rig.chips[address].write(data)

    def writeto_then_readfrom(self, address, out, into, *, out_start, out_end, in_start, in_end):
        self.writeto(address, out, out_start, out_end)
        into[in_start:in_end] = self._rig.chips[address].read(in_end - in_start)


class BlinkaRig(Rig):
    def __init__(self, bench, folder):
        super().__init__(bench, firmware=self._serve)
        self._folder = folder
        self.levels, self.shifted = {}, 0
        self.chips = i2c_chips.chips(bench)

    def cut_power(self):
        super().cut_power()
        self.shifted = 0
        self.chips[wiring.DISPLAY_ADDRESS].power_up()

    def _serve(self, simulated):
        pins = {f"D{number}": number for number in _NAMES}
        hardware = {
            "board": SimpleNamespace(**pins),
            "busio": SimpleNamespace(SPI=lambda *_, **__: Spi(self), I2C=lambda *_: I2c(self)),
            "digitalio": SimpleNamespace(
                DigitalInOut=lambda number: Line(self, number), Pull=SimpleNamespace(UP="up")
            ),
        }
        pi = import_pi()
        clock = SimpleNamespace(monotonic_ns=self._read_clock, sleep=self.spend, gmtime=time.gmtime)
        with mock.patch.object(pi, "time", clock):
            with mock.patch.dict(sys.modules, hardware):
                board = pi.make_board("unused", str(self._folder))
            board.port = simulated.port
            self._watch_writes(board.flash)
            box.run(board)

    def _read_clock(self):
        self.spend(_CLOCK_READ_S)
        return int(self.bench.time.now_s * 1e9)

    def _watch_writes(self, flash):
        write = flash._write

        def watched(*arguments):
            self.spend(0)
            self.bench.require_dead("flash was written")
            write(*arguments)
            self.spend(0.06)

        flash._write = watched
