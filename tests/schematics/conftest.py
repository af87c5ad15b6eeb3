import pytest

from schematics.spice.runner import has_ngspice


@pytest.fixture(scope="session")
def ngspice():
    if not has_ngspice():
        pytest.skip("ngspice is not installed")
