"""One installation. Broken off at any point, it leaves the old firmware or the new, whole."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from .._errors import StationError
from .._link.connection import NoReplyError, RefusedError
from .._link.ports import connect
from . import bundle
from .repl import NoPromptError, Repl, open_repl

# Told how many files are written, and how many there are.
Progress = Callable[[int, int], None]

OLDEST_MICROPYTHON = (1, 25)

_UNFINISHED = f"{bundle.FIRMWARE}/unfinished"
_BLOCK_BYTES = 4096
_FOLDER_BYTES = 4 * _BLOCK_BYTES  # littlefs takes pairs of blocks, and may need a second pair.
_CALLS_AFTER_RESTART = 3


@dataclass(frozen=True)
class Written:
    micropython: str
    files: int
    compiled: int
    changed: bool
    # Another program's start scripts, under their new names.
    set_aside: list[str]


@dataclass(frozen=True)
class Installation:
    port: str
    written: Written
    firmware: str
    journal: str
    records: int


def install(port: str, progress: Progress = lambda done, total: None) -> Installation:
    try:
        written = _write_and_start(port, progress)
    except NoPromptError:
        _ask_for_maintenance(port)
        written = _write_and_start(port, progress)
    with connect(port) as box:
        for _ in range(_CALLS_AFTER_RESTART):
            with suppress(NoReplyError):
                hello = box.ask("hello")
                return Installation(
                    port, written, hello["firmware"], hello["journal"], hello["last"]
                )
    raise StationError(
        "The firmware is written and verified, but does not answer. Let go of BACK, power the box "
        "up again and read its display."
    )


def write_firmware(pico: Repl, progress: Progress) -> Written:
    micropython, mpy = _check_board(pico)
    modules = bundle.modules(mpy)
    pointer = pico.digests(bundle.POINTER).get(bundle.POINTER)
    current = next((slot for slot in bundle.SLOTS if _digest(slot.encode()) == pointer), None)
    slot, other = reversed(bundle.SLOTS) if current == bundle.SLOTS[1] else bundle.SLOTS
    changed = not current or pico.digests(slot) != _digests(slot, modules)
    if changed:
        slot, other = (other, slot) if current else (slot, other)
        _fill_slot(pico, slot, modules, progress)
    start_files = bundle.start_files(slot)
    set_aside = [] if current else _set_aside_other_scripts(pico, start_files)
    for path, data in start_files.items():
        changed |= _replace(pico, path, data)
    pico.remove(other)
    compiled = sum(name.endswith(".mpy") for name in modules)
    return Written(micropython, len(modules), compiled, changed, set_aside)


def _write_and_start(port: str, progress: Progress) -> Written:
    with open_repl(port) as pico:
        written = write_firmware(pico, progress)
        pico.start_firmware()
    return written


def _ask_for_maintenance(port: str) -> None:
    try:
        # If only the reply is lost, the box is in maintenance all the same.
        with connect(port) as box, suppress(NoReplyError):
            box.ask("maintenance")
    except RefusedError as refusal:
        raise StationError(
            f"{refusal} Nothing was changed. Unplug the mains, hold BACK while you power the Pico "
            "up, and try again."
        ) from None


def _check_board(pico: Repl) -> tuple[str, int]:
    """Its MicroPython version, and the kind of .mpy file that it loads."""
    name, version, machine, mpy = pico.evaluate(
        "(sys.implementation.name, tuple(sys.implementation.version[:3]),"
        " getattr(sys.implementation, '_machine', sys.platform),"
        " getattr(sys.implementation, '_mpy', 0))"
    )
    release = ".".join(map(str, version))
    if name != "micropython" or version < OLDEST_MICROPYTHON:
        oldest = ".".join(map(str, OLDEST_MICROPYTHON))
        raise StationError(
            f"This board runs {name} {release}, and the box needs MicroPython {oldest} or later. "
            "Nothing was changed. Copy a newer UF2 file onto the Pico, which keeps the journal."
        )
    if "RP2040" not in machine:
        raise StationError(
            f"This board is a {machine}, and the firmware is for the RP2040. Nothing was changed."
        )
    return release, mpy


def _fill_slot(pico: Repl, slot: str, modules: dict[str, bytes], progress: Progress) -> None:
    pico.remove(slot)
    folders = {name.rpartition("/")[0] for name in modules}
    needed = sum(len(data) // _BLOCK_BYTES + 1 for data in modules.values()) * _BLOCK_BYTES
    needed += len(folders) * _FOLDER_BYTES
    if (free := pico.free_bytes()) < needed:
        raise StationError(
            f"The firmware needs {needed // 1000} kB, and the Pico has {free // 1000} kB free. "
            "Nothing was changed. Power the box up again and sync, which frees space."
        )
    for done, (name, data) in enumerate(modules.items(), 1):
        pico.write(f"{slot}/{name}", data)
        progress(done, len(modules))
    _verify(pico, slot, _digests(slot, modules))


def _set_aside_other_scripts(pico: Repl, start_files: dict[str, bytes]) -> list[str]:
    set_aside = []
    for path in (f"/{name}" for name in bundle.START_SCRIPTS):
        if pico.digests(path) not in ({}, {path: _digest(start_files[path])}):
            set_aside.append(f"{path}.before")
            pico.rename(path, set_aside[-1])
    return set_aside


def _replace(pico: Repl, path: str, data: bytes) -> bool:
    """All or nothing. Says whether the file was different."""
    if pico.digests(path) == {path: _digest(data)}:
        return False
    pico.write(_UNFINISHED, data)
    _verify(pico, _UNFINISHED, {_UNFINISHED: _digest(data)})
    pico.rename(_UNFINISHED, path)
    return True


def _verify(pico: Repl, path: str, expected: dict[str, str]) -> None:
    wrong = pico.digests(path).items() ^ expected.items()
    if wrong:
        raise StationError(
            f"{min(wrong)[0]} reads back wrong, and was not put to use. Run the command again; "
            "if that fails too, try another cable or Pico."
        )


def _digests(slot: str, modules: dict[str, bytes]) -> dict[str, str]:
    return {f"{slot}/{name}": _digest(data) for name, data in modules.items()}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
