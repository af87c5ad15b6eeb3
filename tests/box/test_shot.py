"""The shot logic alone, on the simulated bench at the Pico's and the Pi's sampling rates."""

import math

import pytest

from twistbench._sim import board
from twistbench._sim.bench import Bench
from twistbench._sim.wire import Pair
from twistbench_box._controls import Controls
from twistbench_box._hv import states
from twistbench_box._hv.calibration import Calibration
from twistbench_box._hv.reasons import Abort
from twistbench_box._hv.self_check import SelfCheck
from twistbench_box._hv.shot import Prover
from twistbench_box._hv.source import Source
from twistbench_box.boards import Board, wiring


class Shots:
    def __init__(self, volts=500, hertz=50, rate_hz=12_000, phase_s=0.0, **conditions):
        self.bench = bench = Bench(0)
        self.volts, self.hertz = volts, hertz

        def spend(duration_s):
            bench.time.advance_to(bench.time.now_s + duration_s)

        sampler = board.Sampler(bench, spend, rate_hz, block=rate_hz // 1200)
        parts = Board(
            board.Pins(bench, spend), sampler, None, board.Clock(bench, spend), None, None
        )
        self.source = Source(parts, Controls(parts))
        bench.circuit.change(lid_closed=True, variac_volts=volts, hertz=hertz, **conditions)
        bench.buttons.add("start")
        spend(1 + phase_s)

    def armed(self, work):
        try:
            with self.source:
                self.source.arm()
                self.source.tune(self.volts, self.hertz, Calibration(None))
                self.prover = Prover(self.source)
                return work(self.prover)
        except Abort as abort:
            return abort.reason
        finally:
            self.bench.check()
            assert not any(self.bench.circuit.pins[name] for name in ("gate", "contactor"))

    def fire(self, pair, empty_femtofarads=wiring.EMPTY_PICOFARADS * 1000, **conditions):
        self.bench.circuit.change(pairs={1: pair} if pair else {}, **conditions)
        result = self.armed(lambda prover: prover.proof(1, empty_femtofarads))
        self.reading = self.prover.reading
        return {True: "passed", False: "failed"}.get(result, result)

    def draws(self, milliamps):
        """A resistor that takes this current, with the source's impedance counted."""
        return Pair(leak_ohms=self.volts / milliamps * 1000 - source_ohms(self.volts))


def source_ohms(volts):
    rise = wiring.SOURCE_OHMS_AT_3600_VOLTS - wiring.SOURCE_OHMS
    return wiring.SOURCE_OHMS + rise * (volts**2 - 300**2) / (3600**2 - 300**2)


@pytest.mark.parametrize("rate_hz", [1200, 12_000])
@pytest.mark.parametrize("hertz", [50, 60])
@pytest.mark.parametrize("volts", [300, 700, 3600])
@pytest.mark.parametrize(("milliamps", "verdict"), [(4.8, "passed"), (5.0, "failed")])
def test_5_ma_fails_and_4_8_ma_does_not(rate_hz, hertz, volts, milliamps, verdict):
    shots = Shots(volts, hertz, rate_hz)

    assert shots.fire(shots.draws(milliamps)) == verdict
    assert shots.reading.microamps == pytest.approx(milliamps * 1000, rel=0.03)


def test_the_limit_is_on_true_rms_whatever_the_phase_of_the_current():
    def capacitor(milliamps):
        return Pair(picofarads=milliamps * 1e9 / (500 * 2 * math.pi * 50), loss=0)

    assert [Shots().fire(capacitor(milliamps)) for milliamps in (4.7, 5.1)] == ["passed", "failed"]


@pytest.mark.parametrize("hertz", [50, 60])
@pytest.mark.parametrize("phase_s", [0, 0.002, 0.004, 0.006, 0.008])
def test_full_voltage_lasts_one_second(hertz, phase_s):
    shots = Shots(hertz=hertz, phase_s=phase_s)

    assert shots.fire(Pair()) == "passed"
    [(on_s, off_s, _)] = shots.bench.circuit.pulses
    assert off_s - on_s == pytest.approx(1, abs=0.0101)


@pytest.mark.parametrize("rate_hz", [1200, 12_000])
@pytest.mark.parametrize(("volts", "hertz"), [(300, 50), (1200, 60)])
def test_a_pass_is_recorded_with_its_measurements(volts, hertz, rate_hz):
    shots = Shots(volts, hertz, rate_hz)
    shots.fire(Pair(picofarads=60, loss=0.05))

    reading = shots.reading
    strays = wiring.EMPTY_PICOFARADS + wiring.NEIGHBOUR_PICOFARADS / 20
    assert (reading.volts, reading.lowest_volts) == pytest.approx((volts, volts), rel=0.01)
    assert reading.crest == pytest.approx(math.sqrt(2), abs=0.03)
    assert reading.hertz == pytest.approx(hertz, abs=0.1)
    assert reading.femtofarads / 1000 == pytest.approx(60 + strays, rel=0.01)
    assert reading.loss == pytest.approx(0.05 * 60 / (60 + strays), abs=0.005)


@pytest.mark.parametrize("holds_s", [0, 0.25, 0.99])
def test_a_breakdown_fails_with_its_time(holds_s):
    shots = Shots()

    assert shots.fire(Pair(withstand_volts=50, holds_s=holds_s)) == "failed"
    assert shots.reading.dwell_ms == pytest.approx(holds_s * 1000, abs=3)


@pytest.mark.parametrize("holds_s", [0.2088, 0.2092, 0.2096])
def test_a_breakdown_between_the_last_sample_and_the_zero_fails_too(holds_s):
    shots = Shots(rate_hz=1200)

    assert shots.fire(Pair(withstand_volts=50, holds_s=holds_s)) == "failed"
    assert shots.reading.dwell_ms == pytest.approx(holds_s * 1000, abs=15)


def test_a_latch_that_fires_with_no_current_gives_no_verdict():
    shots = Shots()
    shots.bench.time.after(0.8, lambda: setattr(shots.bench.circuit, "latched", True))

    assert shots.fire(Pair()) == "trip latch"


def test_firmware_alone_cuts_a_hard_breakdown_before_its_half_cycle_is_up():
    shots = Shots(latch_dead=True)
    shots.fire(Pair(withstand_volts=50, holds_s=0.2055))

    on_s = shots.bench.circuit.pulses[0][0]
    assert shots.bench.gate_edges[1][0] - on_s == pytest.approx(0.2055, abs=0.0011)


@pytest.mark.parametrize(("drop", "outcome"), [(0.095, "passed"), (0.105, "voltage sag")])
def test_the_voltage_may_drop_by_10_percent_at_most(drop, outcome):
    total_ohms = 500 / 0.0047
    shots = Shots(extra_source_ohms=drop * total_ohms - source_ohms(500))

    assert shots.fire(Pair(leak_ohms=(1 - drop) * total_ohms)) == outcome


@pytest.mark.parametrize(
    ("conditions", "outcome"),
    [
        ({"mains": 0.975}, "passed"),
        ({"mains": 1.025}, "passed"),
        ({"mains": 0.965}, "wrong voltage"),
        ({"mains": 1.035}, "wrong voltage"),
        ({"mains": 0}, "no voltage"),
        # A third harmonic h moves the crest factor to √2 (1 − h)/√(1 + h²).
        ({"third_harmonic": 0.045}, "passed"),
        ({"third_harmonic": -0.035}, "passed"),
        ({"third_harmonic": 0.065}, "bad waveform"),
        ({"third_harmonic": -0.055}, "bad waveform"),
        ({"hertz": 49.0}, "passed"),
        ({"hertz": 48.0}, "wrong frequency"),
    ],
)
def test_only_the_right_wave_gives_a_pass(conditions, outcome):
    assert Shots().fire(Pair(), **conditions) == outcome


@pytest.mark.parametrize(
    ("conditions", "outcome"),
    [
        ({"mains": 1.04}, "wrong voltage"),
        ({"third_harmonic": 0.1}, "bad waveform"),
        ({"fixture_leak_ohms": 500_000}, "stray current"),
        ({"welded_reeds": 1}, "sensor fault"),
    ],
)
def test_only_sound_equipment_gives_a_failure(conditions, outcome):
    assert Shots().fire(Pair(leak_ohms=20), **conditions) == outcome


def test_a_breakdown_in_a_surge_is_void():
    shots = Shots()
    time, circuit = shots.bench.time, shots.bench.circuit
    time.after(0.5, lambda: circuit.change(mains=1.5))
    time.after(0.508, lambda: circuit.change(mains=1.0))

    assert shots.fire(Pair(withstand_volts=600, holds_s=0.006)) == "wrong voltage"


def test_a_dead_current_channel_does_not_pass_a_specimen_that_leaks():
    shots = Shots()

    assert shots.fire(shots.draws(6), stuck_codes=(None, 2048, None)) == "sensor fault"
    assert (shots.source.machine.state, shots.source.machine.cause) == ("fault", "sensor fault")


def test_a_shorted_relay_cannot_hide_behind_a_shorted_specimen():
    shots = Shots()
    shots.bench.time.after(0.3, lambda: shots.bench.circuit.change(relay_shorted=True))

    assert shots.fire(Pair(withstand_volts=50, holds_s=0.5)) == "voltage stays on"


def test_a_sampler_that_stalls_gives_no_pass():
    shots = Shots()

    def stalled(codes):
        shots.bench.time.advance_to(shots.bench.time.now_s + 0.0001)
        return 0

    sampler, working = shots.source.meter.sampler, shots.source.meter.sampler.read
    sampler.read = lambda codes: (working if shots.bench.time.now_s < 1.5 else stalled)(codes)

    assert shots.fire(Pair()) == "lost samples"
    assert not shots.source.is_dead


@pytest.mark.parametrize("volts", [300, 3600])
def test_contact_is_told_by_capacitance_beside_a_full_holder(volts):
    def fire(pair, empty=wiring.EMPTY_PICOFARADS * 1000):
        shots = Shots(volts)
        neighbours = {position: Pair() for position in range(2, 21)}
        shots.bench.circuit.change(pairs=neighbours | ({1: pair} if pair else {}))
        return shots.armed(lambda prover: prover.proof(1, empty))

    assert fire(Pair(picofarads=20)) is True
    assert fire(None) == "no contact"
    assert fire(None, empty=None) is True


@pytest.mark.parametrize("hertz", [50, 60])
@pytest.mark.parametrize("volts", [300, 375, 500, 700, 1000, 1200, 2100, 3600])
def test_the_self_check_brackets_5_ma_at_every_voltage(volts, hertz):
    check = SelfCheck()

    assert Shots(volts, hertz).armed(check.run) is None
    assert 4500 < check.held_microamps < 4800
    assert 5050 < check.tripped_microamps < 5400
    assert check.drop == pytest.approx(0.005 * source_ohms(volts) / volts, abs=0.004)


def test_the_source_cannot_be_armed_without_start():
    shots = Shots()
    shots.bench.buttons.clear()

    assert shots.armed(lambda prover: "armed") == "stopped"


def test_a_step_that_is_not_in_the_table_is_a_fault_and_the_first_cause_stays():
    machine = states.Machine()
    with pytest.raises(Abort):
        machine.step("gate on")
    machine.fault("emergency stop")

    assert (machine.state, machine.cause) == ("fault", "software fault")
    with pytest.raises(Abort):
        machine.step("START")
