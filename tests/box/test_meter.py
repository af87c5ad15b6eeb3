"""The meter and its loop on samples that are made by hand, with no noise."""

import math
from array import array

import pytest

from twistbench_box._hv import kernel
from twistbench_box._hv.calibration import Calibration
from twistbench_box._hv.meter import Meter
from twistbench_box.boards import SAMPLES_LOST, wiring

RATE_HZ = 12_000


class Tape:
    """A sampler that plays (volts, microamps) one at a time, and only while it is started."""

    rate_hz = RATE_HZ

    def __init__(self, samples):
        self.samples = iter(samples)
        self.is_running = False

    def start(self):
        self.is_running = True

    def stop(self):
        self.is_running = False

    def read(self, codes):
        assert self.is_running
        sample = next(self.samples)
        if sample is None:
            return SAMPLES_LOST
        steps = sample[0] / wiring.LOW_RANGE_VOLTS_PER_CODE, sample[1] / wiring.MICROAMPS_PER_CODE
        codes[:3] = array("H", [wiring.ADC_ZERO + round(step) for step in (*steps, 0)])
        return 1


def meter_of(samples):
    meter = Meter(Tape(samples))
    meter.tune(500, 50, Calibration(None))
    meter.reset()
    return meter


def scan(samples):
    meter = meter_of(samples)
    meter.sampler.start()
    return [
        kernel.scan(meter.state, meter.squares, meter.codes, meter.sampler.read(meter.codes))
        for _ in samples
    ]


def sine(volts, microamps):
    shape = [math.sqrt(2) * math.sin(2 * math.pi * 50 * n / RATE_HZ) for n in range(RATE_HZ // 50)]
    return [(volts * level, microamps * level) for level in shape]


@pytest.mark.parametrize(
    ("microamps", "trips"),
    [
        ([8000, 8000], True),
        ([0, -8000, -8000], True),
        ([7990] * 9, False),
        ([0, 20_000, 0], False),
        ([9000, 0, 9000], False),
    ],
)
def test_two_samples_in_a_row_of_8_ma_trip_at_once(microamps, trips):
    assert (kernel.TRIPPED in scan([(0, each) for each in microamps])) == trips


@pytest.mark.parametrize(("microamps", "trips"), [(4940, False), (4960, True)])
def test_a_sine_trips_1_percent_under_5_ma(microamps, trips):
    assert (kernel.TRIPPED in scan(sine(500, microamps))) == trips


def test_the_loop_tells_a_crest_from_a_zero():
    phases = scan(sine(500, 0))

    assert phases[::60] == [kernel.NEAR_ZERO, kernel.NEAR_CREST] * 2


def test_at_rest_it_reads_the_rms_of_a_whole_cycle_less_its_mean():
    meter = meter_of([(volts + 20, microamps - 500) for volts, microamps in sine(30, 4000)])

    assert meter.rest(lambda: False) == pytest.approx((30, 4000), rel=0.005)
    assert meter.rest_codes == [2048 + 40, 2048 - 50, 2048]
    assert not meter.sampler.is_running


def test_a_gap_at_rest_is_no_reading():
    assert meter_of([(0, 0), None, *sine(0, 0) * 2]).rest(lambda: False) is None


def test_a_calibration_scales_each_channel_and_lasts_365_days():
    event = {"utc": 1000, "gains_ppm": [1_030_000, 1_000_000, 980_000], "empty_femtofarads": []}
    calibration, meter = Calibration(event), meter_of([])
    meter.tune(500, 50, calibration)

    assert (meter.volts_per_code, meter.microamps_per_code) == pytest.approx((0.515, 9.8))
    assert [calibration.is_due(1000 + 365 * 86400 + s) for s in (-1, 0)] == [False, True]
