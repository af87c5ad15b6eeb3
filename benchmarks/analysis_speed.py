"""Whole `twistbench analyze` processes beside R's survreg, on the same table in the same run.

    uv run python benchmarks/analysis_speed.py [--runs 15] [TABLE]

It needs Rscript with the survival package (Debian: r-cran-survival), and a system with
os.wait4. TABLE has the columns temperature_c, specimen, cycle_hours and failed_cycle. The exit
status is 1 if a target is missed in CPU time or in wall time.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_R_SCRIPT = """
library(survival)
d <- read.csv(commandArgs(TRUE)[1], comment.char = "#")
d$x <- 1 / (d$temperature_c + 273.15)
lives <- with(d, Surv((failed_cycle - 1) * cycle_hours, failed_cycle * cycle_hours,
                      type = "interval2"))
line <- coef(survreg(lives ~ x, d, dist = "lognormal"))
cat(format(line[[2]] / (log(20000) - line[[1]]) - 273.15, digits = 12))
"""
_R = "R survreg, lognormal"
_CENSORED = "lognormal fit"
# Options, and the greatest share of R's time that is allowed.
_CASES = {
    "least squares, IEC 60172": (["--json"], 0.5),
    "least squares, IEC 60172, as text": ([], 0.5),
    "least squares, IEC 60216-8, with limits": (["--json", "--method", "iec60216"], 0.5),
    _CENSORED: (["--json", "--fit", "lognormal"], 1.0),
    "Weibull fit": (["--json", "--fit", "weibull"], 1.0),
}


def run(command: list[str], environment: dict[str, str]) -> tuple[float, float, str]:
    """Wall seconds, CPU seconds and the output."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed.")
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, output


def measure(table: Path, runs: int, folder: Path) -> dict[str, tuple[float, float]]:
    script = folder / "survreg.R"
    script.write_text(_R_SCRIPT)
    twistbench = [str(Path(sys.executable).with_name("twistbench")), "analyze", str(table)]
    commands = {_R: ["Rscript", str(script), str(table)]}
    commands |= {name: twistbench + options for name, (options, _) in _CASES.items()}
    # An installed copy has its bytecode, as R's packages have theirs.
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    first = {name: run(command, environment)[2] for name, command in commands.items()}
    if abs(float(first[_R]) - json.loads(first[_CENSORED])["ti"]) > 1e-3:
        sys.exit("R and twistbench disagree, so their times cannot be compared.")
    # In turns, so that a change in the machine's load falls on all alike.
    rounds = [
        {n: run(command, environment) for n, command in commands.items()} for _ in range(runs)
    ]
    return {
        name: (
            statistics.median(each[name][0] for each in rounds),
            statistics.median(each[name][1] for each in rounds),
        )
        for name in commands
    }


def main() -> int:
    example = Path(__file__).parent.parent / "examples" / "simulated-wire-a.csv"
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", nargs="?", type=Path, default=example)
    parser.add_argument("--runs", type=int, default=15)
    arguments = parser.parse_args()
    if not shutil.which("Rscript"):
        sys.exit("Rscript is not installed. On Debian: apt-get install r-cran-survival")
    with tempfile.TemporaryDirectory() as folder:
        times = measure(arguments.table, arguments.runs, Path(folder))
    r_wall, r_cpu = times[_R]
    print(f"{f'Median of {arguments.runs} runs':42} Wall, s  CPU, s  Wall/R   CPU/R  Target")
    print(f"{_R:42} {r_wall:7.2f} {r_cpu:7.2f}")
    missed = False
    for name, (_, target) in _CASES.items():
        wall, cpu = times[name]
        missed |= max(wall / r_wall, cpu / r_cpu) > target
        print(
            f"{name:42} {wall:7.2f} {cpu:7.2f} {wall / r_wall:7.2f} {cpu / r_cpu:7.2f} {target:7}"
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
