import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from twistbench_core import validity
from twistbench_core.arrhenius import Line, fit_line
from twistbench_core.endurance import Endurance
from twistbench_core.findings import conforms
from twistbench_core.lifetimes import LOG_MEAN, Group, Specimen

ANNEX_A = {170: 5600, 185: 2600, 200: 1500, 215: 640}


def stated(times, added=()):
    return [Group(t, [], hours, added=t in added) for t, hours in times.items()]


def cycled(temperature_c, cycle_hours, cycles, count=10):
    ends = (cycles - 1) * cycle_hours, cycles * cycle_hours
    return Group(temperature_c, [Specimen(str(n), *ends, cycles) for n in range(count)])


def judge(groups, **options):
    result = Endurance(groups, **options)
    findings = validity.check_result(result)
    return result, {f.code: f for f in findings}, validity.statement(result, findings)


def test_the_standards_worked_example():
    result, findings, statement = judge(stated(ANNEX_A))

    line = result.line
    assert (line.a, line.b, line.r) == pytest.approx((-6.2023687, 4411.2646, 0.9958142), rel=1e-7)
    assert result.ti == pytest.approx(146.98449, abs=1e-5)
    assert result.hic == pytest.approx(12.392, abs=1e-3)
    assert result.temperature_at(2000) == pytest.approx(191.17758, abs=1e-5)
    assert line.hours_at(191.17758) == pytest.approx(2000)
    assert (statement, findings) == ("TI 147", {})


@given(st.dictionaries(st.integers(100, 350), st.integers(100, 50_000), min_size=3, max_size=8))
def test_the_line_agrees_with_numpy(times):
    x, y = 1 / (np.array(list(times)) + 273), np.log10(list(times.values()))
    line = fit_line(list(times.items()), 273)

    assert line.a + line.b * x == pytest.approx(np.polyval(np.polyfit(x, y, 1), x), abs=1e-6)
    if len(set(y)) > 1:
        assert line.r == pytest.approx(np.corrcoef(x, y)[0, 1], abs=1e-6)


def test_two_temperatures_give_a_line_but_no_ti():
    result, findings, statement = judge(stated({170: 5600, 185: 2600}))

    assert result.line.b > 0
    assert (result.ti, result.hic) == (None, None)
    assert findings["too-few-temperatures"].breaks_rule
    assert statement == "No TI: fewer than three usable temperatures"


@pytest.mark.parametrize(("hours", "conforming"), [(5000, False), (5001, True)])
def test_the_lowest_temperature_has_to_give_more_than_5000_h(hours, conforming):
    result, findings, statement = judge(stated(ANNEX_A | {170: hours}))

    assert result.ti is not None
    assert conforms(list(findings.values())) is conforming
    assert conforming or "Add a group at 160 °C" in findings["lowest-too-short"].message
    assert statement.endswith("(does not conform to IEC 60172)") is not conforming


def test_a_lowest_group_that_is_still_ageing_is_the_remedy_for_5000_h():
    _, findings, _ = judge(stated(ANNEX_A | {170: None}))

    assert "Keep ageing the 170 °C group" in findings["lowest-too-short"].message


@pytest.mark.parametrize(("hours", "used"), [(99.9, 3), (100, 4)])
def test_a_group_under_100_h_does_not_count(hours, used):
    result, findings, _ = judge(stated({180: 6400, 200: 1600, 220: 400, 240: hours}))

    assert len(result.used()) == used
    assert ("highest-too-short" in findings) is (used == 3)
    assert conforms(list(findings.values()))


@pytest.mark.parametrize(("highest_c", "codes"), [(210, []), (211, ["spacing"])])
def test_temperatures_lie_at_most_20_k_apart(highest_c, codes):
    _, findings, _ = judge(stated({170: 9000, 190: 2600, highest_c: 800}))

    assert list(findings) == codes


@pytest.mark.parametrize(("count", "codes"), [(10, []), (9, ["specimen-count"])])
def test_a_group_has_ten_specimens_at_least(count, codes):
    _, findings, _ = judge([cycled(180, 672, 10, count), cycled(200, 168, 10), cycled(220, 48, 10)])

    assert list(findings) == codes


@pytest.mark.parametrize(("cycles", "in_range"), [(7, False), (8, True), (20, True), (21, False)])
def test_a_group_averages_8_to_20_cycles(cycles, in_range):
    hottest = cycled(220, 480 / (cycles - 0.5), cycles)
    result, findings, _ = judge([cycled(180, 672, 10), cycled(200, 168, 10), hottest])

    assert result.ti is not None
    assert conforms(list(findings.values())) is in_range
    assert in_range or "cycles of about 2 d" in findings["cycle-count"].message


def test_a_group_with_too_few_cycles_is_left_out_where_three_others_remain():
    sound = [cycled(180, 672, 10), cycled(200, 168, 10), cycled(220, 48, 10)]
    result, findings, _ = judge([*sound, cycled(230, 168, 2)])

    assert result.ti == Endurance(sound).ti
    assert not findings["cycle-count"].breaks_rule


BENT = {180: 6000, 195: 2600, 210: 1200, 225: 1700}


