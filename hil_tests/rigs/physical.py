"""A real box. A person follows the prompts, and the verdicts are read over the link."""

from hil_tests.rigs.procedure import Operator, pull_events
from twistbench._link.ports import connect


class PhysicalOperator:
    outcomes = Operator.outcomes

    def __init__(self, port, prompt=input):
        self._port = port
        self._prompt = prompt
        with connect(port) as box:
            self._after = box.ask("hello")["last"]

    def quick_test(self, volts, loads, at_position=None, do=None):
        steps = ["With the green lamp on and the red one off, open the lid."]
        steps += [
            f"Position {n}: {load.description if load else 'nothing'}."
            for n, load in enumerate(loads, 1)
        ]
        steps.append(f"Run a quick test at {volts} V on positions 1 to {len(loads)}.")
        if do:
            steps.append(f"While the display shows position {at_position}, {do}.")
        self._prompt("\n" + "\n".join(steps) + "\nPress Enter when the result is shown. ")

    def recorded(self, kind):
        with connect(self._port) as box:
            return [event for event in pull_events(box, self._after) if event["kind"] == kind]
