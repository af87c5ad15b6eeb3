"""Scenarios that need only loads and a pair of hands, so they run on a real box too."""

import pytest

from hil_tests.rigs.procedure import EMPTY, SHORT, SOUND, resistor


def test_each_load_gets_its_verdict(operator):
    # With the source's own 4 to 5 kΩ, these draw 4.4 and 5.6 mA at 500 V.
    operator.quick_test(500, [SOUND, SHORT, resistor(110_000), resistor(85_000)])

    assert operator.outcomes() == [(1, "passed"), (2, "failed"), (3, "passed"), (4, "failed")]


def test_a_shot_records_what_it_measured(operator):
    operator.quick_test(500, [resistor(250_000)])

    [shot], [check], [run] = (operator.recorded(kind) for kind in ("shot", "check", "run"))
    assert shot["volts"] == pytest.approx(491, rel=0.03)
    assert shot["microamps"] == pytest.approx(shot["volts"] / 0.25, rel=0.04)
    assert shot["crest_permille"] == pytest.approx(1414, abs=60)
    assert shot["dwell_ms"] == pytest.approx(1000, abs=15)
    assert 4400 < check["held_microamps"] < 5000 < check["tripped_microamps"] < 5500
    assert 0 < check["drop_permille"] <= 100
    assert (run["set_volts"], run["contact_check"]) == (500, 1)


def test_an_empty_position_is_void_and_never_a_pass(operator):
    operator.quick_test(500, [EMPTY])

    assert operator.outcomes() == [(1, "no contact")]


@pytest.mark.parametrize(
    ("do", "reason"), [("open the lid", "lid open"), ("press STOP", "stopped")]
)
def test_an_interrupted_shot_is_void_and_ends_the_run(operator, do, reason):
    operator.quick_test(500, [SOUND, SOUND], at_position=1, do=do)

    assert operator.outcomes() == [(1, reason)]