def test_data_that_are_not_linear_are_not_extrapolated():
    result, findings, statement = judge(stated(BENT))

    assert 0 < result.line.r < 0.95
    assert (result.ti, result.temperature_at(2000)) == (None, None)
    assert "Add a group at 170 °C" in findings["non-linear"].message
    assert statement == "No TI: the data are not linear"


def test_an_added_group_lets_the_highest_be_dropped():
    extended = BENT | {170: 10_500}
    result, findings, _ = judge(stated(extended, added=[170]))

    assert [point.temperature_c for point in result.used()] == [170, 180, 195, 210]
    assert result.ti is not None
    assert list(findings) == ["highest-dropped"]
    assert Endurance(stated(extended)).ti is None


def test_an_added_group_drops_nothing_if_all_are_linear():
    result, _, _ = judge(stated(ANNEX_A | {160: 9500}, added=[160]))

    assert len(result.used()) == 5


def test_one_added_group_does_not_let_two_be_dropped():
    assert Endurance(stated(BENT | {170: 10_500, 235: 2500}, added=[170])).ti is None


@pytest.mark.parametrize("hours", [(6000, 7000, 8000), (6000, 6000, 6000)])
def test_life_that_does_not_fall_gives_no_ti(hours):
    result, findings, statement = judge(stated(dict(zip((180, 200, 220), hours, strict=True))))

    assert result.ti is None
    assert findings["life-not-falling"].breaks_rule
    assert statement == "No TI: life does not fall with temperature"


def test_a_ti_far_below_the_data_carries_a_note():
    _, findings, _ = judge(stated({180: 6000, 200: 5000, 220: 4200}))

    assert "far-extrapolation" in findings


def test_another_time_is_written_into_the_statement():
    assert judge(stated(ANNEX_A), hours=2000)[2] == "TI 2kh/191"


def test_a_group_with_survivors_is_told_that_the_median_would_do():
    group = cycled(180, 672, 10)
    group.specimens.append(Specimen("11", 6720, None, 10))

    _, findings, _ = judge([group], group_time=LOG_MEAN)

    assert "10 of 11 specimens failed" in findings["no-group-time"].message
    assert "or use the median" in findings["no-group-time"].message


@pytest.mark.parametrize(("hours", "r"), [(1170, 0.949), (1185, 0.951)])
def test_the_data_are_linear_from_r_of_0_95(hours, r):
    times = {180: 6000, 200: hours, 220: 800}
    x, y = 1 / (np.array(list(times)) + 273), np.log10(list(times.values()))
    assert np.corrcoef(x, y)[0, 1] == pytest.approx(r, abs=0.0009)

    result, findings, _ = judge(stated(times))

    assert (result.ti is None, "non-linear" in findings) == (r < 0.95, r < 0.95)


def test_two_temperatures_are_not_also_blamed_for_their_line():
    assert list(judge(stated({170: 5600, 185: 2600}))[1]) == ["too-few-temperatures"]


def test_no_group_is_dropped_if_that_would_leave_only_two():
    result = Endurance(stated({180: 6000, 195: 2600, 210: 3000}, added=[180]))

    assert (len(result.used()), result.ti) == (3, None)


def test_a_rising_line_has_no_temperature_for_any_time():
    line = fit_line([(180, 100), (200, 200)], 273)

    assert [line.temperature_at(hours) for hours in (150, 1e12)] == [None, None]


def test_a_line_that_never_falls_to_the_time_gives_no_ti():
    # It tends to 10^a = 34 000 h as the temperature rises without end.
    result, findings, statement = judge(stated({180: 50_000, 200: 49_200, 220: 48_500}))

    assert result.ti is None
    assert statement == "No TI: the line never falls to 20000 h"
    assert "non-linear" not in findings


@pytest.mark.parametrize(("below_k", "noted"), [(24.9, False), (25.1, True)])
def test_an_extrapolation_is_far_beyond_25_k(below_k, noted):
    ti_k = 180 - below_k + 273
    times = {t: 20_000 * 10 ** (4000 / (t + 273) - 4000 / ti_k) for t in (180, 200, 220)}

    assert ("far-extrapolation" in judge(stated(times))[1]) is noted


def test_a_figure_at_another_time_carries_a_note():
    assert list(judge(stated(ANNEX_A), hours=2000)[1]) == ["other-time"]


@pytest.mark.parametrize("hours", [5, 15])
def test_there_is_no_hic_unless_the_line_falls_to_half_of_the_time(hours):
    never_under_10_h = Line(1, 900, 1, 273)

    assert never_under_10_h.halving_interval(hours) is None


def test_an_open_median_names_the_youngest_specimen_that_is_still_ageing():
    lives = [Specimen(str(n), hours, hours) for n, hours in enumerate((50, 700, 800))]
    lives += [Specimen("old", 900, None), Specimen("young", 600, None)]
    _, findings, _ = judge([Group(170, [*lives, Specimen("gone", 10, None, withdrawn=True)])])

    assert "specimen young has passed only 600 h" in findings["no-group-time"].message


@pytest.mark.parametrize(("cycle_hours", "advice"), [(1600, "30 d"), (40, "18 h")])
def test_the_advised_cycle_is_a_tenth_of_the_groups_life(cycle_hours, advice):
    _, findings, _ = judge([cycled(170, cycle_hours, 5)])

    assert f"cycles of about {advice}" in findings["cycle-count"].message
