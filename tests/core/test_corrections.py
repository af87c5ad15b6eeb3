"""Corrections, as the box and the host both apply them."""

import math
import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twistbench_core import agenda, events, validity
from twistbench_core.campaign import Campaign
from twistbench_core.events import EventError
from twistbench_core.lifetimes import LOG_MEAN, MEDIAN, Group, Specimen

HOUR = 3600
START = 1_700_000_000
PLAN = [
    "plan",
    START,
    "c",
    "wire",
    "enamelled-round",
    1000,
    65,
    155,
    0,
    8,
    13500,
    700,
    0,
    0,
    MEDIAN,
]


def apply(campaign, kind, hours=0, **fields):
    campaign.apply(events.make(kind, START + hours * HOUR, "c", **({"holder": 0} | fields)))


def aged(*failures):
    """Five specimens at 200 °C. Cycle n runs from 110(n - 1) h for 100 h."""
    campaign = Campaign(events.unpack(PLAN))
    apply(campaign, "holder", temperature_c=200, cycle_hours=100, specimens=5)
    for cycle, failed in enumerate(failures, 1):
        apply(campaign, "in", 110 * cycle - 110, cycle=cycle)
        apply(campaign, "out", 110 * cycle - 10, cycle=cycle)
        for position in campaign.holders[0].untested():
            outcome = "failed" if position in failed else "passed"
            apply(campaign, "verdict", cycle=cycle, position=position, outcome=outcome)
    return campaign


def restamp(campaign, cycle, stamp, hours):
    apply(campaign, "restamp", cycle=cycle, stamp=stamp, stamp_utc=START + hours * HOUR)


def step(campaign):
    return agenda.agenda([campaign], START + 9999 * HOUR)[0].step


def group(failures, withdrawn=(), ageing=()):
    specimens = [Specimen("", hours, hours) for hours in failures]
    specimens += [Specimen("", hours, None, withdrawn=True) for hours in withdrawn]
    return Group(200, specimens + [Specimen("", hours, None) for hours in ageing])


def test_a_moved_stamp_changes_every_later_failure_time():
    campaign = aged([1], [2])
    restamp(campaign, 1, "out", 80)
    assert campaign.failure_hours() == {"A1": 40, "A2": 130}


def test_a_forgotten_stamp_is_supplied_and_sets_the_due_time():
    campaign = aged([])
    restamp(campaign, 2, "in", 120)
    assert campaign.holders[0].due_utc == START + 220 * HOUR
    restamp(campaign, 2, "in", 105)
    restamp(campaign, 1, "in", 5)
    assert campaign.holders[0].due_utc == START + 205 * HOUR
    restamp(campaign, 2, "out", 200)
    assert campaign.holders[0].oven_seconds(2) == (95 + 95) * HOUR


@pytest.mark.parametrize(
    ("cycle", "stamp", "hours"),
    [(1, "out", 0), (1, "out", 111), (2, "in", 99), (2, "in", 210), (3, "out", 400), (0, "out", 1)],
)
def test_a_stamp_out_of_order_is_refused_and_changes_nothing(cycle, stamp, hours):
    campaign = aged([], [])
    with pytest.raises(EventError):
        restamp(campaign, cycle, stamp, hours)
    assert campaign.checksum() == aged([], []).checksum()


@pytest.mark.parametrize(("cycle", "stamp", "hours"), [(1, "out", 110), (2, "in", 100)])
def test_a_holder_may_go_back_in_at_once(cycle, stamp, hours):
    campaign = aged([], [])
    restamp(campaign, cycle, stamp, hours)
    assert campaign.holders[0].oven_seconds(2) == 210 * HOUR


def test_a_clock_step_keeps_a_corrected_cycles_length():
    campaign = aged([1])
    restamp(campaign, 1, "out", 80)
    apply(campaign, "clock", 500, was_utc=START + 497 * HOUR)
    assert campaign.failure_hours() == {"A1": 40}


def test_a_withdrawn_specimen_is_not_shot_and_does_not_hold_the_holder_up():
    campaign = aged([])
    apply(campaign, "in", 110, cycle=2)
    apply(campaign, "out", 210, cycle=2)
    for position in range(1, 5):
        apply(campaign, "verdict", cycle=2, position=position, outcome="passed")
    assert step(campaign) == agenda.PROOF
    apply(campaign, "withdraw", cycle=2, position=5)
    dropped = campaign.holders[0].specimens()[4]
    assert (dropped.failed, dropped.hours, step(campaign)) == (False, 100, agenda.LOAD)
    with pytest.raises(EventError):
        apply(campaign, "verdict", cycle=2, position=5, outcome="failed")


@pytest.mark.parametrize(("cycle", "hours"), [(1, 100), (2, 200), (3, 200)])
def test_withdrawing_a_failed_specimen_censors_it_at_a_pass(cycle, hours):
    campaign = aged([], [], [1])
    apply(campaign, "withdraw", cycle=cycle, position=1)
    assert (campaign.failure_hours(), campaign.holders[0].specimens()[0].hours) == ({}, hours)


def test_a_holder_of_withdrawn_specimens_is_done_and_has_no_time():
    for campaign in (aged(), aged([])):
        for position in range(1, 6):
            apply(campaign, "withdraw", cycle=1, position=position)
        assert (step(campaign), campaign.group(200).hours(MEDIAN)) == (agenda.DONE, None)
    findings = validity.check_result(campaign.endurance())
    assert "only withdrawn specimens" in findings[-1].message


