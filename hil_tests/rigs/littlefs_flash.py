"""The firmware's own `Folder` on real littlefs, laid out as on a Pico, with every write logged."""

import errno
import os
from collections import Counter
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace
from unittest import mock

from littlefs import LittleFS, LittleFSError, UserContext

from twistbench_box.boards import folder

BLOCK_BYTES = 4096
PICO_BLOCKS = 352
_ERASED = b"\xff" * BLOCK_BYTES


class Chip(UserContext):
    """NOR flash. `writes` holds each erase and each program as (address, new bytes)."""

    def __init__(self, image):
        super().__init__(0)
        self.buffer = bytearray(image)
        self.writes = []
        self.erases = Counter()

    def prog(self, cfg, block, off, data):
        return self._write(block * BLOCK_BYTES + off, bytes(data))

    def erase(self, cfg, block):
        self.erases[block] += 1
        return self._write(block * BLOCK_BYTES, _ERASED)

    def _write(self, address, data):
        self.buffer[address : address + len(data)] = data
        self.writes.append((address, data))
        return 0


def _file_system(chip):
    return LittleFS(
        chip,
        mount=False,
        block_size=BLOCK_BYTES,
        block_count=len(chip.buffer) // BLOCK_BYTES,
        read_size=32,
        prog_size=256,
        cache_size=1024,
        lookahead_size=32,
        block_cycles=100,
    )


def formatted_image(blocks=PICO_BLOCKS):
    chip = Chip(_ERASED * blocks)
    _file_system(chip).format()
    return bytes(chip.buffer)


def _as_os_error(function):
    def call(*arguments):
        try:
            return function(*arguments)
        except LittleFSError as error:
            raise OSError(errno.EIO, str(error)) from None

    return call


@contextmanager
def mounted(chip):
    """A mount that fails is an error here, since a Pico would answer it by reformatting."""
    files = _file_system(chip)
    files.mount()

    def statvfs(path):
        free = files.block_count - files.used_block_count
        return BLOCK_BYTES, BLOCK_BYTES, files.block_count, free, free

    calls = {name: getattr(files, name) for name in ("mkdir", "listdir", "rename", "remove")}
    calls = {name: _as_os_error(call) for name, call in calls.items()}
    fake_os = SimpleNamespace(**calls, statvfs=statvfs, urandom=os.urandom)
    with ExitStack() as patches:
        patches.enter_context(mock.patch.object(folder, "os", fake_os))
        patches.enter_context(
            mock.patch.object(folder, "open", _as_os_error(files.open), create=True)
        )
        yield folder.Folder("/journal")
