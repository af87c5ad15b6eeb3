"""The simulated waveforms that the docs show."""

import io

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from schematics.spice.bench import SAFE_VOLTS, TOP_VOLTS
from schematics.spice.trace import Trace
from schematics.studies import discharge, faults, switching


def waveforms() -> str:
    figure = Figure(figsize=(10, 6), layout="constrained")
    start, rejected, short, lid = figure.subplots(2, 2).flat

    hardest = max(switching.sweep(), key=lambda outcome: outcome.inrush_amps)
    title = f"Switching on with the worst inrush, {hardest.shot.volts} V"
    _plot(start, title, "V", hardest.bus, hardest.shot.gate_on_s, 0.06)

    random = switching.random_turn_on()
    title = f"Not used: a relay that fires at the crest, {random.shot.volts} V"
    _plot(rejected, title, "V", random.bus, random.shot.gate_on_s, 0.06)

    short_circuit = next(
        outcome for outcome in faults.sweep() if outcome.fault is faults.DEAD_SHORT
    )
    title = f"Dead short at {TOP_VOLTS} V, ended by the latch alone"
    _plot(
        short, title, "A", short_circuit.amps, faults.DEAD_SHORT.onset_s(short_circuit.corner), 0.02
    )

    at_top = (outcome for outcome in discharge.sweep() if outcome.volts == TOP_VOLTS)
    slowest = max(at_top, key=lambda outcome: outcome.safe_after_s)
    title = f"Slowest discharge after a lid switch opens, {TOP_VOLTS} V"
    _plot(lid, title, "V", slowest.bus, discharge.OPENS_AT_S, 0.15)
    lid.set_yscale("symlog", linthresh=SAFE_VOLTS)
    lid.set_yticks(ticks := [-3000, -300, -SAFE_VOLTS, 0, SAFE_VOLTS, 300, 3000], map(str, ticks))
    lid.axhspan(-SAFE_VOLTS, SAFE_VOLTS, color="#dcefdc")

    figure.suptitle("Simulated with ngspice; nothing here was measured on hardware")
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "twistbench", "svg.fonttype": "none"}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def _plot(axes: Axes, title: str, unit: str, trace: Trace, start_s: float, span_s: float) -> None:
    shown = trace.between(max(start_s, trace.seconds[0]), start_s + span_s)
    axes.plot((shown.seconds - start_s) * 1000, shown.values, linewidth=1.2)
    axes.set_title(title, fontsize=10)
    axes.set(xlabel="ms", ylabel=unit)
    axes.grid(color="#e4e4e4")
