"""Buttons and time, as the firmware sees them."""

import pytest

from twistbench._sim import board
from twistbench._sim.bench import Bench
from twistbench_box._controls import START, STOP, Controls
from twistbench_box.boards import Board


@pytest.fixture
def bench():
    bench = Bench(0)
    bench.circuit.change(lid_closed=True)
    return bench


@pytest.fixture
def controls(bench):
    def spend(duration_s):
        bench.time.advance_to(bench.time.now_s + duration_s)

    pins, clock = board.Pins(bench, spend), board.Clock(bench, spend)
    controls = Controls(Board(pins, None, None, clock, None, None))
    controls.wait_ms(100)
    return controls


def hold(bench, button, from_ms, until_ms):
    bench.time.after(from_ms / 1000, lambda: bench.buttons.add(button))
    bench.time.after(until_ms / 1000, lambda: bench.buttons.discard(button))


@pytest.mark.parametrize(("held_ms", "press"), [(18, 0), (50, START)])
def test_a_glitch_on_start_is_no_press(bench, controls, held_ms, press):
    hold(bench, "start", 5, 5 + held_ms)
    controls.wait_ms(200)

    assert [controls.take_press(), controls.take_press()] == [press, 0]


def test_a_stop_too_short_to_be_a_press_still_interrupts(bench, controls):
    hold(bench, "stop", 5, 15)
    controls.wait_ms(100)

    assert controls.interrupted == STOP


@pytest.mark.parametrize(("earlier_ms", "since_ms"), [(2**30 - 400, 500), (2**29, 2**29 + 100)])
def test_a_time_limit_holds_across_the_wrap_of_the_tick_counter(controls, earlier_ms, since_ms):
    assert controls.ms_since(earlier_ms) == pytest.approx(since_ms, abs=1)
