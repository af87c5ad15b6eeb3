"""Titles and labels around a table that has a column for each temperature."""

import pytest

HEADER = "Specimen,170,180,190\n"
ROWS = "1,50,20,10\n2,60,30,15\n3,70,40,20\n"


def first_life(lives, text):
    return {celsius: each[0][1] for celsius, each in lives(text).items()}


@pytest.mark.parametrize(
    "title",
    [
        "Class 155 (F)",
        "Temperature class (F)",
        "Day shift; lab 2",
        "Grade 2 - second run",
        "Results year 2025",
        "Life test: week 12",
        "Specimen(s) of wire (D)",
        "Pulled every 7 days",
        "Hours to failure; cycle (days) as planned",
    ],
)
def test_a_word_in_a_title_is_no_unit(lives, title):
    assert first_life(lives, f"{title}\n{HEADER}{ROWS}") == {170: 50, 180: 20, 190: 10}


@pytest.mark.parametrize(
    ("title", "hours"),
    [
        ("Days to failure", 24),
        ("Life (d)", 24),
        ("t/d", 24),
        ("days", 24),
        ("Wire 7 [weeks]", 168),
        ("Wire 7 in weeks", 168),
        ("Ausfallzeit in Tagen", 24),
        ("Life (week)", 168),
        ("Failure times (days) with 7-day cycles", 24),
    ],
)
def test_a_title_may_state_the_unit_of_the_lives(lives, title, hours):
    assert first_life(lives, f"{title}\n{HEADER}{ROWS}")[170] == 50 * hours


@pytest.mark.parametrize("title", ["Ovens in °F", "Temperature (F)", "Fahrenheit", "Oven, deg F"])
def test_a_title_may_state_the_scale(lives, title):
    assert list(lives(f'"{title}"\nSpecimen,338,356,374\n{ROWS}')) == [170, 180, 190]


def test_a_unit_that_is_only_mentioned_is_asked_about(refusal, lives):
    text = f"Checked on working days\n{HEADER}{ROWS}"
    assert "may mean that the lives are in days" in refusal(text)
    assert first_life(lives, "Life (hours)\n" + text)[170] == 50


@pytest.mark.parametrize("label", ["n", "s", "Oven", "", "Cycle (days)"])
def test_a_row_that_breaks_the_numbering_is_not_taken_for_a_specimen(refusal, label):
    assert "row 5, column A" in refusal(f"{HEADER}{ROWS}{label},3,3,3")
    assert "row 2, column A" in refusal(f"{HEADER}{label},3,3,3\n{ROWS}")


@pytest.mark.parametrize("label", ["CV %", "σ", "Ø", "MW", "Range", "平均值"])
def test_a_known_summary_is_passed_over(lives, label):
    assert lives(f"{HEADER}{ROWS}{label},3,3,3") == lives(HEADER + ROWS)


def test_cycle_lengths_above_one_row_of_lives_are_not_a_specimen(refusal):
    assert "Cycle (days)" in refusal("Oven,170,180,190\nCycle (days),28,14,7\nLife (h),50,20,10")
