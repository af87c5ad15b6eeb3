import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None
)
settings.load_profile("seeded")


@pytest.fixture
def examples():
    return Path(__file__).parent / "examples"


@pytest.fixture
def reference_data():
    """Data sets that the project does not ship."""
    folder = os.environ.get("TWISTBENCH_REFERENCE_DATA")
    if not folder:
        pytest.skip("TWISTBENCH_REFERENCE_DATA does not name a folder of reference data")
    return Path(folder)


def pytest_addoption(parser):
    parser.addoption("--pico-image", type=Path, help="a MicroPython UF2, for the emulated Pico")
    parser.addoption("--box-port", help="a real box's port, for the physical tier (needs -s)")
    parser.addoption("--every-phase", action="store_true", help="all fault phases on every tier")
