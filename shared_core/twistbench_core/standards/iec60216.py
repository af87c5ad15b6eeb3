"""IEC 60216-8: its rules of validity, its specimen counts and its statement."""

from .evaluation import Evaluation, line_rules, reach_rule, time_text
from .properties import DESTRUCTIVE, NON_DESTRUCTIVE, PROOF
from .rules import NO_DATA, Rule, whole

NAME = "IEC 60216-8"
TI_HOURS = 20000
LOWEST_SHARE_OF_TI_TIME = 0.25
HIGHEST_OVER_HOURS = 100
FURTHEST_BELOW_K = 25
CONDITIONING_HOURS = 48
# For each temperature; in a destructive test, for each pull.
SPECIMENS = {PROOF: 11, NON_DESTRUCTIVE: 5, DESTRUCTIVE: 5}


def rules(result: Evaluation, test: str, fewest_specimens: int | None) -> list[Rule]:
    """`fewest_specimens` is the smallest group or pull, or None if the data do not show it."""
    used = result.used()
    lowest, highest = (used[0], used[-1]) if used else (None, None)
    quarter_h = result.hours * LOWEST_SHARE_OF_TI_TIME
    remedy = "Add a cooler group."
    if lowest and lowest is not result.points[0]:
        remedy = f"Keep ageing the {result.points[0].temperature_c:g} °C group until it has a time."
    return line_rules(result, NAME) + [
        Rule(
            "lowest-too-short",
            NAME,
            f"The lowest temperature gives more than {quarter_h:g} h, a quarter of the TI time",
            time_text(lowest),
            (lowest.hours or 0) > quarter_h if lowest else None,
            remedy,
        ),
        Rule(
            "highest-too-short",
            NAME,
            f"The highest temperature gives more than {HIGHEST_OVER_HOURS} h",
            time_text(highest),
            (highest.hours or 0) > HIGHEST_OVER_HOURS if highest else None,
            "Use a lower temperature in its place.",
        ),
        reach_rule(result, NAME, FURTHEST_BELOW_K, binding=True),
        specimen_rule(test, fewest_specimens),
    ]


def specimen_rule(test: str, fewest: int | None) -> Rule:
    each = "pull usually" if test == DESTRUCTIVE else "temperature"
    return Rule(
        "specimen-count",
        NAME,
        f"In a {test} test each {each} has at least {SPECIMENS[test]} specimens",
        NO_DATA if fewest is None else f"{fewest} in the smallest",
        None if fewest is None else fewest >= SPECIMENS[test],
        "Age more specimens.",
        binding=test != DESTRUCTIVE,
    )


def initial_specimens(per_pull: int, relative: bool) -> int:
    return 2 * per_pull if relative else 0


def index_text(ti: float, hours: float, hic: float | None) -> str:
    time = "" if hours == TI_HOURS else f"{hours / 1000:g}kh/"
    return f"TI {time}{whole(ti)}" + ("" if hic is None else f", HIC {hic:.1f}")
