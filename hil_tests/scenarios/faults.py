"""Things that go wrong, each with what a sound specimen's shot must be recorded as if it is hit."""

from dataclasses import dataclass
from typing import Any

from twistbench._sim.wire import SHORT_OHMS

PASSED = "passed"


@dataclass(frozen=True)
class Fault:
    inject: Any
    outcomes: tuple[str, ...]


def _condition(*outcomes, **conditions):
    return Fault(lambda rig: rig.bench.circuit.change(**conditions), outcomes)


def _hold(button):
    return lambda rig: rig.bench.buttons.add(button)


def _bounce(button):
    def inject(rig):
        for edge in range(12):
            change = rig.bench.buttons.discard if edge % 2 else rig.bench.buttons.add
            rig.bench.time.after(edge * 0.0015, lambda change=change: change(button))

    return inject


def _lose_mains(rig):
    rig.cut_power()
    rig.wait(0.5)
    rig.power_on()


def _arc(rig):
    circuit = rig.bench.circuit
    pair = circuit.conditions.pairs[1]

    def set_ohms(ohms):
        pair.leak_ohms = ohms
        circuit.change()

    set_ohms(SHORT_OHMS)
    rig.bench.time.after(0.003, lambda: set_ohms(float("inf")))


def _set(name, value):
    return lambda rig: setattr(rig.bench, name, value)


FAULTS = {
    "lid": _condition("lid open", lid_closed=False),
    "emergency stop": _condition("emergency stop", estop_pressed=True),
    "STOP": Fault(_hold("stop"), ("stopped",)),
    "stuck START": Fault(_hold("start"), (PASSED,)),
    "bouncing OK": Fault(_bounce("ok"), (PASSED,)),
    "shorted relay": _condition("voltage stays on", relay_shorted=True),
    "welded reed": _condition("stray current", "sensor fault", welded_reeds=0b10),
    "open reed": _condition("no contact", open_reeds=0b01),
    "dead voltage channel": _condition("voltage sag", stuck_codes=(2048, None, None)),
    # With no proof that the voltage is off nothing is written, until the box is unplugged.
    "saturated voltage channel": _condition("power cut", stuck_codes=(4095, None, None)),
    # The fine range still shows that the sound specimen draws next to nothing.
    "dead current channel": _condition(PASSED, stuck_codes=(None, 2048, None)),
    "saturated current channel": _condition("sensor fault", stuck_codes=(None, 4095, None)),
    "dead fine channel": _condition("no contact", stuck_codes=(None, None, 2048)),
    "saturated fine channel": _condition("no contact", stuck_codes=(None, None, 0)),
    "lost samples": Fault(_set("drops_samples", True), ("lost samples",)),
    "sag": _condition("voltage sag", mains=0.85),
    "low voltage": _condition("wrong voltage", mains=0.92),
    "high voltage": _condition("wrong voltage", mains=1.08),
    "flat-topped wave": _condition("bad waveform", third_harmonic=0.15),
    "blown fuse": _condition("voltage sag", mains=0.0),
    "mains loss": Fault(_lose_mains, ("power cut",)),
    "short arc": Fault(_arc, ("failed", "trip latch")),
    "exception": Fault(lambda rig: rig.interrupt(ZeroDivisionError()), ("software fault",)),
    "Ctrl-C": Fault(lambda rig: rig.interrupt(KeyboardInterrupt()), ("power cut",)),
    "hung loop": Fault(lambda rig: rig.hang(0.5), ("lost samples", "voltage sag")),
    "reset": Fault(lambda rig: rig.reset(), ("power cut",)),
    "lost clock": Fault(_set("clock_offset_s", None), (PASSED,)),
}
