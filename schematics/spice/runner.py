"""Runs ngspice and hands back its waveforms."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import cpu_count
from pathlib import Path
from typing import TypeVar

import numpy as np

from schematics.spice.deck import Deck, node
from schematics.spice.trace import Samples, Trace

Case = TypeVar("Case")
Outcome = TypeVar("Outcome")

_TIMEOUT_S = 120


class SimulationError(Exception):
    """ngspice is missing, or did not reach the end of a deck."""


@dataclass(frozen=True)
class Run:
    vectors: dict[str, Samples]

    def volts(self, net: str, reference: str = "GND") -> Trace:
        return Trace(self.vectors["time"], self._potential(net) - self._potential(reference))

    def amps(self, source: str) -> Trace:
        """The current into the first pin of a voltage source."""
        return Trace(self.vectors["time"], self.vectors[f"i({source.lower()})"])

    def _potential(self, net: str) -> Samples:
        if net == "GND":
            return np.zeros_like(self.vectors["time"])
        return self.vectors[f"v({node(net)})"]


def has_ngspice() -> bool:
    return shutil.which("ngspice") is not None


def simulate(deck: Deck) -> Run:
    if not has_ngspice():
        raise SimulationError("ngspice is not installed")
    with tempfile.TemporaryDirectory() as folder:
        source, raw = Path(folder, "deck.cir"), Path(folder, "deck.raw")
        source.write_text(deck.text(), encoding="utf-8")
        # Threads within one ngspice only fight those of the next.
        Path(folder, ".spiceinit").write_text("set num_threads=1\n", encoding="utf-8")
        command = ["ngspice", "-b", "-r", raw.name, source.name]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=_TIMEOUT_S, check=False
        )
        vectors = _read_raw(raw.read_bytes()) if raw.exists() else {}
    if max(vectors.get("time", ()), default=0) < deck.stop_s * 0.999:
        raise SimulationError(f"{deck.title}: ngspice stopped early\n{done.stderr[-2000:]}")
    return Run(vectors)


def each(study: Callable[[Case], Outcome], cases: Iterable[Case]) -> list[Outcome]:
    with ThreadPoolExecutor(cpu_count()) as pool:
        return list(pool.map(study, cases))


def _read_raw(raw: bytes) -> dict[str, Samples]:
    header, _, body = raw.partition(b"Binary:\n")
    names = re.findall(r"^\t\d+\t(\S+)", header.decode(), re.MULTILINE)
    if not names:
        return {}
    return dict(zip(names, np.frombuffer(body).reshape(-1, len(names)).T, strict=True))
