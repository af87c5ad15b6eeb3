"""One holder of specimens: its oven stamps and the verdict at each position."""

from array import array

from .events import FAILED, HOLDER_LETTERS, PASSED, SCREENING_CYCLE, VOID, EventError
from .lifetimes import Specimen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_OUTCOMES = (None, PASSED, FAILED, VOID)


class Holder:
    """Positions count from 1. Cycle 0 is the screening of new specimens.

    The state is kept in arrays, so that ten campaigns fit the box's memory.
    """

    def __init__(self, index: int, temperature_c: int, cycle_hours: int, size: int) -> None:
        self.index = index
        self.temperature_c = temperature_c
        self.cycle_hours = cycle_hours
        self.added = False
        self.due_utc = 0
        self.stamps = array("I")  # In, out, in, out...
        self._outcomes = bytearray(size)
        self._rounds = bytearray(size)  # One more than the cycle of the latest verdict.

    @property
    def letter(self) -> str:
        return HOLDER_LETTERS[self.index]

    @property
    def size(self) -> int:
        return len(self._outcomes)

    @property
    def cycle(self) -> int:
        return (len(self.stamps) + 1) // 2

    @property
    def in_oven(self) -> bool:
        return len(self.stamps) % 2 == 1

    def oven_seconds(self, cycles: int) -> int:
        """The real time in the oven over the first `cycles` completed cycles."""
        return sum(self.stamps[2 * n + 1] - self.stamps[2 * n] for n in range(cycles))

    def survivors(self) -> list[int]:
        return [p for p in range(1, self.size + 1) if self._outcome(p) != FAILED]

    def failed_in(self, cycle: int) -> list[int]:
        return [
            p
            for p in range(1, self.size + 1)
            if self._outcome(p) == FAILED and self._rounds[p - 1] == cycle + 1
        ]

    def voids(self) -> list[int]:
        return [p for p in self.survivors() if self._outcome(p) == VOID]

    def untested(self) -> list[int]:
        """Survivors with no verdict in this cycle. Voids come last, so none blocks the rest."""
        waiting = [p for p in self.survivors() if self._rounds[p - 1] <= self.cycle]
        return sorted(waiting, key=lambda p: (self._outcome(p) == VOID, p))

    def specimens(self) -> list[Specimen]:
        """Those that went into the oven, with their real hours."""
        if not self.stamps:
            return []
        hours = [self.oven_seconds(n) / 3600 for n in range(len(self.stamps) // 2 + 1)]
        found = []
        for position in range(1, self.size + 1):
            name = f"{self.letter}{position}"
            cycle = max(self._rounds[position - 1] - 1, 0)
            if self._outcome(position) != FAILED:
                found.append(Specimen(name, hours[cycle], None, cycle))
            elif cycle != SCREENING_CYCLE:
                found.append(Specimen(name, hours[cycle - 1], hours[cycle], cycle))
        return found

    def undoable_stamp(self) -> str | None:
        """The latest stamp, unless a verdict rests on it."""
        if not self.stamps or max(self._rounds) > self.cycle:
            return None
        return "in" if self.in_oven else "out"

    def stamp_in(self, cycle: int, utc: int) -> None:
        _require(not self.in_oven and cycle == self.cycle + 1, "the holder is at another step")
        _require(bool(self.survivors()), "no specimen is left")
        if self.stamps:
            _require(not self.untested(), "some specimens have no verdict")
            _require(utc >= self.stamps[-1], "the clock is before the last stamp")
        self.stamps.append(utc)
        self.due_utc = utc + self.cycle_hours * 3600

    def stamp_out(self, cycle: int, utc: int) -> None:
        _require(self.in_oven and cycle == self.cycle, "the holder is at another step")
        _require(utc > self.stamps[-1], "the clock is before the last stamp")
        self.stamps.append(utc)

    def undo(self, cycle: int, stamp: str) -> None:
        _require(cycle == self.cycle and stamp == self.undoable_stamp(), "that stamp has to stay")
        self.stamps = self.stamps[:-1]

    def shift_stamps(self, step_s: int) -> None:
        """Follow the clock when it is set, so that the step does not count as ageing."""
        if self.stamps:
            self.stamps = array("I", [stamp + step_s for stamp in self.stamps])
            self.due_utc += step_s

    def record_shot(self, cycle: int, position: int, outcome: str) -> None:
        _require(not self.in_oven and cycle == self.cycle, "the holder is at another step")
        # A specimen that fails its screening may be replaced by a new one.
        replaced = cycle == SCREENING_CYCLE and position in self.failed_in(cycle)
        _require(replaced or position in self.untested(), "that position needs no shot")
        if replaced:
            self._rounds[position - 1] = 0
        self._outcomes[position - 1] = _OUTCOMES.index(outcome)
        if outcome != VOID:
            self._rounds[position - 1] = cycle + 1

    def dump(self) -> "list[Any]":
        return [
            [self.index, self.temperature_c, self.cycle_hours, self.size],
            [self.added, self.due_utc],
            list(self.stamps),
            list(self._outcomes),
            list(self._rounds),
        ]

    @classmethod
    def load(cls, dumped: "list[Any]") -> "Holder":
        arguments, marks, stamps, outcomes, rounds = dumped
        holder = cls(*arguments)
        holder.added, holder.due_utc = marks
        holder.stamps = array("I", stamps)
        holder._outcomes = bytearray(outcomes)
        holder._rounds = bytearray(rounds)
        return holder

    def _outcome(self, position: int) -> str | None:
        return _OUTCOMES[self._outcomes[position - 1]]


def _require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise EventError(otherwise)
