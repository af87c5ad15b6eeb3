"""Virtual time, and the things that are due to happen in it."""

import heapq
from collections.abc import Callable
from itertools import count


class Timeline:
    def __init__(self) -> None:
        self.now_s = 0.0
        self._due: list[tuple[float, int, Callable[[], object]]] = []
        self._order = count()

    def after(self, delay_s: float, action: Callable[[], object]) -> None:
        heapq.heappush(self._due, (self.now_s + delay_s, next(self._order), action))

    def advance_to(self, time_s: float) -> None:
        while self._due and self._due[0][0] <= time_s:
            self.now_s, _, action = heapq.heappop(self._due)
            action()
        self.now_s = max(self.now_s, time_s)
