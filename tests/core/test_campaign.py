import calendar
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twistbench_core import agenda, events
from twistbench_core.campaign import Campaign
from twistbench_core.events import EventError

START, HOUR = 1_750_000_000, 3600
PLAN = {
    "label": "PE",
    "wire": "enamelled-round",
    "diameter_um": 1000,
    "build_um": 65,
    "thermal_class": 155,
    "varnished": 0,
    "twists": 8,
    "force_mn": 13_500,
    "proof_volts": 700,
    "screening_volts": 2100,
    "cooling_minutes": 30,
    "group_time": "median",
}
FIGURES = {
    "volts": 0,
    "lowest_volts": 0,
    "microamps": 0,
    "crest_permille": 0,
    "centihertz": 0,
    "dwell_ms": 0,
    "femtofarads": 0,
    "loss_permille": 0,
}


class Lab:
    """One campaign with a holder of three at 200 °C, in cycles of 100 h."""

    def __init__(self, **plan):
        self.now = START
        self.campaign = Campaign(events.make("plan", START, "c", **PLAN | plan))
        self.add("holder", holder=0, temperature_c=200, cycle_hours=100, specimens=3)
        self.holder = self.campaign.holders[0]

    def add(self, kind, **fields):
        self.campaign.apply(events.make(kind, self.now, "c", **fields))

    def shoot(self, position, outcome):
        place = {"holder": 0, "cycle": self.holder.cycle, "position": position}
        self.add("shot", **place, outcome=outcome, reason="", **FIGURES)

    def proof(self, *failing):
        for position in self.holder.untested():
            self.shoot(position, "failed" if position in failing else "passed")

    def load(self):
        self.add("in", holder=0, cycle=self.holder.cycle + 1)

    def unload(self, hours):
        self.now += int(hours * HOUR)
        self.add("out", holder=0, cycle=self.holder.cycle)

    def cycle(self, hours, *failing):
        self.load()
        self.unload(hours)
        self.now += 5 * HOUR
        self.proof(*failing)

    def undo(self, stamp):
        self.add("undo", holder=0, cycle=self.holder.cycle, stamp=stamp)

    def step(self, after_s=0):
        task = agenda.Task(self.campaign, self.holder, self.now + after_s)
        return task.step, task.is_due


@pytest.fixture
def lab():
    return Lab()


def test_failure_times_come_from_the_real_hours_of_cycles_that_differ(lab):
    lab.cycle(100, 1)
    lab.cycle(130.5)
    lab.cycle(48, 2)

    assert lab.campaign.failure_hours() == {"A1": 50, "A2": 254.5}
    assert [(s.hours, s.cycles) for s in lab.holder.specimens() if not s.failed] == [(278.5, 3)]


def test_a_survivor_counts_only_the_cycles_that_it_has_passed(lab):
    lab.cycle(100)
    lab.load()
    lab.unload(100)

    assert [s.hours for s in lab.holder.specimens()] == [100, 100, 100]


def test_a_holder_goes_through_its_steps_in_order(lab):
    assert lab.step() == ("screen", True)
    lab.proof()
    assert lab.step() == ("load", True)
    lab.load()
    assert (lab.step(100 * HOUR - 1), lab.step(100 * HOUR)) == (("ageing", False), ("unload", True))
    lab.unload(100)
    assert (lab.step(1799), lab.step(1800)) == (("cooling", False), ("proof", True))
    lab.proof(1)
    assert lab.step() == ("load", True)
    lab.cycle(100, 2)
    assert lab.step() == ("done", False)


def test_a_logarithmic_mean_keeps_the_last_survivor_ageing():
    lab = Lab(group_time="log-mean", screening_volts=0)
    assert lab.step() == ("load", True)
    lab.cycle(100, 1, 2)

    assert lab.step() == ("load", True)


def test_an_overdue_holder_comes_before_everything_else(lab):
    lab.add("holder", holder=1, temperature_c=220, cycle_hours=24, specimens=3)
    lab.add("in", holder=1, cycle=1)

    def order(hours):
        return [task.holder.letter for task in agenda.agenda([lab.campaign], START + hours * HOUR)]

    assert (order(23), order(25)) == (["A", "B"], ["B", "A"])


def test_a_specimen_that_fails_screening_is_no_failure_and_can_be_replaced(lab):
    lab.proof(1, 2)
    lab.shoot(1, "passed")
    lab.cycle(100)

    assert [s.name for s in lab.holder.specimens()] == ["A1", "A3"]
    assert lab.campaign.failure_hours() == {}


