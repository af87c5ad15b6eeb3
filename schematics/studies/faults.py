"""The stress on every rated part when the worst happens at full voltage, with no firmware help."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple

from schematics.catalogue import wired
from schematics.circuit import Part
from schematics.sheets.scanner import position_net, reference_coil
from schematics.spice import bench
from schematics.spice.bench import STIFF, TOP_VOLTS, Corner
from schematics.spice.converter import CHANNELS
from schematics.spice.deck import Deck
from schematics.spice.runner import Run, each, simulate
from schematics.spice.trace import Trace
from schematics.studies.backstops import relay_drive

SHOT_PERIOD_S = 1.3
FAULT_S = 0.1  # ample for the contactors to open, should the relay not
_SHORT_OHMS = 10
_SPIKE_S = 50e-6
_STUCK = {"K201.shorted": 1}


class Fault(NamedTuple):
    name: str
    reference: int | None = None  # a reference load closes, where otherwise a specimen shorts
    volts: int = TOP_VOLTS
    removed: tuple[str, ...] = ()
    settings: Mapping[str, float] = {}


DEAD_SHORT = Fault("Dead short")
FAULTS = (
    DEAD_SHORT,
    Fault("Dead short, relay shorted", settings=_STUCK),
    # An open shunt trips the latch on the strays' current alone; only a stuck relay gets further.
    Fault("Dead short, relay shorted, shunt open", removed=("R213", "R214"), settings=_STUCK),
    Fault(
        "Dead short, relay shorted, shunt and D202 open",
        removed=("R213", "R214", "D202"),
        settings=_STUCK,
    ),
    Fault("Dead short, variac at its end", volts=4400),
    Fault("Self-check load", reference=5),
    Fault("Heaviest reference load by mistake", reference=8),
)


class Stress(NamedTuple):
    designator: str
    unit: str
    seen: float
    rated: float


class Outcome(NamedTuple):
    fault: Fault
    corner: Corner
    amps: Trace  # through the specimen, from the onset
    mains_a2s: float
    gate_off_s: float
    pin_volts: tuple[float, float]  # lowest and highest on any ADC pin
    stresses: list[Stress]


def onset_s(corner: Corner) -> float:
    """At a crest, once the inrush is over."""
    return 3.25 * corner.period_s


def deck(fault: Fault, corner: Corner) -> Deck:
    onset = onset_s(corner)
    lines = [
        *bench.mains(corner),
        *bench.rails(),
        *bench.controller([0.002], 1),
        *bench.fixture(0, [], {}),
        *bench.load(
            position_net(0), _SHORT_OHMS, onset if fault.reference is None else wired.NEVER
        ),
    ]
    if fault.reference is not None:
        lines.append(bench.drive(reference_coil(fault.reference), 1, [onset], bench.COIL_VOLTS))
    settings = {**corner.tap(fault.volts), **fault.settings}
    title, sheets = f"{fault.name} at {fault.volts} V", (2, 3, 5, 6, 7)
    stop_s = onset + FAULT_S
    return Deck(title, sheets, tuple(lines), stop_s, 80e-6, corner.skews, settings, fault.removed)


def measure(case: tuple[Fault, Corner]) -> Outcome:
    fault, corner = case
    circuit, onset = deck(fault, corner), onset_s(corner)
    run = simulate(circuit)
    mains = run.amps("Vmains")
    pins = [run.volts(channel).values for channel in CHANNELS]
    return Outcome(
        fault,
        corner,
        amps=run.amps("Vload").between(onset + _SPIKE_S, circuit.stop_s),
        mains_a2s=mains.times(mains).integral,
        gate_off_s=relay_drive(run).last_above(1) - onset,
        pin_volts=(min(pin.min() for pin in pins), max(pin.max() for pin in pins)),
        stresses=[
            stress for part in circuit.parts() for stress in _stresses(run, circuit, part, corner)
        ],
    )


def _stresses(run: Run, circuit: Deck, part: Part, corner: Corner) -> Iterator[Stress]:
    device, name = part.device, part.designator
    if device.peak_volts is None and device.watts is None:
        return
    first, second, *_ = (part.nets[pin] for pin in device.pins)
    volts = run.volts(first, second)
    if device.peak_volts:
        yield Stress(name, "V", volts.peak, device.peak_volts)
    if device.watts:
        if device.model == "R":
            amps = Trace(volts.seconds, volts.values / circuit.values(part)[name])
        else:
            amps = run.amps(f"v.x{name}.vsense")
        watts, onset = volts.times(amps), onset_s(corner)
        steady = watts.between(onset - corner.period_s, onset).integral / corner.period_s
        extra_joules = max(0, watts.between(onset, circuit.stop_s).integral - steady * FAULT_S)
        yield Stress(name, "W", steady + extra_joules / SHOT_PERIOD_S, device.watts)


@cache
def sweep() -> list[Outcome]:
    return each(measure, product(FAULTS, bench.at_both_frequencies(STIFF)))


def worst_stresses() -> list[Stress]:
    """For each part and rating, the most that any fault asks of it."""
    every = sorted((s for outcome in sweep() for s in outcome.stresses), key=lambda s: s.seen)
    return sorted({(stress.designator, stress.unit): stress for stress in every}.values())
