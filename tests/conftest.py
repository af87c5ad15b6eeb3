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
    return Path(__file__).parent.parent / "examples"


@pytest.fixture
def reference_data():
    """Data sets that the project does not ship."""
    folder = os.environ.get("TWISTBENCH_REFERENCE_DATA")
    if not folder:
        pytest.skip("TWISTBENCH_REFERENCE_DATA does not name a folder of reference data")
    return Path(folder)
