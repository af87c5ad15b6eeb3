import pytest

WIRE = ("plan", "--diameter", "1.0", "--build", "0.065")


def groups(plan):
    return [(g["temperature_c"], g["cycle_days"], g["specimens"]) for g in plan["groups"]]


def breaches(plan):
    return [finding["code"] for finding in plan["findings"] if finding["breaks_rule"]]


def test_the_standards_plan_for_a_round_wire(result_of):
    plan = result_of(*WIRE, "--class", 180)

    assert [plan[key] for key in ("proof_volts", "screening_volts")] == [700, 2100]
    assert [plan[key] for key in ("twists", "force_n", "expected_days")] == [8, 13.5, 490]
    assert groups(plan) == [(200, 49, 20), (220, 14, 20), (240, 4, 20), (260, 1, 20)]
    assert plan["findings"] == []


def test_rectangular_wire_is_tied_and_screened_at_1000_volts(result_of):
    plan = result_of("plan", "--wire=rectangular", "--build=0.1", "--class=200", "--varnish=epoxy")

    assert [plan[key] for key in ("proof_volts", "screening_volts", "twists")] == [650, 1000, None]
    assert groups(plan)[0] == (220, 49, 10)


@pytest.mark.parametrize(("build", "volts"), [("0.035", 400), ("0.0351", 500), ("0.07", 700)])
def test_a_build_on_a_limit_stays_in_its_row(result_of, build, volts):
    assert (
        result_of("plan", "--diameter=0.224", "--build", build, "--class=155")["proof_volts"]
        == volts
    )


def test_a_class_between_bands_says_how_it_was_derived(result_of):
    [finding] = result_of(*WIRE, "--class=175")["findings"]

    assert "interpolated" in finding["message"]
    assert not finding["breaks_rule"]


@pytest.mark.parametrize(
    ("override", "codes"),
    [
        ("--proof-volts=500", ["proof-voltage"]),
        ("--twists=9", ["twisting"]),
        ("--force=10", ["twisting"]),
        ("--temperatures=170,190", ["too-few-temperatures"]),
        ("--temperatures=170,195,210", ["spacing"]),
        ("--specimens=20,20,9,21", ["specimen-count"]),
        ("--cycle-days=21,7,2,0.5", []),
        ("--screening-volts=0", []),
    ],
)
def test_an_override_gets_a_finding_where_it_leaves_the_standard(result_of, override, codes):
    plan = result_of(*WIRE, "--class=155", override)

    assert plan["findings"]
    assert breaches(plan) == codes


def test_tied_pairs_have_to_be_screened(result_of):
    plan = result_of(
        "plan", "--wire=tape-wrapped", "--build=0.1", "--class=155", "--screening-volts=0"
    )

    assert breaches(plan) == ["screening"]


def test_a_wire_outside_the_tables_can_be_planned_on_purpose(result_of):
    outside = "plan", "--diameter=3", "--build=0.15", "--class=155"

    plan = result_of(*outside, "--twists=3", "--force=108", "--proof-volts=1200")

    assert breaches(plan) == ["diameter", "build"]


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--diameter=0.2 --build=0.02 --class=155", "from 0.224 to 2.65 mm"),
        ("--diameter=2.651 --build=0.08 --class=155", "from 0.224 to 2.65 mm"),
        ("--diameter=1 --build=0.131 --class=155", "up to 0.130 mm"),
        ("--wire=rectangular --build=0.035 --class=155", "over 0.035 mm"),
        ("--diameter=1 --build=0.065 --class=250", "from 105 to 249"),
        ("--build=0.065 --class=155", "needs --diameter"),
        ("--diameter=nan --build=0.065 --class=155", "--diameter"),
        ("--diameter=1 --build=0.065 --class=155 --proof-volts=1500", "300 to 3600 V"),
        ("--diameter=1 --build=0.065 --class=155 --cycle-days=1,2", "one for each"),
        ("--diameter=1 --build=0.065 --class=155 --temperatures=170,170,190", "twice"),
        ("--diameter=1 --build=0.065 --class=155 --temperatures=170,190,230", "160 to 220 °C"),
    ],
)
def test_bad_input_names_the_limit(refusal_of, options, named):
    assert named in refusal_of("plan", *options.split())
