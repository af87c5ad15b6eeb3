"""The lab's SQLite file. docs/formats.md describes the tables."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twistbench_core import events, protocol

from .._errors import InputError, StationError

if TYPE_CHECKING:
    from twistbench_core.events import Event

FILE_NAME = "lab.sqlite"
SCHEMA_VERSION = 1

_APPLICATION_ID = int.from_bytes(b"TWST")
_BUSY_TIMEOUT_S = 20
_SCHEMA = (
    """CREATE TABLE campaigns (
           id TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE, material TEXT NOT NULL,
           planned_here INTEGER NOT NULL, journal TEXT)""",
    "CREATE TABLE events (id TEXT PRIMARY KEY, campaign TEXT NOT NULL, packed TEXT NOT NULL)",
    "CREATE INDEX events_by_campaign ON events (campaign)",
    "CREATE TABLE journals (id TEXT PRIMARY KEY, pulled INTEGER NOT NULL)",
    """CREATE TABLE records (
           journal TEXT NOT NULL, number INTEGER NOT NULL, event TEXT NOT NULL,
           UNIQUE (journal, number))""",
    "CREATE INDEX records_by_event ON records (event)",
    "CREATE TABLE gaps (journal TEXT NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)


class Database:
    def __init__(self, connection: sqlite3.Connection, folder: Path) -> None:
        self._connection = connection
        self.folder = folder

    def query(self, statement: str, *values: object) -> list[Any]:
        return self._connection.execute(statement, values).fetchall()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Holds the write lock from the start, so that what was read in it stays true."""
        self.query("BEGIN IMMEDIATE")
        try:
            yield
        except BaseException:
            self._connection.rollback()
            raise
        self._connection.commit()

    def insert_event(self, event_id: str, event: "Event") -> None:
        packed = protocol.compact(events.pack(event)).decode()
        self.query("INSERT INTO events VALUES (?, ?, ?)", event_id, event["campaign"], packed)


@contextmanager
def open_lab(folder: Path, create: bool = False) -> Iterator[Database]:
    """Without `create`, a lab that does not exist reads as empty and nothing is written."""
    path = folder / FILE_NAME
    try:
        if create or folder.exists():
            folder.mkdir(parents=True, exist_ok=True)
        target = path if create or path.exists() else ":memory:"
    except OSError as error:
        raise InputError(f"{folder} cannot be the lab's folder: {error.strerror}.") from None
    try:
        with closing(sqlite3.connect(target, _BUSY_TIMEOUT_S, isolation_level=None)) as connection:
            lab = Database(connection, folder)
            _prepare(lab, path)
            yield lab
    except sqlite3.Error as error:
        raise StationError(f"The lab's file {path} cannot be used: {error}.") from None


def new_campaign_name(lab: Database, wanted: str) -> str:
    taken = {row[0].casefold() for row in lab.query("SELECT name FROM campaigns")}
    names = (wanted if n == 1 else f"{wanted} ({n})" for n in count(1))
    return next(name for name in names if name.casefold() not in taken)


def _prepare(lab: Database, path: Path) -> None:
    # The box frees a record on the strength of a commit here.
    lab.query("PRAGMA synchronous = EXTRA")
    if not lab.query("SELECT 1 FROM sqlite_master"):
        with lab.transaction():
            if not lab.query("SELECT 1 FROM sqlite_master"):
                for statement in _SCHEMA:
                    lab.query(statement)
    if lab.query("PRAGMA application_id") != [(_APPLICATION_ID,)]:
        raise InputError(f"{path} is not a twistbench lab. It was left untouched.")
    [(version,)] = lab.query("PRAGMA user_version")
    if version > SCHEMA_VERSION:
        raise StationError(
            f"{path} has format {version}, and this twistbench reads up to {SCHEMA_VERSION}. "
            "It was left untouched. Upgrade twistbench."
        )
