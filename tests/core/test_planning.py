import pytest

from twistbench_core import planning


def codes(*groups):
    """Of the findings on a plan for class 180, other than those on Table 3's cycle lengths."""
    planned = [planning.PlannedGroup(temperature_c, hours, 20) for temperature_c, hours in groups]
    return [f.code for f in planning.check_groups(180, planned) if f.code != "cycle-length"]


@pytest.mark.parametrize(
    ("thermal_class", "temperatures_c"),
    [
        (130, [150, 170, 190, 210]),
        (150, [170, 190, 210, 220]),
        (155, [170, 190, 210, 220]),
        (180, [200, 220, 240, 260]),
        (230, [250, 270, 290, 300]),
    ],
)
def test_the_advised_plan_begins_about_20_k_above_the_class(thermal_class, temperatures_c):
    assert planning.advised_temperatures_c(thermal_class) == temperatures_c


@pytest.mark.parametrize(("lowest_c", "noted"), [(189, 1), (190, 0), (210, 0), (211, 1)])
def test_a_lowest_temperature_over_a_row_from_that_is_noted(lowest_c, noted):
    found = codes((lowest_c, 672), (lowest_c + 20, 168), (lowest_c + 40, 48))

    assert found == ["lowest-temperature"] * noted


@pytest.mark.parametrize(("hours", "found"), [(500, ["lowest-too-short"]), (501, [])])
def test_ten_cycles_at_the_lowest_temperature_should_make_over_5000_h(hours, found):
    assert codes((200, hours), (220, 168), (240, 48)) == found


@pytest.mark.parametrize(("hours", "found"), [(9, ["highest-too-short"]), (10, [])])
def test_ten_cycles_at_the_highest_temperature_should_make_100_h(hours, found):
    assert codes((200, 672), (220, 168), (240, hours)) == found
