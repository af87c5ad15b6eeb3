from datetime import UTC, datetime

from hypothesis import example, given
from hypothesis import strategies as st

from twistbench._sim.display import Display
from twistbench_box import font
from twistbench_box._hv import reasons
from twistbench_box._panel import text
from twistbench_box.boards import calendar


@given(st.integers(0, 4_102_444_799))
@example(1_709_164_800)
@example(1_735_689_599)
def test_the_calendar_agrees_with_datetime(utc):
    parts = datetime.fromtimestamp(utc, UTC).timetuple()[:6]

    assert calendar.to_calendar(utc) == parts
    assert calendar.from_calendar(*parts) == utc


def test_every_character_has_a_shape_of_its_own():
    shapes = {bytes(font.render(chr(code))) for code in [*range(32, 127), ord("°")]}

    assert len(shapes) == 96


def test_a_character_that_the_font_lacks_shows_as_a_question_mark():
    display = Display()
    display.write_page(0, bytes(font.render("Ω 200°C and far too long a line", inverted=True)))

    assert display.lines[0] == "? 200°C and far too l"


def test_every_remedy_fits_one_screen_below_its_reason():
    assert max(len(text.wrap(remedy)) for remedy in reasons.REMEDIES.values()) <= 4


def test_waits_round_up_so_that_none_reads_as_over():
    waits = [text.duration(seconds) for seconds in (1, 3600, 3601, 86400 * 49)]

    assert waits == ["1m", "1h 0m", "1h 1m", "49d 0h"]
