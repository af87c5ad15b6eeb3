"""The bench's safety rules can fail: each is broken here on purpose."""

import pytest

from twistbench._sim.bench import Bench, SafetyError
from twistbench_box.boards import wiring


def live_bench():
    bench = Bench(0)
    bench.circuit.change(lid_closed=True, variac_volts=500)
    bench.buttons.add("start")
    bench.read_pins()
    bench.write_pin("contactor", 1)
    bench.time.advance_to(0.1)
    for pin in "heartbeat", "gate":
        bench.write_pin(pin, 1)
    bench.time.advance_to(0.15)
    assert bench.circuit.volts == pytest.approx(500, rel=0.001)
    bench.check()
    return bench


def ignore_the_lid(bench):
    bench.circuit.change(lid_closed=False)
    bench.write_pin("heartbeat", 0)


@pytest.mark.parametrize(
    ("misdeed", "rule"),
    [
        (lambda bench: bench.latch_chain(1), "a reed moved"),
        (lambda bench: bench.latch_chain(1 << wiring.GREEN_BIT), "green lamp"),
        (lambda bench: bench.require_dead("flash was written"), "flash"),
        (ignore_the_lid, "lid open"),
    ],
)
def test_a_broken_rule_fails(misdeed, rule):
    bench = live_bench()
    misdeed(bench)

    with pytest.raises(SafetyError, match=rule):
        bench.check()


def test_closing_the_contactors_without_start_fails():
    bench = Bench(0)
    bench.write_pin("contactor", 1)

    with pytest.raises(SafetyError, match="without START"):
        bench.check()


def test_without_a_heartbeat_the_voltage_goes():
    bench = live_bench()
    bench.time.advance_to(0.3)

    assert bench.circuit.pins["gate"]
    assert bench.circuit.volts < 30
