"""Reads the circuit off the sheets, as a person would: by following the wires."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from schematics.circuit import Circuit
from schematics.drawing.canvas import Point
from schematics.drawing.sheet import Sheet


class DrawingError(Exception):
    """The sheets do not describe one unambiguous circuit."""


def read_circuit(sheets: Iterable[Sheet]) -> Circuit:
    circuit: Circuit = {}
    for sheet in sheets:
        if loose := loose_ends(sheet):
            raise DrawingError(f"sheet {sheet.number} has loose ends at {loose}")
        for designator, drawn in sheet.parts.items():
            part = circuit.setdefault(designator, replace(drawn, nets={}, unused=set()))
            if (part.device, part.value) != (drawn.device, drawn.value):
                raise DrawingError(f"{designator} names two different parts")
            part.unused |= drawn.unused
        nets = _net_at(sheet)
        for designator, pin, at in sheet.pins:
            if circuit[designator].nets.setdefault(pin, nets[at]) != nets[at]:
                raise DrawingError(f"pin {pin} of {designator} is drawn on two nets")
    return circuit


def loose_ends(sheet: Sheet) -> list[Point]:
    named = {at for at, _ in sheet.names}
    return [at for at, count in _branches(sheet).items() if count == 1 and at not in named]


def junctions(sheet: Sheet) -> list[Point]:
    return [at for at, count in _branches(sheet).items() if count > 2]


def _points(sheet: Sheet) -> list[Point]:
    return [pin.at for pin in sheet.pins] + [end for wire in sheet.wires for end in wire]


def _branches(sheet: Sheet) -> Counter[Point]:
    """How many ways lead on from each pin and wire end. Wires that only cross do not meet."""
    branches = Counter(_points(sheet))
    for at in branches:
        branches[at] += 2 * sum(_lies_on(at, wire) and at not in wire for wire in sheet.wires)
    return branches


def _lies_on(at: Point, wire: tuple[Point, Point]) -> bool:
    low, high = sorted(wire)
    return low[0] <= at[0] <= high[0] and low[1] <= at[1] <= high[1]


def _net_at(sheet: Sheet) -> dict[Point, str]:
    group = {at: {at} for at in _points(sheet)}
    for wire in sheet.wires:
        joined = {member for at in group if _lies_on(at, wire) for member in group[at]}
        group.update(dict.fromkeys(joined, joined))

    nets: dict[Point, str] = {}
    for at, name in sheet.names:
        if at not in group:
            raise DrawingError(f"the name {name} touches nothing on sheet {sheet.number}")
        if nets.get(at, name) != name:
            raise DrawingError(f"sheet {sheet.number} joins {nets[at]} to {name}")
        nets.update(dict.fromkeys(group[at], name))
    for designator, pin, at in sheet.pins:
        if at not in nets:
            number = sheet.parts[designator].device.pins[pin].number
            nets.update(dict.fromkeys(group[at], f"{designator}_{number}"))
    return nets
