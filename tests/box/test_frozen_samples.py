"""A journal and a conversation from format 1. Never change them: add a sample for a new format."""

import json
from pathlib import Path

import pytest

from hil_tests.rigs.procedure import Operator, pull_events
from twistbench._sim.bench import Bench
from twistbench._sim.rig import Rig
from twistbench_core.protocol import REPLY, unseal

SAMPLES = Path(__file__).parent.parent / "samples"
FILES = {path.name: path.read_bytes() for path in sorted((SAMPLES / "journal-1").iterdir())}
# Read here without the firmware's help: the list between the number and the checksum.
EVENTS = [
    json.loads(line[line.index(b" ") : -8])[1:]
    for content in FILES.values()
    for line in content.splitlines()
    if line.startswith(b"+")
]


@pytest.fixture(params=["from its snapshot", "from its records alone"])
def rig(request):
    rig = Rig(Bench(EVENTS[-1][1] + 3600))
    rig.flash.files.update(FILES)
    if "alone" in request.param:
        del rig.flash.files["snapshot"]
    with rig:
        yield rig


def test_the_journal_opens_whole(rig, box):
    stamps = [event[1] for event in EVENTS if event[0] in ("in", "out") and event[3] == 0]
    cycle_hours = [(out - put_in) / 3600 for put_in, out in zip(stamps[::2], stamps[1::2])]  # noqa: B905
    failures = [
        e[4:6] for e in EVENTS if e[0] == "shot" and e[3] == 0 and e[4] and e[6] == "failed"
    ]
    expected = {f"A{at}": sum(cycle_hours[:n]) - cycle_hours[n - 1] / 2 for n, at in failures}

    assert len(expected) >= 8
    assert box.ask("failures", EVENTS[0][2], 0) == pytest.approx(expected)
    assert [event["kind"] for event in pull_events(box)] == [event[0] for event in EVENTS]
    assert Operator(rig).next_job().split() == ["A", "PE", "27d", "23h"]


def test_the_conversation_gets_the_same_replies(rig):
    lines = (SAMPLES / "protocol-1.txt").read_bytes().splitlines(keepends=True)

    for request, reply in zip(lines[::2], lines[1::2], strict=True):
        rig.port.to_box += request
        rig.wait(1)
        assert unseal(REPLY, bytes(rig.port.to_host)) == unseal(REPLY, reply) is not None
        rig.port.to_host.clear()