def test_a_void_shot_is_no_verdict_and_keeps_the_holder_out_of_the_oven(lab):
    lab.load()
    lab.unload(100)
    lab.shoot(1, "void")

    assert (lab.holder.untested(), lab.holder.voids()) == ([2, 3, 1], [1])
    lab.shoot(2, "passed")
    lab.shoot(3, "passed")
    assert lab.step(HOUR) == ("proof", True)
    lab.shoot(1, "passed")
    lab.load()
    assert (lab.holder.cycle, lab.holder.voids()) == (2, [])


@pytest.mark.parametrize("position", [1, 2, 4])
def test_no_position_gets_a_second_verdict_in_one_cycle(lab, position):
    lab.cycle(100, 1)

    with pytest.raises(EventError, match="needs no shot"):
        lab.shoot(position, "passed")


def test_an_undone_stamp_leaves_no_hours_behind(lab):
    lab.load()
    lab.now += HOUR
    lab.undo("in")
    lab.load()
    lab.unload(10)
    lab.undo("out")
    assert lab.step(90 * HOUR - 1) == ("ageing", False)
    lab.unload(90)
    lab.proof(1)

    assert lab.campaign.failure_hours() == {"A1": 50}


def test_a_stamp_that_a_verdict_rests_on_cannot_be_undone(lab):
    lab.cycle(100)

    with pytest.raises(EventError, match="has to stay"):
        lab.undo("out")


def test_a_new_cycle_length_begins_with_the_next_cycle(lab):
    lab.load()
    lab.add("cycle", temperature_c=200, cycle_hours=24)
    assert lab.holder.due_utc == START + 100 * HOUR
    lab.unload(100)
    lab.proof()
    lab.load()

    assert lab.holder.due_utc == lab.now + 24 * HOUR


def test_setting_the_clock_adds_no_oven_hours(lab):
    lab.load()
    lab.now += 42 * HOUR
    lab.add("clock", was_utc=lab.now - 2 * HOUR)
    lab.unload(60)

    assert lab.holder.oven_seconds(1) == 100 * HOUR
    assert lab.holder.due_utc == lab.now


def test_time_cannot_run_backwards_in_an_oven(lab):
    lab.load()

    with pytest.raises(EventError, match="clock is before"):
        lab.unload(0)


def test_only_a_group_begun_later_and_lower_counts_as_added(lab):
    for holder, temperature_c in enumerate((190, 180, 210), 1):
        lab.add("holder", holder=holder, temperature_c=temperature_c, cycle_hours=24, specimens=3)
        if holder == 1:
            lab.load()

    assert [g.temperature_c for g in lab.campaign.groups() if g.added] == [180]


ACTIONS = st.one_of(
    st.tuples(st.just("load")),
    st.tuples(st.just("proof"), st.integers(0, 4)),
    st.tuples(st.just("unload"), st.integers(-1, 200)),
    st.tuples(st.just("undo"), st.sampled_from(["in", "out"])),
    st.tuples(st.just("shoot"), st.integers(1, 4), st.sampled_from(["passed", "failed", "void"])),
)


@given(st.lists(ACTIONS, max_size=40))
def test_a_refused_event_changes_nothing_and_any_state_survives_a_dump(actions):
    lab = Lab()
    for name, *arguments in actions:
        before = lab.campaign.checksum()
        try:
            getattr(lab, name)(*arguments)
        except EventError:
            assert lab.campaign.checksum() == before

    restored = Campaign.load(json.loads(json.dumps(lab.campaign.dump())))
    assert restored.checksum() == lab.campaign.checksum()
    assert restored.failure_hours() == lab.campaign.failure_hours()
    assert all(hours > 0 for hours in restored.failure_hours().values())


def test_the_checksum_follows_every_change(lab):
    seen = {lab.campaign.checksum()}
    for change in lab.proof, lab.load, lambda: lab.unload(5), lambda: lab.shoot(1, "void"):
        change()
        seen.add(lab.campaign.checksum())

    assert len(seen) == 5


@pytest.mark.parametrize(
    "packed",
    [
        None,
        5,
        [],
        [["in"]],
        ["teleport", START, "c"],
        ["in", START, "c", 0],
        ["in", START, "c", 0, 1, 2],
        ["in", START, "c", 12, 1],
        ["in", -1, "c", 0, 1],
        ["in", START + 0.5, "c", 0, 1],
        ["in", START, "c", True, 1],
        ["in", START, "é", 0, 1],
        ["in", START, "c" * 9, 0, 1],
        ["undo", START, "c", 0, 1, "sideways"],
        ["calibrate", START, "", [1, "2"], []],
        ["calibrate", START, "", [1, "2"], [1]],
        ["calibrate", START, "", "", []],
        ["close", START, ["c"]],
        ["contacts", START, "", 2],
    ],
)
def test_a_malformed_event_is_refused(packed):
    with pytest.raises(EventError):
        events.unpack(packed)


