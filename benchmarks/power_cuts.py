"""Every power cut of one campaign on real littlefs, and the wear of a full-size campaign.

uv run python -m benchmarks.power_cuts
"""

from hil_tests import power_cuts
from hil_tests.rigs.littlefs_flash import PICO_BLOCKS


def main() -> None:
    full = power_cuts.record_campaign(specimens=20, blocks=PICO_BLOCKS)
    print(
        f"4 × 20 specimens: {len(full.records)} records, {sum(full.erases.values())} erases, "
        f"at most {max(full.erases.values())} of one block"
    )
    small = power_cuts.record_campaign(specimens=3)
    interrupted = [power_cuts.check_boot(small, *cut) for cut in power_cuts.cuts(small)]
    print(
        f"4 × 3 specimens: {len(small.records)} records, {small.freed} freed; {len(interrupted)} "
        f"cuts, {sum(interrupted)} of them in a run; every boot was checked and lost nothing"
    )


if __name__ == "__main__":
    main()
