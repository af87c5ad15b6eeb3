"""The states of the high-voltage source, as one table.

    IDLE     contactors open, no voltage measured; the lid may be opened
    READY    contactors closed, no voltage measured; reeds may move and flash be written
    LIVE     the gate is on
    FALLING  the gate is off, and the voltage has not been seen to go yet
    FAULT    everything off; keeps its first cause until someone resets it

Only START leads out of IDLE, and only a measurement leads out of FALLING. A fault leads from
every state to FAULT. Any step that is not in the table is a bug, and so a fault too.
"""

from .reasons import SOFTWARE, Abort

IDLE = "idle"
READY = "ready"
LIVE = "live"
FALLING = "falling"
FAULT = "fault"

TRANSITIONS = {
    IDLE: {"START": READY, "dead": IDLE, "open": IDLE},
    READY: {"gate on": LIVE, "dead": READY, "open": IDLE},
    LIVE: {"gate off": FALLING},
    FALLING: {"dead": READY},
    FAULT: {"reset": IDLE, "dead": FAULT, "open": FAULT, "gate off": FAULT},
}


class Machine:
    def __init__(self) -> None:
        self.state = IDLE
        self.cause = ""

    def step(self, trigger: str) -> None:
        if trigger not in TRANSITIONS[self.state]:
            self.fault(SOFTWARE)
            raise Abort(self.cause)
        self.state = TRANSITIONS[self.state][trigger]

    def fault(self, cause: str) -> None:
        if self.state != FAULT:
            self.state, self.cause = FAULT, cause
