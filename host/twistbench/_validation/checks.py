"""Run each case, and hold its output against the answers."""

import csv
import hashlib
import math
import platform
import tomllib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import datetime
from importlib import metadata
from pathlib import Path
from typing import Any

import twistbench_core

CASES = Path(__file__).with_name("cases")
# R stops its own search for a maximum at about this share.
TOLERANCE = 1e-5


@dataclass(frozen=True)
class Check:
    key: str
    expected: float | str
    found: Any
    source: str

    @property
    def passed(self) -> bool:
        if isinstance(self.expected, str) or not isinstance(self.found, int | float):
            return bool(self.found == self.expected)
        return math.isclose(self.found, self.expected, rel_tol=TOLERANCE)


@dataclass(frozen=True)
class Case:
    title: str
    command: str
    checks: list[Check]
    error: str

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)


@dataclass(frozen=True)
class Validation:
    when: datetime
    operator: str
    system: dict[str, str]
    cases: list[Case]

    @property
    def passed(self) -> bool:
        return all(case.passed for case in self.cases)

    @property
    def statement(self) -> str:
        if failed := sum(not case.passed for case in self.cases):
            return f"FAILED: {failed} of {len(self.cases)} reference cases"
        figures = sum(len(case.checks) for case in self.cases)
        return f"Passed: {len(self.cases)} reference cases, {figures} figures"

    def as_json(self) -> dict[str, Any]:
        return {
            "statement": self.statement,
            "passed": self.passed,
            "when": self.when.isoformat(timespec="seconds"),
            "operator": self.operator or None,
            "system": self.system,
            "tolerance": TOLERANCE,
            "cases": [
                {
                    "title": case.title,
                    "command": case.command,
                    "passed": case.passed,
                    "error": case.error or None,
                    "checks": [asdict(check) | {"passed": check.passed} for check in case.checks],
                }
                for case in self.cases
            ],
        }


def validate(
    run: Callable[[list[str]], dict[str, Any]], when: datetime, operator: str, folder: Path = CASES
) -> Validation:
    """`run` takes a command's arguments and gives its JSON output."""
    answers = list(csv.DictReader((folder / "answers.csv").read_text("utf-8").splitlines()))
    cases = []
    for name, case in tomllib.loads((folder / "cases.toml").read_text("utf-8")).items():
        arguments = [str(folder / a) if a.endswith(".csv") else a for a in case["command"].split()]
        try:
            output, error = run(arguments), ""
        # A broken installation is just what the record has to show, whatever it raises.
        except Exception as failure:
            output, error = {}, f"{type(failure).__name__}: {failure}"
        expected = [(key, value, "the standard") for key, value in case.get("printed", {}).items()]
        expected += [(a["key"], float(a["value"]), "R") for a in answers if a["case"] == name]
        checks = [Check(key, value, _look_up(output, key), by) for key, value, by in expected]
        cases.append(Case(case["title"], f"twistbench {case['command']}", checks, error))
    return Validation(when, operator, _system(), cases)


def _look_up(output: Any, key: str) -> Any:
    for step in key.split("."):
        try:
            output = output[int(step) if step.isdigit() else step]
        except (LookupError, TypeError):
            return None
    return output


def _system() -> dict[str, str]:
    return {
        "twistbench": twistbench_core.VERSION,
        "Fingerprint (SHA-256)": _fingerprint(),
        "Python": f"{platform.python_implementation()} {platform.python_version()}",
        **{name: metadata.version(name) for name in ("numpy", "scipy")},
        "Operating system": platform.platform(),
        "Computer": platform.node(),
    }


def _fingerprint() -> str:
    """Of the code and the cases as installed, so that a changed copy shows under one version."""
    digest = hashlib.sha256()
    for package in (Path(twistbench_core.__file__).parent, Path(__file__).parent.parent):
        files = (p for p in package.rglob("*") if p.suffix in (".py", ".csv", ".toml"))
        for name in sorted(path.relative_to(package).as_posix() for path in files):
            digest.update(name.encode() + hashlib.sha256((package / name).read_bytes()).digest())
    return digest.hexdigest()
