"""The physical tier's own code, with a simulated person at a box on a real pty."""

import pytest

from hil_tests.rigs.micropython import MicroPythonRig
from hil_tests.rigs.physical import PhysicalOperator
from hil_tests.rigs.procedure import SHORT, SOUND, START_UTC, Operator
from twistbench._sim.bench import Bench


@pytest.mark.usefixtures("real_micropython")
def test_it_prompts_for_the_loads_and_reads_only_the_new_verdicts(tmp_path):
    prompts = []
    with MicroPythonRig(Bench(START_UTC), tmp_path) as rig:
        person = Operator(rig)
        person.quick_test(500, [SHORT])
        with rig.running():
            physical = PhysicalOperator(rig.port_name, prompts.append)

        physical.quick_test(500, [SOUND, SHORT])
        person.quick_test(500, [SOUND, SHORT])

        with rig.running():
            assert physical.outcomes() == [(1, "passed"), (2, "failed")]
    assert "Position 2: a wire link." in prompts[0]