@pytest.mark.parametrize(
    ("kind", "name", "limits"),
    [
        ("in", "utc", (0, calendar.timegm((2099, 12, 31, 23, 59, 59)))),
        ("holder", "holder", (0, 11)),
        ("holder", "specimens", (1, 20)),
        ("holder", "cycle_hours", (1, 365 * 24)),
        ("in", "cycle", (0, 250)),
        ("plan", "proof_volts", (300, 3600)),
    ],
)
def test_an_event_is_taken_up_to_the_limits_of_a_box_and_no_further(kind, name, limits):
    usual = {"holder": 0, "cycle": 1, "temperature_c": 200, "cycle_hours": 24, "specimens": 3}

    def make(value):
        return events.make(kind, campaign="c", **PLAN | usual | {"utc": START, name: value})

    for value, beyond in zip(limits, (-1, 1), strict=True):
        assert make(value)[name] == value
        with pytest.raises(EventError, match=name):
            make(value + beyond)


def test_a_label_is_up_to_ten_printable_characters():
    assert Lab(label="PE ~ 155/2").campaign.label == "PE ~ 155/2"
    with pytest.raises(EventError, match="label"):
        Lab(label="PE ~ 155/21")


def test_an_origin_is_a_short_text_that_is_not_empty():
    assert [events.is_origin(v) for v in ("host-1", "", 7, "x" * 99)] == [True, False, False, False]


VERDICT = {"holder": 0, "position": 1, "outcome": "passed"}


@pytest.mark.parametrize(
    ("steps", "kind", "fields"),
    [
        (0, "in", {"holder": 0, "cycle": 2}),
        (0, "in", {"holder": 1, "cycle": 1}),
        (0, "undo", {"holder": 0, "cycle": 0, "stamp": "out"}),
        (0, "holder", {"holder": 0, "temperature_c": 180, "cycle_hours": 24, "specimens": 3}),
        (0, "holder", {"holder": 2, "temperature_c": 180, "cycle_hours": 24, "specimens": 3}),
        (0, "cycle", {"temperature_c": 180, "cycle_hours": 24}),
        (0, "plan", PLAN),
        (1, "in", {"holder": 0, "cycle": 1}),
        (1, "out", {"holder": 0, "cycle": 2}),
        (1, "undo", {"holder": 0, "cycle": 2, "stamp": "in"}),
        (1, "verdict", VERDICT | {"cycle": 1}),
        (2, "verdict", VERDICT | {"cycle": 2}),
        (3, "undo", {"holder": 0, "cycle": 1, "stamp": "out"}),
        (3, "withdraw", {"holder": 0, "cycle": 1, "position": 4}),
        (4, "in", {"holder": 0, "cycle": 3}),
    ],
)
def test_an_event_that_does_not_fit_the_state_is_refused_and_changes_nothing(
    lab, steps, kind, fields
):
    for step in [lab.load, lambda: lab.unload(9), lambda: lab.shoot(1, "failed"), lab.proof][
        :steps
    ]:
        step()
    lab.now += HOUR
    before = lab.campaign.checksum()

    with pytest.raises(EventError):
        lab.add(kind, **fields)
    assert lab.campaign.checksum() == before


def test_a_holder_cannot_go_back_in_before_it_came_out(lab):
    lab.cycle(100)
    lab.now = START + 100 * HOUR - 1

    with pytest.raises(EventError, match="clock is before"):
        lab.load()


def test_an_empty_holder_cannot_go_into_the_oven(lab):
    lab.cycle(100, 1, 2, 3)

    with pytest.raises(EventError, match="no specimen is left"):
        lab.load()


def test_a_stamp_can_be_undone_after_earlier_cycles_verdicts(lab):
    lab.cycle(100)
    lab.load()
    lab.undo("in")

    assert (lab.holder.cycle, lab.holder.in_oven) == (1, False)


def test_oven_time_is_of_the_cycles_asked_for(lab):
    for hours in 100, 30, 7:
        lab.cycle(hours)

    assert [lab.holder.oven_seconds(n) / HOUR for n in range(4)] == [0, 100, 130, 137]


def test_each_cycle_names_its_own_failures(lab):
    lab.cycle(100, 3)
    lab.cycle(100, 1)

    assert [lab.holder.failed_in(cycle) for cycle in range(3)] == [[], [3], [1]]


def test_a_position_stays_rejected_until_a_replacement_passes_its_screening(lab):
    lab.proof(2)
    lab.shoot(2, "void")

    assert (lab.holder.survivors(), lab.holder.failed_in(0)) == ([1, 3], [2])
    lab.shoot(2, "passed")
    assert lab.holder.survivors() == [1, 2, 3]


