"""Whatever the numbers, a result is finite and can be put into words, or is an InputError."""

import json
from datetime import date

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import twistbench
from twistbench._report.content import build_document

pytestmark = pytest.mark.filterwarnings("error")

temperatures = st.sampled_from([20, 150, 150.001, 170, 190, 900])
hours = st.sampled_from([0.01, 1, 100, 100.0001, 500, 2000, 9000, 999999])
values = st.sampled_from([-5, 0, 1e-9, 30, 50, 70, 100, 1e15])
fits = st.sampled_from([None, "least-squares", "lognormal", "weibull"])


def as_table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def interval_row(temperature_c, one, other, kind):
    low, high = sorted((one, other))
    return temperature_c, *{"exact": (low, low), "first": (0, low), "alive": (low, "")}.get(
        kind, (low, high)
    )


kinds = st.sampled_from(["exact", "first", "alive", "between"])
lives = st.lists(
    st.builds(interval_row, temperatures, hours, hours, kinds), min_size=3, max_size=14
)
failure_tables = lives.map(lambda rows: as_table("temperature_c,last_pass_hours,fail_hours", rows))
readings = st.dictionaries(
    st.tuples(temperatures, st.sampled_from(["a", "b"]), st.just(0) | hours), values, min_size=4
)
property_tables = readings.map(
    lambda found: as_table(
        "temperature_c,specimen,hours,value", [(*key, value) for key, value in found.items()]
    )
)


def assert_sound(result):
    assert json.loads(json.dumps(result.as_json(), allow_nan=False))["statement"]
    assert build_document(result, date(2031, 1, 1)).sections
    assert result.findings or not result.statement.startswith("No ")


@given(failure_tables, st.sampled_from(["iec60172", "iec60216", "ieee98"]), fits)
def test_failure_times(table, method, fit):
    assert_sound(twistbench.analyze(table, method=method, fit=fit))


@given(
    property_tables,
    st.sampled_from(["50%", "200%", "0%", 0, 50, 60]),
    st.sampled_from(["interpolate", "polynomial"]),
    st.sampled_from(
        [{}, {"destructive": True}, {"fixed_time_frame": True}, {"method": "iec60216"}]
    ),
)
def test_property_values(table, end_point, curve, options):
    try:
        result = twistbench.analyze(table, end_point=end_point, curve=curve, **options)
    except twistbench.InputError:
        reject()
    assert_sound(result)


@given(failure_tables, st.none() | failure_tables, st.sampled_from([0, 130, 1000]))
def test_two_materials(candidate, reference, known_c):
    assert_sound(twistbench.rte(candidate, reference or candidate, ate=known_c))
    assert_sound(twistbench.rti(candidate, reference or candidate, service_temperature=known_c))
