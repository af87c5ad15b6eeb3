"""One holder of specimens: its oven stamps and the verdict at each position."""

from array import array

from .events import FAILED, HOLDER_LETTERS, PASSED, SCREENING_CYCLE, VOID, WITHDRAWN, EventError
from .lifetimes import Specimen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_OUTCOMES = (None, PASSED, FAILED, VOID, WITHDRAWN)
_GONE = (FAILED, WITHDRAWN)

MISSED_A_PROOF = "it has missed a proof since, so it cannot come back"


class Holder:
    """Positions count from 1. Cycle 0 is the screening of new specimens.

    The state is kept in arrays, so that ten campaigns fit the box's memory.
    """

    def __init__(self, index: int, temperature_c: int, cycle_hours: int, size: int) -> None:
        self.index = index
        self.temperature_c = temperature_c
        self.cycle_hours = cycle_hours
        self.added = False
        self.excluded = False
        self.due_utc = 0
        self.stamps = array("I")  # In, out, in, out...
        self._outcomes = bytearray(size)
        self._rounds = bytearray(size)  # One more than the cycle of the latest verdict.
        # Position, outcome and round of each last verdict that a correction has set aside.
        self._set_aside: list[list[Any]] = []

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
        return [p for p in range(1, self.size + 1) if self._outcome(p) not in _GONE]

    def withdrawn(self) -> list[int]:
        return [p for p in range(1, self.size + 1) if self._outcome(p) == WITHDRAWN]

    def cycles_passed(self, position: int) -> int:
        return max(self._rounds[position - 1] - 1 - (self._outcome(position) == FAILED), 0)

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
        waiting = [p for p in range(1, self.size + 1) if self._needs_shot(p)]
        voids = [p for p in waiting if self._outcome(p) == VOID]
        return [p for p in waiting if p not in voids] + voids

    def specimens(self) -> list[Specimen]:
        """Those that went into the oven, with their real hours."""
        if not self.stamps:
            return []
        hours, seconds = [0.0], 0
        for out in range(1, len(self.stamps), 2):
            seconds += self.stamps[out] - self.stamps[out - 1]
            hours.append(seconds / 3600)
        found = []
        for position in range(1, self.size + 1):
            name = f"{self.letter}{position}"
            cycle = max(self._rounds[position - 1] - 1, 0)
            outcome = self._outcome(position)
            if outcome != FAILED:
                found.append(Specimen(name, hours[cycle], None, cycle, outcome == WITHDRAWN))
            elif cycle != SCREENING_CYCLE:
                found.append(Specimen(name, hours[cycle - 1], hours[cycle], cycle))
        return found

    def undoable_stamp(self) -> str | None:
        """The latest stamp, unless a verdict rests on it."""
        rounds = max([max(self._rounds)] + [each[2] for each in self._set_aside])
        if not self.stamps or rounds > self.cycle:
            return None
        return "in" if self.in_oven else "out"

    def stamp_in(self, cycle: int, utc: int) -> None:
        _require(not self.in_oven and cycle == self.cycle + 1, "the holder is at another step")
        _require(bool(self.survivors()), "no specimen is left")
        # The agenda waits for every verdict. Asking again here would let one damaged record of
        # a pass undo all later cycles.
        _require(not self.stamps or utc >= self.stamps[-1], "the clock is before the last stamp")
        self.stamps.append(utc)
        self.due_utc = utc + self.cycle_hours * 3600

    def stamp_out(self, cycle: int, utc: int) -> None:
        _require(self.in_oven and cycle == self.cycle, "the holder is at another step")
        _require(utc > self.stamps[-1], "the clock is before the last stamp")
        self.stamps.append(utc)

    def undo(self, cycle: int, stamp: str) -> None:
        _require(cycle == self.cycle and stamp == self.undoable_stamp(), "that stamp has to stay")
        self.stamps = self.stamps[:-1]

    def restamp(self, cycle: int, stamp: str, utc: int) -> None:
        """Move a stamp, or supply the next one."""
        stamps, at = self.stamps, stamp_index(cycle, stamp)
        _require(0 <= at <= len(stamps), "the holder is at another step")
        if at == len(stamps):
            _require(
                not stamps or at % 2 == 1 or not self.untested(), "some specimens have no verdict"
            )
            (self.stamp_in if stamp == "in" else self.stamp_out)(cycle, utc)
            return
        # A cycle takes a second at least. The pause between two may take none.
        follows = at == 0 or utc >= stamps[at - 1] + at % 2
        precedes = at + 1 == len(stamps) or utc < stamps[at + 1] + at % 2
        _require(follows and precedes, "the stamps would be out of order")
        if stamp == "in" and cycle == self.cycle:
            self.due_utc += utc - stamps[at]
        stamps[at] = utc

    def shift_stamps(self, step_s: int) -> None:
        """Follow the clock when it is set, so that the step does not count as ageing."""
        if self.stamps:
            self.stamps = array("I", [stamp + step_s for stamp in self.stamps])
            self.due_utc += step_s

    def record_shot(self, cycle: int, position: int, outcome: str) -> None:
        _require(not self.in_oven and cycle == self.cycle, "the holder is at another step")
        # A specimen that fails its screening may be replaced by a new one.
        replaced = cycle == SCREENING_CYCLE and position in self.failed_in(cycle)
        _require(replaced or self._needs_shot(position), "that position needs no shot")
        if replaced and outcome == VOID:
            return  # The position may simply have been left empty.
        self._outcomes[position - 1] = _OUTCOMES.index(outcome)
        if outcome != VOID:
            self._rounds[position - 1] = cycle + 1

    def amend(self, cycle: int, position: int, outcome: str) -> None:
        """Replace a verdict, or supply a lost one. A pass lets the later verdicts count again."""
        _require(position <= self.size, "no such verdict")
        latest, rounds = self._latest_verdict(position)
        is_lost = rounds == cycle < self.cycle and self._outcome(position) not in _GONE
        _require(rounds > cycle or is_lost, "no such verdict")
        if outcome == PASSED:
            _require(self._rounds[position - 1] == cycle + 1, "the holder is at another step")
            if rounds > cycle + 1:
                outcome, cycle = latest, rounds - 1
            _require(outcome == FAILED or cycle + 1 >= self.cycle, MISSED_A_PROOF)
        self._settle(position, outcome, cycle)

    def withdraw(self, cycle: int, position: int) -> None:
        """Censor it at its pass of `cycle`, or its last one before. Later verdicts lapse."""
        _require(position <= self.size, "no such position")
        self._settle(position, WITHDRAWN, min(cycle, self.cycles_passed(position)))

    def dump(self) -> "list[Any]":
        return [
            [self.index, self.temperature_c, self.cycle_hours, self.size],
            [self.added, self.excluded, self.due_utc] + self._set_aside,
            list(self.stamps),
            list(self._outcomes),
            list(self._rounds),
        ]

    @classmethod
    def load(cls, dumped: "list[Any]") -> "Holder":
        arguments, marks, stamps, outcomes, rounds = dumped
        holder = cls(*arguments)
        holder.added, holder.excluded, holder.due_utc, *holder._set_aside = marks
        holder.stamps = array("I", stamps)
        holder._outcomes = bytearray(outcomes)
        holder._rounds = bytearray(rounds)
        return holder

    def _latest_verdict(self, position: int) -> tuple[str, int]:
        """Its outcome and round, whether it counts or is set aside."""
        for aside, outcome, rounds in self._set_aside:
            if aside == position:
                return outcome, rounds
        return FAILED if self._outcome(position) == FAILED else PASSED, self._rounds[position - 1]

    def _settle(self, position: int, outcome: str, cycle: int) -> None:
        latest, rounds = self._latest_verdict(position)
        self._set_aside = [each for each in self._set_aside if each[0] != position]
        if rounds > cycle + 1:
            self._set_aside.append([position, latest, rounds])
        self._outcomes[position - 1] = _OUTCOMES.index(outcome)
        self._rounds[position - 1] = cycle + 1

    def _needs_shot(self, position: int) -> bool:
        has_no_verdict = 1 <= position <= self.size and self._rounds[position - 1] <= self.cycle
        return has_no_verdict and self._outcome(position) not in _GONE

    def _outcome(self, position: int) -> str | None:
        return _OUTCOMES[self._outcomes[position - 1]]


def stamp_index(cycle: int, stamp: str) -> int:
    """Where a cycle's `in` or `out` stands in `Holder.stamps`."""
    return 2 * cycle - (2 if stamp == "in" else 1)


def _require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise EventError(otherwise)
