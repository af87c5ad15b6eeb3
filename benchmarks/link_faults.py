"""Every fault of the link and of the host, at every place. docs/testing.md has the method.

python -m benchmarks.link_faults [--byte-stride N]
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import click

from tests.host.link import sweeps


def count(label: str, sweep: Callable[[Path, str, int], int], fault: str, stride: int) -> int:
    with tempfile.TemporaryDirectory() as folder:
        tried = sweep(Path(folder), fault, stride)
    click.echo(f"{label + ', ' + fault:<34}{tried:>6} tried")
    return tried


@click.command()
@click.option("--byte-stride", type=click.IntRange(1), default=1, help="Spoil every N-th byte.")
def main(byte_stride: int) -> None:
    """A sweep ends with an AssertionError at the first record that is lost, doubled or changed."""
    total = 0
    for mishap in sweeps.MISHAPS:
        total += count("Sync", sweeps.sweep_sync, mishap, 1)
        total += count("Import", sweeps.sweep_import, mishap, 1)
    for fault in sweeps.BYTE_FAULTS:
        total += count("A byte", sweeps.sweep_bytes, fault, byte_stride)
    click.echo(f"{total} faults, and no record lost.")


if __name__ == "__main__":
    main()
