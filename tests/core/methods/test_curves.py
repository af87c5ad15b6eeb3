"""From readings to times, on small tables whose crossings can be worked out by hand."""

import pytest

from twistbench_core.standards import fixed_frame
from twistbench_core.standards.curves import Curve, EndPoint
from twistbench_core.standards.properties import EndPointError, Readings, check_curves, groups_of

HALF = EndPoint(50, falling=True)


def rows(temperature_c, name, values_by_hours):
    return [(temperature_c, hours, value, name) for hours, value in values_by_hours.items()]


def lives(table, number=50, relative=False):
    curves = Readings(table, number, relative).curves_of_specimens("interpolate")
    return [[(s.name, s.hours, s.failed) for s in g.specimens] for g in groups_of(curves)]


def test_the_order_of_the_rows_changes_no_crossing():
    table = rows(170, "a", {400: 40, 100: 60, 900: 30}) + rows(150, "a", {4000: 40, 1000: 60})
    means = groups_of(Readings(table, 50, False).curves_of_means("interpolate"))

    assert lives(table) == [[("a", 2000, True)], [("a", 200, True)]]
    assert [(g.temperature_c, g.stated_hours) for g in means] == [(150, 2000), (170, 200)]


def test_a_specimen_that_has_not_crossed_survives_to_its_last_reading():
    table = rows(150, "a", {100: 90, 200: 80, 300: 70, 400: 60})

    assert lives(table) == [[("a", 400, False)]]


def test_a_specimen_that_crosses_before_its_first_pull_starts_from_its_initial_value():
    assert lives(rows(150, "a", {0: 100, 80: 20}), relative=True) == [[("a", 50, True)]]


def test_with_no_initial_value_one_such_specimen_voids_its_group():
    table = rows(150, "a", {100: 90, 400: 10}) + rows(150, "b", {100: 40, 400: 10})
    curves = Readings(table, 50, False).curves_of_specimens("interpolate")

    assert lives(table) == [[]]
    assert [f.code for f in check_curves(curves, "interpolate")] == ["crosses-before-first-pull"]


def test_an_unaged_specimen_that_was_never_aged_counts_in_the_initial_value():
    table = rows(20, "control", {0: 200}) + rows(150, "a", {100: 120, 400: 80})

    assert lives(table, relative=True) == [[("a", 200, True)]]


@pytest.mark.parametrize(
    ("table", "number", "cause"),
    [
        (rows(150, "a", {0: 100}), 50, "no readings after 0 h"),
        (rows(150, "a", {0: 80, 100: 40}), 80, "equals the initial value"),
        (rows(150, "a", {100: 90}) + rows(150, None, {200: 40}), 50, "names no specimen"),
    ],
)
def test_readings_that_can_give_no_time_are_refused(table, number, cause):
    with pytest.raises(EndPointError, match=cause):
        lives(table, number)


def test_a_polynomial_finds_a_crossing_between_late_readings():
    # 100 - (t / 100)² is 50 at 707.1 h.
    curve = Curve(150, None, [(600, 64), (700, 51), (800, 36)], HALF, "polynomial")

    assert curve.hours == pytest.approx(707.10678)
    assert check_curves([curve], "polynomial") == []


@pytest.mark.parametrize(
    ("values", "hours"),
    [
        ((90, 90, 60, 40, 90, 90, 90, 90), (300 * 400) ** 0.5),
        ((51, 10, 60, 90, 90, 20), 100 * 2 ** (1 / 41)),
    ],
    ids=["never gets there", "starts beyond it"],
)
def test_a_polynomial_that_does_not_cross_gives_way_to_interpolation(values, hours):
    points = [(100 * n, value) for n, value in enumerate(values, 1)]
    curve = Curve(150, None, points, HALF, "polynomial")

    assert curve.hours == pytest.approx(hours)
    assert "no-polynomial" in [f.code for f in check_curves([curve], "polynomial")]


def test_a_frame_that_crosses_at_its_hottest_takes_the_last_four_temperatures():
    # Least squares through 89, 80, 60 and 41 has the slope -1.64 and gives 67.5 at 175 °C.
    values = {190: 41, 150: 99, 170: 80, 160: 89, 180: 60}
    table = [(150, 0, 100, None)] + [(t, 552, value, None) for t, value in values.items()]
    [frame] = fixed_frame.frames_of(Readings(table, 50, False))

    assert frame.temperature_c == pytest.approx(175 + 17.5 / 1.64)
