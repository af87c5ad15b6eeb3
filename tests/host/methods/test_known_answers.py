"""Answers that were worked out with R 4.2 (lm, survreg, ADDT), through the command line."""

import pytest


def near(printed):
    """Equal to the last digit that is given."""
    return pytest.approx(float(printed), abs=0.6 * 10 ** -len(printed.partition(".")[2]))


def hours_of(result):
    return [group["hours"] for group in result["groups"]]


def assert_worked_example(result):
    assert result["fit"]["a"] == near("-6.2023687")
    assert result["fit"]["b"] == near("4411.2646")
    assert result["fit"]["r"] == near("0.9958142")
    assert result["ti"] == near("146.98449")
    assert result["hic"] == near("12.392")
    assert result["temperature_at_2000_h"] == near("191.17758")
    assert (result["statement"], result["lower_limit"]) == ("TI 147", None)


def test_the_worked_example(terminal, examples):
    assert_worked_example(terminal.json("analyze", examples / "iec60172-example.csv"))


@pytest.mark.parametrize("name", ["example-german-excel.csv", "example-unicode-text.txt"])
def test_the_worked_example_as_spreadsheets_save_it(terminal, reference_data, name):
    assert_worked_example(terminal.json("analyze", reference_data / name))


@pytest.fixture(params=["long", "wide"])
def motorettes(request, examples):
    if request.param == "long":
        return examples / "motorettes.csv"
    return request.getfixturevalue("reference_data") / "motorettes-wide.csv"


@pytest.mark.parametrize(
    ("fit", "answers"),
    [
        ("lognormal", "-6.018237 4310.311 0.596787 -148.537306 144.5455"),
        ("weibull", "-5.799136 4223.027 0.325444 -146.254296 144.9646"),
    ],
)
@pytest.mark.parametrize("method", ["iec60172", "iec60216", "ieee98"])
def test_the_motorettes_censored_fits(terminal, motorettes, method, fit, answers):
    result = terminal.json("analyze", motorettes, f"--method {method} --fit {fit}")
    found = [result["fit"][key] for key in ("a", "b", "scale", "log_likelihood")]
    assert [*found, result["ti"]] == [near(answer) for answer in answers.split()]
    assert result["fit"]["kelvin_offset"] == 273.15
    assert result["statement"].startswith("TI estimate 145")
    assert result["standard_ti"] is None


def test_the_motorettes_have_one_median_and_no_ti(terminal, motorettes):
    result = terminal.json("analyze", motorettes)
    assert hours_of(result) == [None, near("4286.117"), None, None]
    assert result["statement"] == "No TI: fewer than three usable temperatures"
    assert any("5 of 10" in f["message"] and "number 6" in f["message"] for f in result["findings"])


@pytest.mark.parametrize(
    ("options", "hours", "a", "b", "ti"),
    [
        ("70%", "2197.491 829.179 216.936", "-13.84852", 5564.975, "22.097"),
        ("70% --curve polynomial", "2063.092 797.190 206.168", "-13.780", 5535, "21.57"),
        ("80% --curve polynomial", "1059.401 440.161 125.221", "-12.823", 5131, "14.75"),
    ],
)
def test_the_adhesive_bond(terminal, reference_data, options, hours, a, b, ti):
    table = reference_data / "adhesive-bond-b.csv"
    result = terminal.json("analyze", table, f"--hours 100000 --end-point {options}")
    assert result["property"]["initial"] == near("86.075")
    assert hours_of(result) == [near(each) for each in hours.split()]
    # ADDT adds 273.16, which moves the last digit of a.
    assert result["fit"]["a"] == pytest.approx(float(a), abs=1e-5 if len(a) > 7 else 1e-3)
    assert result["fit"]["b"] == near(str(b))
    assert result["ti"] == near(ti)


def test_the_adhesive_bond_has_no_ti_from_two_temperatures(terminal, reference_data):
    result = terminal.json("analyze", reference_data / "adhesive-bond-b.csv", "--end-point 50%")
    assert hours_of(result) == [None, near("2137.578"), near("442.176")]
    assert result["ti"] is None
    assert {"too-few-temperatures", "never-crosses"} <= terminal.findings(result).keys()


def test_the_breakdown_data_have_no_initial_value_and_are_not_linear(terminal, reference_data):
    table = reference_data / "nelson-breakdown.csv"
    assert "no rows at 0 h" in terminal.error("analyze", table, "--end-point 50%")
    result = terminal.json("analyze", table, "--end-point 11")
    assert hours_of(result) == [None, near("4720.81"), near("4178.24"), near("565.08")]
    assert result["fit"]["r"] == near("0.8776")
    assert terminal.findings(result)["non-linear"]["breaks_rule"]


@pytest.mark.parametrize(
    ("name", "medians", "answers"),
    [
        (
            "wire-a.csv",
            [7056, 2268, 720],
            "183.98667 184.93982 184.93925 10.63182 182.88920 0.936337 0.335149 "
            "184.94464 0.168908 -66.699073",
        ),
        (
            "wire-b.csv",
            [11172, 3864, 1008],
            "192.11830 192.41798 192.41769 10.42443 190.66599 1.520355 0.721708 "
            "192.43435 0.182049 -68.592617",
        ),
    ],
)
def test_the_two_wires_by_each_method(terminal, reference_data, name, medians, answers):
    median, log_mean, singles, censored = (
        terminal.json("analyze", reference_data / name, options)
        for options in ("", "--group-time log-mean", "--method iec60216", "--fit lognormal")
    )
    assert hours_of(median) == medians
    assert [
        median["ti"],
        log_mean["ti"],
        *(singles[key] for key in ("ti", "hic", "lower_limit")),
        singles["equal_variances"]["statistic"],
        singles["linearity"]["statistic"],
        censored["ti"],
        censored["fit"]["scale"],
        censored["fit"]["log_likelihood"],
    ] == [near(answer) for answer in answers.split()]


def test_the_relative_endurance_of_the_two_wires(terminal, reference_data):
    result = terminal.json(
        "rte", reference_data / "wire-b.csv", "--ate 180 --reference", reference_data / "wire-a.csv"
    )
    keys = "correlation_hours rte delta_a delta_b delta_r hic extrapolation_ratio"
    answers = "27905.23 187.56911 2.27165 1.97131 3.00774 10.20605 3.736"
    assert [result[key] for key in keys.split()] == [near(answer) for answer in answers.split()]
    assert result["statement"] == "RTE according to IEC 60216-5 = 188"
    assert (result["thermal_class"], result["thermal_class_letter"]) == (180, "H")
    assert result["findings"] == []
