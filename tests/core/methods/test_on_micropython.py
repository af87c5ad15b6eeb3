"""The box does not import the standards' package, but the core promises that it could."""

import subprocess

import pytest

from hil_tests.rigs import micropython

PROGRAM = """
from twistbench_core.standards import fixed_frame, iec60172, iec60216, iec60216_5, ieee98, scatter
from twistbench_core.standards import evaluation, properties, rules

rows = [(150, 0, 100, None)]
for t, hours in ((150, 4000), (170, 1000), (190, 200)):
    rows += [(t, hours, 60, None), (t, 4 * hours, 40, None)]
curves = properties.Readings(rows, 50, True).curves_of_means("interpolate")
points = [evaluation.Point(g, g.temperature_c, "median") for g in properties.groups_of(curves)]
result = evaluation.Evaluation(points, "median", 20000, False)
checked = ieee98.rules(result, "destructive") + iec60216.rules(result, "destructive", 5)
print(ieee98.index_text(result.ti, 20000), iec60216.index_text(result.ti, 20000, result.hic))
print([finding.code for finding in rules.findings_of(checked + properties.pull_rules(curves))])
"""


@pytest.mark.usefixtures("real_micropython")
def test_a_destructive_test_is_evaluated_under_micropython():
    command = micropython.command("-c", PROGRAM)
    output = subprocess.check_output(command, env=micropython.environment(), text=True)

    assert output.splitlines() == [
        "TI 20kh/140 TI 140, HIC 8.2",
        "['crosses-early', 'pull-count']",
    ]
