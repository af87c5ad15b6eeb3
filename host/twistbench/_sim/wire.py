"""Simulated twisted pairs, and how they age in an oven."""

import math
import random
from dataclasses import dataclass

from twistbench_core.endurance import KELVIN_OFFSET, TI_HOURS

SHORT_OHMS = 20.0


@dataclass
class Pair:
    picofarads: float = 50.0
    loss: float = 0.02
    leak_ohms: float = math.inf
    withstand_volts: float = 8000.0
    # Once it is overstressed: how long it holds out, and what is left of it then.
    holds_s: float = 0.3
    broken_ohms: float = SHORT_OHMS
    # Its life over the wire's median life, and the share of that which the ovens have used.
    life_factor: float = 1.0
    worn: float = 0.0

    def admittance(self, hertz: float) -> complex:
        susceptance = 2 * math.pi * hertz * self.picofarads * 1e-12
        return complex(1 / self.leak_ohms + susceptance * self.loss, susceptance)


class Wire:
    """Lognormal life about an Arrhenius line through `ti` at 20 000 h."""

    def __init__(self, ti: float, seed: int, slope_k: float = 6300, scatter: float = 0.15) -> None:
        self.ti = ti
        self._slope_k = slope_k
        self._scatter = scatter
        self._random = random.Random(seed)

    def median_hours(self, temperature_c: float) -> float:
        reciprocal = 1 / (temperature_c + KELVIN_OFFSET) - 1 / (self.ti + KELVIN_OFFSET)
        return TI_HOURS * math.pow(10, self._slope_k * reciprocal)

    def twist_pair(self) -> Pair:
        """One pair in forty has a flaw, which screening finds."""
        flawed = self._random.random() < 1 / 40
        return Pair(
            picofarads=self._random.gauss(50, 3),
            withstand_volts=850 if flawed else 8000,
            holds_s=self._random.uniform(0, 0.7),
            life_factor=self._random.lognormvariate(0, self._scatter),
        )

    def age(self, pair: Pair, temperature_c: float, hours: float) -> None:
        pair.worn += hours / (self.median_hours(temperature_c) * pair.life_factor)
        pair.loss = 0.02 + 0.06 * min(pair.worn, 1)
        if pair.worn >= 1:
            pair.withstand_volts = 50
