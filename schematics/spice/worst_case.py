"""Finds the worst corner: skew each part alone, then skew them all the same way at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from schematics.spice.deck import Deck
from schematics.spice.runner import Run, each, simulate


class Range(NamedTuple):
    nominal: float
    lowest: float
    highest: float

    @property
    def deviation(self) -> float:
        return max(self.highest - self.nominal, self.nominal - self.lowest)


def worst_case(
    deck: Deck, measure: Callable[[Run], Mapping[str, float]], only: Sequence[str] = ()
) -> dict[str, Range]:
    def at(skews: Mapping[str, float]) -> Mapping[str, float]:
        return measure(simulate(replace(deck, skews=skews)))

    names = only or deck.toleranced()
    nominal, *alone = each(at, [{}, *({name: 1} for name in names)])
    ranges = {}
    for figure, centre in nominal.items():
        shifts = {name: found[figure] - centre for name, found in zip(names, alone, strict=True)}
        corners = [
            {name: way if shift > 0 else -way for name, shift in shifts.items()} for way in (-1, 1)
        ]
        lowest, highest = (found[figure] for found in each(at, corners))
        ranges[figure] = Range(centre, lowest, highest)
    return ranges