@pytest.mark.parametrize(
    ("specimens", "median"),
    [
        # It left before the median, so that is the middle of the other three.
        (group([100, 200], withdrawn=[50], ageing=[300]), 200),
        # It had outlasted the median, so it ranks above: failure 3 of 5.
        (group([100, 200, 300, 400], withdrawn=[350]), 300),
        (group([100, 200, 300, 400], withdrawn=[300]), 300),
        (group([100, 200, 300, 400], withdrawn=[250]), math.sqrt(200 * 300)),
        (group([100, 200, 300, 400], withdrawn=[10, 350]), 300),
        (group([100, 200, 300, 400], withdrawn=[350, 10]), 300),
        (group([100], withdrawn=[50], ageing=[300, 300]), None),
        (group([100, 200], withdrawn=[50], ageing=[150]), None),
    ],
)
def test_the_median_counts_a_withdrawn_specimen_only_if_it_outlasted_it(specimens, median):
    assert specimens.hours(MEDIAN) == pytest.approx(median)


@given(st.lists(st.integers(100, 999), min_size=1), st.lists(st.integers(0, 99)))
def test_early_withdrawals_leave_the_others_median_and_mean(failures, withdrawn):
    logs = [math.log(hours) for hours in failures]
    for group_time, average in ((MEDIAN, statistics.median), (LOG_MEAN, statistics.mean)):
        assert group(failures, withdrawn).hours(group_time) == pytest.approx(
            math.exp(average(logs))
        )


def test_an_amended_verdict_replaces_the_old_one():
    campaign = aged([], [1])
    apply(campaign, "in", 220, cycle=3)
    apply(campaign, "amend", cycle=2, position=1, outcome="passed")
    apply(campaign, "amend", cycle=1, position=2, outcome="failed")
    assert (campaign.failure_hours(), campaign.holders[0].survivors()) == ({"A2": 50}, [1, 3, 4, 5])


@pytest.mark.parametrize(
    ("cycle", "position", "outcome"),
    [(1, 1, "passed"), (2, 1, "failed"), (4, 2, "failed"), (2, 2, "passed"), (1, 6, "failed")],
)
def test_no_amendment_invents_a_proof(cycle, position, outcome):
    with pytest.raises(EventError):
        apply(aged([1], [], []), "amend", cycle=cycle, position=position, outcome=outcome)


@pytest.mark.parametrize("cycle", [1, 2])
@pytest.mark.parametrize("mistake", [{"kind": "amend", "outcome": "failed"}, {"kind": "withdraw"}])
def test_a_pass_undoes_a_mistaken_correction_even_after_a_restart(mistake, cycle):
    campaign = aged([], [], [2], [], [])
    before = campaign.checksum()
    for position in (1, 2):
        apply(campaign, **mistake, cycle=cycle, position=position)
    campaign = Campaign.load(campaign.dump())

    for position in (2, 1):
        apply(campaign, "amend", cycle=cycle, position=position, outcome="passed")

    assert campaign.failure_hours() == {"A2": 250}
    assert campaign.checksum() == before


def test_a_failure_that_was_moved_one_cycle_back_can_be_moved_forward_again():
    campaign = aged([], [1])
    apply(campaign, "amend", cycle=1, position=1, outcome="failed")
    assert campaign.failure_hours() == {"A1": 50}

    apply(campaign, "amend", cycle=1, position=1, outcome="passed")

    assert campaign.failure_hours() == {"A1": 150}


def test_an_amendment_supplies_a_lost_verdict_but_not_one_that_is_still_to_come():
    campaign = aged([])
    apply(campaign, "in", 110, cycle=2)
    apply(campaign, "out", 210, cycle=2)
    with pytest.raises(EventError, match="no such verdict"):
        apply(campaign, "amend", cycle=2, position=1, outcome="failed")
    apply(campaign, "in", 220, cycle=3)

    apply(campaign, "amend", cycle=2, position=1, outcome="failed")

    assert campaign.failure_hours() == {"A1": 150}


def test_a_stamp_in_is_not_supplied_while_a_verdict_is_missing():
    campaign = aged()
    for cycle, stamp, hours in (1, "in", 0), (1, "out", 100):
        restamp(campaign, cycle, stamp, hours)

    with pytest.raises(EventError, match="no verdict"):
        restamp(campaign, 2, "in", 110)


def test_a_holder_goes_in_only_after_its_latest_stamp_out():
    campaign = aged([], [])
    with pytest.raises(EventError, match="before the last stamp"):
        apply(campaign, "in", 209, cycle=3)
    apply(campaign, "in", 210, cycle=3)

    with pytest.raises(EventError, match="another step"):
        apply(campaign, "in", 220, cycle=4)


def test_only_a_reject_gets_a_second_screening():
    campaign = aged()
    apply(campaign, "verdict", cycle=0, position=1, outcome="passed")

    with pytest.raises(EventError, match="needs no shot"):
        apply(campaign, "verdict", cycle=0, position=1, outcome="failed")


def test_an_excluded_group_leaves_the_result_and_can_be_aged_afresh():
    campaign = aged([1, 2])
    apply(campaign, "exclude", temperature_c=200, excluded=1)
    assert (campaign.groups(), step(campaign)) == ([], agenda.DONE)
    apply(campaign, "holder", holder=1, temperature_c=200, cycle_hours=100, specimens=3)
    apply(campaign, "in", holder=1, cycle=1)
    assert [s.name for s in campaign.groups()[0].specimens] == ["B1", "B2", "B3"]
    apply(campaign, "exclude", temperature_c=200, excluded=0)
    assert len(campaign.groups()[0].specimens) == 8


def test_a_snapshot_keeps_the_corrections():
    campaign = aged([1])
    apply(campaign, "withdraw", cycle=1, position=3)
    apply(campaign, "exclude", temperature_c=200, excluded=1)
    [holder] = Campaign.load(campaign.dump()).holders
    assert (holder.withdrawn(), holder.excluded) == ([3], True)
