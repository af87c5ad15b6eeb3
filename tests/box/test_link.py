import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hil_tests.rigs.procedure import SOUND, START_UTC, pull_events, put, send_campaign
from twistbench._link.connection import RefusedError
from twistbench_core import protocol


def test_a_repeated_put_adds_nothing(box, pairs):
    hello = box.ask("hello")
    request = "put", hello["journal"], hello["last"], "host-1", ["cycle", START_UTC, "PE", 180, 48]
    box.ask(*request)

    with pytest.raises(RefusedError, match="moved on"):
        box.ask(*request)
    assert [event["kind"] for event in pull_events(box, hello["last"])] == ["cycle"]


def test_a_request_meant_for_another_journal_is_refused(box):
    for request in ("release", "other", 5), ("put", "other", 0, "host-1", ["reset", 0, ""]):
        with pytest.raises(RefusedError, match="another journal"):
            box.ask(*request)


def test_the_host_cannot_reset_a_fault_or_switch_the_contact_check_off(rig, operator, box):
    put(box, "contacts", "", check=0)
    operator.prepare_quick_test(500, [SOUND])
    operator.go_live()
    operator.circuit.change(estop_pressed=True)
    operator.expect("FAULT")
    put(box, "reset", "")
    rig.reset()
    rig.wait(2)

    operator.expect("FAULT emergency stop")
    operator.circuit.change(estop_pressed=False)
    operator.settle()
    operator.reset_fault()
    operator.choose("Settings")
    operator.expect("Contact check: on")


def test_the_host_can_stop_a_run_between_two_shots(rig, operator, box):
    operator.prepare_quick_test(500, [SOUND] * 3)
    operator.start_run()
    operator.expect("Position 1")
    rig.wait(0.2)

    assert box.ask("stop") is True
    assert operator.outcomes() == [(1, "passed"), (2, "stopped")]


def test_the_eleventh_campaign_waits_for_one_to_close(box):
    for number in range(10):
        send_campaign(box, f"C{number}", [], 0)
    with pytest.raises(RefusedError, match="10 campaigns at most"):
        send_campaign(box, "late", [], 0)

    put(box, "close", "C3")
    send_campaign(box, "late", [], 0)

    assert "late" in box.ask("hello")["campaigns"]


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "PE", "in"]),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=5,
)
VERBS = st.sampled_from(["hello", "pull", "results", "failures", "put", "clock", "release"]) | JSON


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(verb=VERBS, arguments=st.lists(JSON, max_size=4))
def test_every_request_gets_a_reply_and_none_upsets_the_box(rig, box, pairs, verb, arguments):
    rig.port.to_box += protocol.seal(protocol.REQUEST, 1, [verb, *arguments])
    rig.wait(0.3)

    assert rig.port.to_host.startswith((b'<1 ["ok"', b'<1 ["refused"'))
    assert box.ask("hello")["last_error"] == ""
    assert not rig.bench.gate_edges


def test_an_excluded_holder_says_so_and_offers_no_oven(rig, operator, box, pairs):
    put(box, "exclude", "PE", temperature_c=180, excluded=1)
    rig.wait(0.5)
    operator.open_holder("A PE")

    operator.expect("Excluded on the PC")
    assert "anyway" not in rig.bench.display.text