def test_a_holder_of_rejects_waits_for_replacements(lab):
    lab.proof(1, 2, 3)

    assert lab.step() == ("screen", True)


def test_the_last_positions_failure_can_be_amended(lab):
    lab.cycle(100, 2)
    lab.cycle(100, 3)
    lab.add("amend", holder=0, cycle=2, position=3, outcome="passed")

    assert lab.holder.survivors() == [1, 3]


def test_a_specimen_withdrawn_before_its_first_proof_has_no_hours(lab):
    lab.load()
    lab.unload(100)
    lab.add("withdraw", holder=0, cycle=1, position=1)

    assert lab.holder.specimens()[0].hours == 0


def test_moving_the_stamp_out_leaves_the_due_time(lab):
    lab.load()
    lab.unload(100)
    lab.add("restamp", holder=0, cycle=1, stamp="out", stamp_utc=START + HOUR)

    assert lab.holder.due_utc == START + 100 * HOUR


def test_a_closed_campaign_asks_for_nothing_even_after_a_restart(lab):
    lab.load()
    lab.add("close")

    [task] = agenda.agenda([Campaign.load(lab.campaign.dump())], START + 999 * HOUR)
    assert task.step == "done"


def test_a_second_holder_at_the_lowest_temperature_is_no_added_group(lab):
    lab.load()
    lab.add("exclude", temperature_c=200, excluded=1)
    assert not lab.campaign.group(200).added
    lab.add("holder", holder=1, temperature_c=200, cycle_hours=24, specimens=3)

    assert not lab.campaign.group(200).added


@pytest.mark.parametrize("step_s", [-START - 1, events.LATEST_UTC - START - HOUR])
def test_no_step_of_the_clock_moves_a_stamp_off_the_calendar(lab, step_s):
    lab.cycle(100)
    lab.now = max(step_s, 0)

    with pytest.raises(EventError, match="out of range"):
        lab.add("clock", was_utc=lab.now - step_s)


def test_a_step_of_the_clock_leaves_a_campaign_with_no_stamps_alone(lab):
    lab.add("clock", was_utc=START - HOUR)

    assert lab.campaign.checksum() == Lab().campaign.checksum()


def test_the_agenda_runs_from_unloading_by_proof_and_loading_to_what_is_done():
    labs = [Lab(label=label) for label in "abcdef"]
    done, ageing, _, load, proof, unload = labs
    done.add("close")
    load.proof()
    proof.load()
    proof.unload(1)
    unload.load()
    ageing.now += 50 * HOUR
    ageing.load()

    tasks = agenda.agenda([lab.campaign for lab in labs], START + 101 * HOUR)

    assert [task.step for task in tasks] == ["unload", "proof", "load", "screen", "ageing", "done"]
    assert [task.utc > 0 for task in tasks] == [True, True, False, False, True, False]


def test_a_ti_comes_with_the_third_groups_median():
    campaign, found = Campaign(events.make("plan", START, "c", **PLAN)), []
    for holder, temperature_c in enumerate((220, 200, 180)):
        life_s = round(20_000 * HOUR * 10 ** (5000 / (temperature_c + 273) - 5000 / (160 + 273)))
        outcomes = enumerate(["passed"] * 2 + ["failed"] * 3, 1)
        history = [
            ["holder", START, "c", holder, temperature_c, 24, 5],
            ["in", START, "c", holder, 1],
            ["out", START + 2 * life_s, "c", holder, 1],
            *(["verdict", START, "c", holder, 1, *verdict] for verdict in outcomes),
        ]
        for packed in history:
            campaign.apply(events.unpack(packed))
        found.append(campaign.ti())

    assert found == [None, None, pytest.approx(160)]


def test_an_added_group_is_held_against_the_coolest_whatever_the_order_of_the_holders(lab):
    lab.add("holder", holder=1, temperature_c=180, cycle_hours=100, specimens=3)
    lab.load()
    lab.add("holder", holder=2, temperature_c=190, cycle_hours=100, specimens=3)

    assert lab.campaign.temperatures_c() == [180, 190, 200]
    assert not any(holder.added for holder in lab.campaign.holders)


def test_a_clock_that_was_decades_behind_can_be_put_right(lab):
    lab.now = 1000
    lab.cycle(100, 1)
    was_utc, lab.now = lab.now, START

    lab.add("clock", was_utc=was_utc)

    assert lab.campaign.failure_hours() == {"A1": 50}
    assert lab.holder.stamps[-1] == START - 5 * HOUR
