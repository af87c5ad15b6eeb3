import pytest


def table(*hours, separator="\t"):
    rows = [f"{170 + 10 * i}{separator}{text}" for i, text in enumerate(hours)]
    return "\n".join([f"temp{separator}hours", *rows])


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["5.600,0", "640,5"], [5600, 640.5]),
        (["5,600.0", "640.5"], [5600, 640.5]),
        (["5\xa0600,5", "1 500"], [5600.5, 1500]),
        (["5'600", "1’500.5"], [5600, 1500.5]),
        (["5.6E+03", "\uff16\uff14\uff10"], [5600, 640]),
        (["5.600", "0.125"], [5.6, 0.125]),
        (["5,600", "2,600", "640"], [5600, 2600, 640]),
        (["5.600", "2.600", "640"], [5600, 2600, 640]),
        (["1,125", "2", "4"], [1.125, 2, 4]),
        (["829.179", "216.936"], [829.179, 216.936]),
    ],
)
def test_the_numbers_show_their_mark(times, written, meant):
    assert list(times(table(*written)).values()) == meant


@pytest.mark.parametrize(
    "text",
    [
        table("5.600", "2.600", "1.500"),
        table("5,600", "2,600", "1,500"),
        table("5.600", "64"),
        table("1.125", "900", "800"),
        table("1.120", "1500", "800"),
        table("5.600", "2.600", "1.500", separator=","),
        table("5.600", "2.600", "640", separator=","),
    ],
)
def test_a_mark_that_the_file_leaves_open_is_asked_for(refusal, text):
    message = refusal(text)
    assert message.startswith("wire.csv, row 2, column B (hours)")
    assert "--decimal point or --decimal comma" in message


@pytest.mark.parametrize(("decimal", "hours"), [("point", 5.6), ("comma", 5600)])
def test_the_option_settles_it(times, decimal, hours):
    assert times(table("5.600"), decimal=decimal) == {170: hours}


def test_a_plain_csv_may_give_its_readings_three_decimals(read):
    readings = read("temp,hours,value\n200,0,2.500\n200,500,1.125").readings
    assert [reading.value for reading in readings] == [2.5, 1.125]


def test_two_marks_in_one_file_are_refused_with_both_places(refusal):
    message = refusal(table("5600.5", "640,5"))
    assert 'row 3, column B (hours): "640,5"' in message
    assert '"5600.5" in row 2' in message


def test_an_option_that_contradicts_the_file_is_refused(refusal):
    assert "check --decimal" in refusal(table("640,5"), decimal="point")
