import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twistbench_core.lifetimes import LOG_MEAN, MEDIAN, Group, Specimen


def group(failed, survived=()):
    return Group(
        200,
        [Specimen("f", h, h) for h in failed] + [Specimen("s", h, None) for h in survived],
    )


def test_a_failure_is_dated_to_the_middle_of_its_last_cycle():
    assert Specimen("five passed, the sixth failed", 500, 600).hours == 550
    assert Specimen("the first failed", 0, 96).hours == 48


def test_the_median_of_an_odd_count_is_the_middle_failure():
    assert group([900, 100, 300], survived=[1000, 1000]).hours(MEDIAN) == 900


def test_the_median_of_an_even_count_is_the_geometric_mean_of_the_middle_two():
    assert group([100, 400, 900], survived=[1000]).hours(MEDIAN) == pytest.approx(600)


def test_half_of_an_even_count_is_one_failure_short_of_a_median():
    assert group([100, 400], survived=[1000, 1000]).hours(MEDIAN) is None


def test_a_survivor_that_has_not_outlasted_the_median_leaves_it_open():
    assert group([100, 400], survived=[399]).hours(MEDIAN) is None
    assert group([100, 400], survived=[400]).hours(MEDIAN) == 400


def test_the_logarithmic_mean_needs_every_specimen_to_have_failed():
    assert group([10, 100, 1000], survived=[5000]).hours(LOG_MEAN) is None


@given(st.lists(st.floats(1, 1e5), min_size=1, max_size=25))
def test_group_times_agree_with_the_statistics_module(hours):
    middle = [statistics.median_low(hours), statistics.median_high(hours)]

    assert group(hours).hours(LOG_MEAN) == pytest.approx(statistics.geometric_mean(hours))
    assert group(hours).hours(MEDIAN) == pytest.approx(statistics.geometric_mean(middle))


def test_cycles_average_by_the_mean_or_while_some_survive_by_the_median():
    failed = [Specimen("f", 100 * (n - 1), 100 * n, n) for n in (4, 5, 12)]
    survivors = [Specimen("s", 1200, None, 12)] * 2

    assert Group(200, failed).average_cycles() == 7
    assert Group(200, failed + survivors).average_cycles() == 12
