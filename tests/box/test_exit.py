"""The last guard, alone. In a real shot the inner ones switch off first and would hide its loss."""

from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from twistbench_box import box
from twistbench_box._station import MaintenanceRequested
from twistbench_box._store.journal import NewerJournalError


@pytest.mark.parametrize(
    ("error", "escapes"),
    [
        (KeyboardInterrupt, True),
        (MemoryError, True),
        (MaintenanceRequested, False),
        (NewerJournalError, False),
    ],
)
def test_the_outputs_are_off_at_the_start_and_however_the_firmware_ends(
    monkeypatch, error, escapes
):
    levels = {"gate": 1, "contactor": 1}
    board = SimpleNamespace(
        pins=SimpleNamespace(write=levels.__setitem__),
        display=SimpleNamespace(write_page=lambda page, pixels: None),
    )

    def end_with_the_outputs_on(_):
        assert levels == {"gate": 0, "contactor": 0}
        levels.update(gate=1, contactor=1)
        raise error

    monkeypatch.setattr(box, "Station", end_with_the_outputs_on)
    with pytest.raises(error) if escapes else nullcontext():
        box.run(board)

    assert levels == {"gate": 0, "contactor": 0}
