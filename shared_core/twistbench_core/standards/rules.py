"""A rule of a method, held against the data. One that is missed becomes a finding."""

from ..findings import Finding

# The basis of a limit that no standard's text at hand gives.
OWN_LIMIT = "twistbench's own limit"
TEXTBOOK = "textbook statistics"

NO_DATA = "not in the data"


class Rule:
    """`met` is None where the data cannot show it. A rule that is not `binding` is advice."""

    def __init__(
        self,
        code: str,
        basis: str,
        demand: str,
        found: str,
        met: bool | None,
        remedy: str = "",
        binding: bool = True,
    ) -> None:
        self.code = code
        self.basis = basis
        self.demand = demand
        self.found = found
        self.met = met
        self.remedy = remedy
        self.binding = binding


def findings_of(rules: list[Rule]) -> list[Finding]:
    return [
        Finding(
            r.code, f'Missed: "{r.demand}" ({r.basis}). Found: {r.found}. {r.remedy}', r.binding
        )
        for r in rules
        if r.met is False
    ]


def whole(temperature_c: float) -> int:
    """An index is stated as a whole number, with a half rounded up."""
    return int((temperature_c + 0.5) // 1)


def listed(values: list[float], unit: str) -> str:
    return ", ".join(f"{value:g}" for value in values) + " " + unit if values else "none"
