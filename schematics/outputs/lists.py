"""The parts list and the wire list, as CSV."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from schematics.circuit import Circuit, Device, Terminal, nets_of
from schematics.rules import is_high_voltage, is_mains

_SCREENED = ("RETURN", "V_SENSE", "LAMP_SENSE")


def parts_list(circuits: Mapping[str, Circuit]) -> str:
    """One row for each thing to buy. `circuits` has the whole design for each controller."""
    versions: dict[tuple[str, Device, str], list[str]] = {}
    for controller, circuit in circuits.items():
        for name, part in circuit.items():
            versions.setdefault((name, part.device, part.label), []).append(controller)
    groups: dict[tuple[Device, str, str], list[str]] = {}
    for (name, device, label), controllers in sorted(versions.items(), key=lambda v: v[0][0]):
        version = "both" if len(controllers) == len(circuits) else controllers[0]
        groups.setdefault((device, label, version), []).append(name)
    header = (
        *("designators", "quantity", "version", "value", "description", "rating_needed"),
        *("rating_chosen", "part_number", "data_sheet", "footprint"),
    )
    rows = [
        (
            *(" ".join(names), len(names), version, label, device.description, device.needed),
            *(device.chosen, device.part_number, _data_sheet(device), device.footprint),
        )
        for (device, label, version), names in groups.items()
    ]
    return _csv([header, *rows])


def _data_sheet(device: Device) -> str:
    if device.checked:
        return f"checked: {device.checked}"
    return "NOT CHECKED" if device.part_number else "NOT CHECKED: buy to the chosen rating"


def wired_nets(circuit: Circuit) -> dict[str, list[Terminal]]:
    """The nets off the board, with the connector ways where they join it."""
    off_board = {n: part for n, part in circuit.items() if not part.on_board or part.is_connector}
    return nets_of(off_board)


def wire_for(net: str) -> str:
    if is_high_voltage(net):
        return "20 kV silicone, red"
    if is_mains(net):
        return "1.5 mm², " + ("brown" if net.startswith("L") else "light blue")
    if net == "PE":
        return "2.5 mm², green-yellow"
    if net in _SCREENED:
        return "screened, 600 V"
    return "1 mm²" if net in ("+24V", "+5V", "GND") else "0.5 mm²"


def wire_list(circuit: Circuit) -> str:
    rows = [
        (net, wire_for(net), " ".join(f"{t.part.designator}:{t.number}" for t in terminals))
        for net, terminals in wired_nets(circuit).items()
    ]
    return _csv([("net", "wire", "terminals"), *rows])


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
