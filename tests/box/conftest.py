import pytest

from hil_tests.rigs.procedure import START_UTC, Operator, send_campaign
from twistbench._sim.bench import Bench
from twistbench._sim.rig import Rig
from twistbench._sim.wire import Pair


@pytest.fixture
def rig():
    with Rig(Bench(START_UTC)) as rig:
        yield rig


@pytest.fixture
def operator(rig):
    return Operator(rig)


@pytest.fixture
def box(rig):
    with rig.connection() as connection:
        yield connection


@pytest.fixture
def pairs(rig, box):
    """The campaign PE is on the box, and these three specimens are in the fixture."""
    send_campaign(box, "PE", temperatures_c=(180, 200, 220), specimens=3)
    rig.wait(0.5)
    pairs = {position: Pair() for position in (1, 2, 3)}
    rig.bench.circuit.change(pairs=pairs)
    return pairs
