"""Expected figures are R's, from `lm` on the same tables."""

import pytest
from pypdf import PdfReader


def table(tmp_path, text):
    path = tmp_path / "times.csv"
    path.write_text(text)
    return path


def test_the_standards_worked_example(result_of, examples):
    result = result_of("analyze", examples / "iec60172-example.csv")

    assert result["ti"] == pytest.approx(146.98449, abs=1e-5)
    assert result["hic"] == pytest.approx(12.392, abs=1e-3)
    assert result["temperature_at_2000_h"] == pytest.approx(191.17758, abs=1e-5)
    fit = {"a": -6.2023687, "b": 4411.2646, "r": 0.9958142, "kelvin_offset": 273}
    assert {key: result["fit"][key] for key in fit} == pytest.approx(fit, rel=1e-7)
    assert (result["statement"], result["conforms"], result["findings"]) == ("TI 147", True, [])


@pytest.mark.parametrize(
    ("name", "medians", "by_median", "by_log_mean"),
    [
        ("wire-a.csv", [7056, 2268, 720], 183.98667, 184.93982),
        ("wire-b.csv", [11172, 3864, 1008], 192.11830, 192.41798),
    ],
)
def test_proof_cycles_by_both_group_times(
    result_of, reference_data, name, medians, by_median, by_log_mean
):
    median = result_of("analyze", reference_data / name)
    log_mean = result_of("analyze", reference_data / name, "--group-time=log-mean")

    assert [group["hours"] for group in median["groups"]] == medians
    assert (median["ti"], log_mean["ti"]) == pytest.approx((by_median, by_log_mean), abs=1e-5)
    assert median["conforms"]


def test_proof_intervals_are_dated_to_their_middle(result_of, tmp_path):
    rows = "temperature_c,specimen,last_pass_hours,fail_hours\n"
    rows += "200,1,500,600\n200,2,600,750\n200,3,750,\n"

    assert result_of("analyze", table(tmp_path, rows))["groups"][0]["hours"] == 675


def test_the_motorettes_give_no_ti_and_say_why(result_of, run, examples):
    result = result_of("analyze", examples / "motorettes.csv")

    assert (result["ti"], result["conforms"]) == (None, False)
    assert [group["hours"] for group in result["groups"]] == [
        None,
        pytest.approx(4286.117),
        None,
        None,
    ]
    printed = run("analyze", examples / "motorettes.csv").stdout
    assert "No TI: fewer than three usable temperatures" in printed
    assert "The 150 °C group has no median: 0 of 10 specimens failed" in printed
    assert printed.count("5 of 10 specimens failed, and the median needs failure number 6") == 2


def test_added_groups_are_named_for_a_table(result_of, refusal_of, tmp_path):
    path = table(
        tmp_path, "temperature_c,hours\n170,10500\n180,6000\n195,2600\n210,1200\n225,1700\n"
    )

    assert result_of("analyze", path)["ti"] is None
    assert result_of("analyze", path, "--added=170")["conforms"]
    assert "170" in refusal_of("analyze", path, "--added=195")


def test_the_report_holds_what_clause_9_asks_for(run, examples, tmp_path):
    material = "--enamel=Polyester", "--grade=2", "--conductor=Copper", "--varnish=#none <b>"
    reports = "--report=out.pdf", "--report=out.html"

    assert run("analyze", examples / "iec60172-example.csv", *material, *reports).exit_code == 0

    pdf = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)
    assert all(text in pdf for text in ("TI 147", "Polyester", "Copper", "#none <b>"))
    assert "#none &lt;b&gt;" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("temperature_c,hours\n170,5600\n185,soon\n200,1500\n", ["row 3", "soon"]),
        ("temperature_c,hours\n170,5600\n185,-4\n200,1500\n", ["row 3", "-4"]),
        ("temperature_c,specimen\n170,1\n", ["hours"]),
        ("", ["times.csv"]),
    ],
)
def test_a_bad_table_names_the_place(refusal_of, tmp_path, text, named):
    message = refusal_of("analyze", table(tmp_path, text))

    assert all(words in message for words in named), message


def test_a_name_that_is_nothing_creates_no_lab(refusal_of, tmp_path):
    assert "nothing.csv" in refusal_of("analyze", "nothing.csv")
    assert list(tmp_path.iterdir()) == []


def test_a_report_never_replaces_its_own_data(refusal_of, examples, tmp_path):
    data = (examples / "iec60172-example.csv").read_bytes()
    (tmp_path / "wire.xlsx").write_bytes(data)

    assert "holds the data" in refusal_of("analyze", "wire.xlsx", "--report", "./wire.xlsx")
    assert (tmp_path / "wire.xlsx").read_bytes() == data
