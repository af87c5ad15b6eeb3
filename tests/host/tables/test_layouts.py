import pytest

from twistbench._tables import FailureTable, Reading, read_table_file

TWO_OVENS = {170: [(1764, 1764), (5448, None)], 190: [(408, 408), (1344, 1344)]}
FLAGGED = "170,1764,1\n170,5448,0\n190,408,1\n190,1344,1"


def specimens(table):
    return [
        (group.temperature_c, s.name, s.last_pass_hours, s.fail_hours, s.cycles)
        for group in table.groups
        for s in group.specimens
    ]


def test_group_times_have_no_specimens(examples):
    table = read_table_file(examples / "iec60172-example.csv")
    assert table.layout == "group times"
    assert [group.stated_hours for group in table.groups] == [5600, 2600, 1500, 640]
    assert specimens(table) == []


def test_a_group_that_is_still_running_has_no_time(times):
    assert times("temp,hours\n150,>8064\n170,4286") == {150: None, 170: 4286}


def test_seventeen_of_forty_motorettes_failed(examples):
    table = read_table_file(examples / "motorettes.csv")
    assert table.layout == "specimen times"
    assert [len(group.specimens) for group in table.groups] == [10, 10, 10, 10]
    assert [len(group.failures()) for group in table.groups] == [0, 7, 5, 5]


@pytest.mark.parametrize(
    "text",
    [
        "temp,hours\n190,408\n170,1764\n190,1344\n170,5448+",
        "temp,hours\n170,1764\n170,> 5448\n190,408\n190,1344",
        "temp,hours\n170,1764\n,5448+\n190,408\n,1344",
        "temp,hours,Status\n170,1764,F\n170,5448,S\n190,408,Failed\n190,1344,failure",
        "temp,hours,Remark\n170,1764,failed\n170,5448,censored\n190,408,failed\n190,1344,failed",
        "temp,hours,Failed?\n170,1764,yes\n170,5448,no\n190,408,TRUE\n190,1344,1",
        "temp,hours,censored\n170,1764,0\n170,5448,1\n190,408,0\n190,1344,0",
        "temp,hours,F/S\n170,1764,F\n170,5448,S\n190,408,F\n190,1344,F",
        "temp,Time,Failure mode\n170,1764,turn\n170,5448+,\n190,408,turn\n190,1344,phase",
        "temp,hours,event\n" + FLAGGED,
        "170 °C,190 °C\n1764,408\n5448+,1344",
        "Life at 170C (h),Life at 190C (h)\n1764,408\n5448+,1344",
        "338 °F,374 °F\n1764,408\n5448+,1344",
        "Hours to failure,by temperature\nNo.,170 °C,190 °C\n1,1764,408\n2,5448+,1344\nMean,1,2",
        "Wire 3 (7 days a cycle); life in hours\n170 °C\t190 °C\n1764\t408\n-\t1344\n5448+\t",
        "Days to failure\n170 °C;190 °C\n73,5;17\n227+;56",
        "170 °C;190 °C\nd;d\n73,5;17\n227+;56",
        "Temp (°F)\n338,374,410\n1764,408,\n5448+,1344,",
    ],
)
def test_specimen_times_and_their_survivors(lives, text):
    assert lives(text) == TWO_OVENS


def test_a_numeric_status_needs_the_option(refusal, lives, read):
    text = "temp,hours,cens\n" + FLAGGED
    assert "--status-one failed or --status-one survived" in refusal(text)
    assert lives(text, status_one="failed") == TWO_OVENS
    assert lives(text, status_one="survived")[170] == [(1764, None), (5448, 5448)]
    assert '"cens" as status (1 = failed)' in read(text, status_one="failed").read_as


def test_specimen_numbers_exported_with_a_decimal_keep_their_names(read):
    [group] = read("temp,specimen,hours\n170.0,1.0,900.0\n170.0,1.10,950.0").groups
    assert [specimen.name for specimen in group.specimens] == ["1", "1.10"]


def test_a_count_stands_for_that_many_specimens(lives):
    text = "temp,hours,status,count\n170,1764,failed,1\n170,5448,survived,2"
    assert lives(text) == {170: [(1764, 1764), (5448, None), (5448, None)]}


@pytest.mark.parametrize(
    "text",
    [
        "temperature_c,specimen,cycle_hours,failed_cycle,cycles_survived\n200,a,168,9,\n200,b,168,,12",
        "Temp,Sample,Cycle length (days),Cycles to failure\n200,a,7,9\n200,b,7,12+",
        "Temp;Probe;Zyklusdauer [h];Ausfallzyklus;Status\n200;a;168;9;defekt\n200;b;168;12;intakt",
        "Temp,ID,Hours per cycle,Cycles,Total hours\n200,a,168,9,1512\n200,b,168,>12,2016",
    ],
)
def test_proof_cycles_bracket_each_failure(read, text):
    table = read(text)
    assert table.layout == "proof cycles"
    assert specimens(table) == [(200, "a", 1344, 1512, 9), (200, "b", 2016, None, 12)]


