"""A main.py to compare with: the same trips on position 1, from a plain `read_u16` loop."""

from time import sleep_ms, ticks_diff, ticks_us

from machine import ADC, Pin

from twistbench_box._hv.meter import TRIP_MICROAMPS, TRIP_PEAK_MICROAMPS
from twistbench_box.boards import wiring
from twistbench_box.boards.pico.pins import Pins

VOLTAGE, CURRENT = (ADC(Pin(wiring.PICO_PINS[name])) for name in ("voltage", "current"))
HEARTBEAT = Pin(wiring.PICO_PINS["heartbeat"])
RMS_LIMIT = int((TRIP_MICROAMPS / wiring.MICROAMPS_PER_CODE) ** 2)
PEAK_LIMIT = int((TRIP_PEAK_MICROAMPS / wiring.MICROAMPS_PER_CODE) ** 2)


def await_trip(half_cycle_us, zero):
    """Judges each sample by its size, and each half cycle by its rms. Returns samples a second."""
    read_voltage, read_current = VOLTAGE.read_u16, CURRENT.read_u16
    rate_hz = 0
    while True:
        HEARTBEAT.toggle()
        began, count, voltages, currents = ticks_us(), 0, 0, 0
        while ticks_diff(ticks_us(), began) < half_cycle_us:
            voltage = (read_voltage() >> 4) - zero
            current = (read_current() >> 4) - zero
            if current * current > PEAK_LIMIT:
                return rate_hz
            voltages += voltage * voltage
            currents += current * current
            count += 1
        rate_hz = count * 1000 // (half_cycle_us // 100) * 10
        if currents > RMS_LIMIT * count:
            return rate_hz


def main(mains_hz):
    pins = Pins(lambda: None)
    zero = sum(CURRENT.read_u16() >> 4 for _ in range(256)) // 256
    pins.shift(1 << wiring.FIRST_POSITION_BIT)
    pins.write("low_range", 1)
    pins.read()
    pins.write("contactor", 1)
    sleep_ms(100)
    while True:
        pins.write("gate", 1)
        rate_hz = await_trip(500_000 // mains_hz, zero)
        pins.write("gate", 0)
        sleep_ms(200)  # A short leaves a tail of voltage.
        print(rate_hz)
