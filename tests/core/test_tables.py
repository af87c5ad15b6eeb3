import pytest

from twistbench_core import planning, tables
from twistbench_core.tables import OutsideTableError


@pytest.mark.parametrize(
    ("over_um", "to_um", "force_n", "twists"),
    [
        (223, 250, 0.85, 33),
        (250, 350, 1.7, 23),
        (350, 500, 3.4, 16),
        (500, 750, 7.0, 12),
        (750, 1050, 13.5, 8),
        (1050, 1500, 27, 6),
        (1500, 2150, 54, 4),
        (2150, 2650, 108, 3),
    ],
)
def test_twisting_at_both_ends_of_each_row(over_um, to_um, force_n, twists):
    assert tables.twisting(over_um + 1) == tables.twisting(to_um) == (force_n, twists)


@pytest.mark.parametrize(
    ("wire", "limits_um", "volts"),
    [
        ("enamelled-round", [0, 24, 35, 50, 70, 90, 130], [300, 400, 500, 700, 1000, 1200]),
        *(
            (
                wire,
                [35, 50, 65, 80, 90, 100, 115, 130, 140, 150],
                [300, 375, 450, 550, 650, 700, 750, 800, 850],
            )
            for wire in ("tape-wrapped", "rectangular")
        ),
    ],
)
def test_proof_voltage_at_both_ends_of_each_row(wire, limits_um, volts):
    assert [tables.proof_volts(wire, limit + 1) for limit in limits_um[:-1]] == volts
    assert [tables.proof_volts(wire, limit) for limit in limits_um[1:]] == volts
    for outside in limits_um[0], limits_um[-1] + 1:
        with pytest.raises(OutsideTableError, match=f"up to {limits_um[-1] / 1000:.3f} mm"):
            tables.proof_volts(wire, outside)


@pytest.mark.parametrize("diameter_um", [223, 2651])
def test_a_diameter_outside_the_standard_names_its_limits(diameter_um):
    with pytest.raises(OutsideTableError, match=r"from 0\.224 to 2\.65 mm"):
        tables.twisting(diameter_um)


def test_screening_is_three_times_the_proof_or_1000_volts():
    assert tables.screening_volts("enamelled-round", 700) == 2100
    assert tables.screening_volts("rectangular", 375) == 1000


@pytest.mark.parametrize(
    ("band", "one_day_c"),
    [
        ((105, 109), 190),
        ((120, 130), 210),
        ((150, 159), 220),
        ((180, 189), 260),
        ((200, 209), 280),
        ((220, 239), 300),
        ((240, 249), 320),
    ],
)
def test_cycles_lengthen_with_each_10_k_down(band, one_day_c):
    for ti in band:
        days = [tables.cycle_days(ti, one_day_c - 10 * step) for step in range(7)]
        assert days == [1, 2, 4, 7, 14, 28, 49]
        assert tables.is_in_a_band(ti)
        for outside_c in one_day_c + 1, one_day_c - 61:
            with pytest.raises(OutsideTableError):
                tables.cycle_days(ti, outside_c)


def test_between_bands_and_rows_the_table_is_interpolated():
    assert [tables.one_day_temperature_c(ti) for ti in (160, 170, 175, 179)] == [220, 240, 250, 260]
    assert not tables.is_in_a_band(160)
    assert tables.cycle_days(180, 215) == 20  # √(14 × 28)


@pytest.mark.parametrize("ti", [104, 250])
def test_a_class_outside_table_3_names_its_limits(ti):
    with pytest.raises(OutsideTableError, match="from 105 to 249"):
        tables.one_day_temperature_c(ti)


def test_every_class_is_advised_a_plan_that_can_conform():
    for ti in range(105, 250):
        temperatures = planning.advised_temperatures_c(ti)
        groups = [planning.PlannedGroup(t, 24 * tables.cycle_days(ti, t), 20) for t in temperatures]

        assert len(set(temperatures)) == 4
        assert groups[0].expected_hours > 5000
        assert not [f.code for f in planning.check_groups(ti, groups) if f.breaks_rule]


def test_the_bands_of_table_3_end_where_the_standard_ends_them():
    gaps = [(110, 119), (131, 149), (160, 179), (190, 199), (210, 219)]

    assert [ti for ti in range(105, 250) if not tables.is_in_a_band(ti)] == [
        ti for first, last in gaps for ti in range(first, last + 1)
    ]