@pytest.mark.parametrize(
    "header",
    [
        "temperature_c,specimen,last_pass_hours,fail_hours",
        "Temp (°C),Specimen No.,Last passed at (h),Failed at (h)",
    ],
)
def test_proof_intervals_keep_both_ends(read, header):
    table = read(f"{header}\n200,a,0,168\n200,b,2016,")
    assert table.layout == "proof intervals"
    assert specimens(table) == [(200, "a", 0, 168, None), (200, "b", 2016, None, None)]


def test_a_property_has_a_name_and_a_unit(read):
    table = read("Temp,Specimen,Time (weeks),Breakdown (kV)\nunaged,a,0,15\n180,a,2,12.5 kV")
    assert (table.property_name, table.unit) == ("Breakdown", "kV")
    assert table.readings == [Reading(180, 0, 15, "a"), Reading(180, 336, 12.5, "a")]


@pytest.mark.parametrize(
    "text",
    [
        "temp,hours,tan delta\n180,0,15\n180,500,12\n200,0,15\n200,500,9",
        "Hours,180 °C,200 °C\n0,15,15\n500,12,9",
    ],
)
def test_a_property_is_known_by_its_ages(read, text):
    readings = [(r.temperature_c, r.hours, r.value) for r in read(text).readings]
    assert readings == [(180, 0, 15), (180, 500, 12), (200, 0, 15), (200, 500, 9)]


@pytest.mark.parametrize("columns", ["Life (h),Breakdown (kV)", "hours,Diameter (mm)"])
def test_numbers_beside_lives_do_not_make_a_property(read, columns):
    table = read(f"temp,{columns}\n170,900,1.1\n170,950,1.2\n190,400,1.3\n190,420,1.4")
    assert isinstance(table, FailureTable)


def test_the_medians_of_a_simulated_wire(reference_data):
    table = read_table_file(reference_data / "wire-a.csv")
    assert [group.hours("median") for group in table.groups] == pytest.approx([7056, 2268, 720])


def test_the_initial_strength_of_the_adhesive(reference_data):
    readings = read_table_file(reference_data / "adhesive-bond-b.csv").readings
    unaged = [reading.value for reading in readings if reading.hours == 0]
    assert sum(unaged) / len(unaged) == pytest.approx(86.075)


@pytest.mark.parametrize("heading", ["Alive", "Not failed", "Passed", "OK", "Nicht ausgefallen"])
def test_yes_under_any_word_for_a_survivor_marks_one(lives, heading):
    text = f"Temp,Hours,{heading}\n170,100,no\n170,200,yes"
    assert lives(text) == {170: [(100, 100), (200, None)]}


def test_yes_under_a_heading_that_only_mentions_failure_is_asked_about(refusal):
    assert "--status-one" in refusal("Temp,Hours,Failure seen\n170,100,yes\n170,200,no")


def test_ticks_under_such_a_word_are_not_passed_over(refusal):
    assert "is not a status" in refusal("Temp,Hours,Alive\n170,100,\n170,200,x")


def test_ok_is_a_status_and_not_kelvin(lives):
    assert lives("T (oK),Hours,Status\n443.15,100,F\n443.15,200,OK") == {
        170: [(100, 100), (200, None)]
    }


@pytest.mark.parametrize(
    ("heading", "failed", "survived"),
    [
        ("Result", "F", "P"),
        ("Result", "NG", "OK"),
        ("Result", "Fail", "Runout"),
        ("Ergebnis", "n.i.O.", "i.O."),
        ("Failure mode", "pinhole", "suspended"),
        ("Remarks", "cracked enamel", "survived"),
        ("Remarks", "", "not failed yet"),
        ("Notes", "oven ok", "did not fail"),
        ("Notes", "cracked", "running"),
        ("Notes", "uncensored", "didn't fail"),
        ("Bemerkung", "Riss", "kein Ausfall"),
        ("Visual,Result", "pass,failed", "pass,survived 200 h"),
    ],
)
def test_a_survivor_in_the_labs_own_words(lives, heading, failed, survived):
    text = f"Temp,Hours,{heading}\n170,100,{failed}\n170,200,{survived}"
    assert lives(text) == {170: [(100, 100), (200, None)]}


@pytest.mark.parametrize(
    "column",
    [
        "Result\n170,100,F\n170,200,T",
        "Remarks\n170,100,\n170,200,survived until cycle 12 and arced",
    ],
)
def test_a_result_that_is_not_understood_is_refused(refusal, column):
    assert "row 3, column C" in refusal("Temp,Hours," + column)


@pytest.mark.parametrize("heading", ["Number of failures", "No. failed", "No. of specimens"])
def test_a_count_in_the_labs_own_words(lives, heading):
    assert len(lives(f"Temp,Hours,{heading}\n170,100,1\n170,200,3")[170]) == 4


def test_the_columns_about_ageing_outrank_others_that_have_a_unit(times):
    header = "Test temperature (°C),Ageing temperature,Cure time (min),Time to failure"
    assert times(f"{header}\n23,170,30,5600") == {170: 5600}


def test_pulls_that_are_counted_in_cycles_are_not_failures(refusal):
    assert "needs a column of hours" in refusal("Temp,Cycle (h),Cycle,value\n170,168,1,80")
