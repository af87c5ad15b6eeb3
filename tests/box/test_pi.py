import os
import time

import pytest

pytest.importorskip("adafruit_mcp3xxx", reason="needs the pi extra")

from hil_tests.rigs.blinka import import_pi

pi = import_pi()


def test_a_port_that_is_missing_is_only_silent(tmp_path):
    port = pi.Port(str(tmp_path / "unplugged"))

    port.write(b"lost")

    assert port.read() == b""


def test_the_port_carries_bytes_both_ways():
    host_end, box_end = os.openpty()
    port = pi.Port(os.ttyname(box_end))
    assert port.read() == b""

    os.write(host_end, b"request\n")
    port.write(b"reply\n")

    assert os.read(host_end, 100) == b"reply\n"
    assert any(port.read() == b"request\n" or time.sleep(0.01) for _ in range(200))


def test_hardware_that_cannot_be_set_up_is_a_message(monkeypatch):
    def no_display(port, folder):
        raise ValueError("No I2C device at address: 0x3c")

    monkeypatch.setattr(pi, "make_board", no_display)
    monkeypatch.setattr(pi.signal, "signal", lambda number, handler: None)

    assert pi.main(["/dev/ttyGS0", "journal"]).endswith("No I2C device at address: 0x3c")
    assert pi.main([]).startswith("Usage")
