"""What the lab has pulled from each box's journal. Records are added and never changed."""

import json
from typing import Any

from twistbench_core import events
from twistbench_core.events import EventError

from .._errors import StationError
from .database import Database, new_campaign_name

SIMULATED_PREFIX = "sim"

# A record's number in the journal, its origin if it was made elsewhere, and its packed event.
Record = tuple[int, str, list[Any]]


def is_simulated(journal: str) -> bool:
    return journal.startswith(SIMULATED_PREFIX)


def known_journals(lab: Database) -> list[str]:
    return [row[0] for row in lab.query("SELECT id FROM journals")]


def pulled_through(lab: Database, journal: str) -> int:
    rows = lab.query("SELECT pulled FROM journals WHERE id = ?", journal)
    return int(rows[0][0]) if rows else 0


def store_records(lab: Database, journal: str, through: int, records: list[Record]) -> None:
    """Save one reply of the box, whole or not at all. Numbers that it lacks are noted as gaps."""
    with lab.transaction():
        pulled = pulled_through(lab, journal)
        lab.query("INSERT OR IGNORE INTO journals VALUES (?, 0)", journal)
        for number, origin, packed in records:
            if number > pulled:
                _note_gap(lab, journal, pulled + 1, number - 1)
                _store_record(lab, journal, number, origin or f"{journal}-{number}", packed)
                pulled = number
        _note_gap(lab, journal, pulled + 1, through)
        lab.query("UPDATE journals SET pulled = ? WHERE id = ?", max(pulled, through), journal)


def releasable_through(lab: Database, journal: str) -> int:
    """Only the lab that planned a campaign may let the box free that campaign's records."""
    [(first_foreign,)] = lab.query(
        """SELECT min(number) FROM records JOIN events ON events.id = event
           WHERE records.journal = ? AND campaign != ''
             AND campaign NOT IN (SELECT id FROM campaigns WHERE planned_here)""",
        journal,
    )
    return pulled_through(lab, journal) if first_foreign is None else int(first_foreign) - 1


def gaps(lab: Database, journal: str) -> list[tuple[int, int]]:
    return lab.query("SELECT first, last FROM gaps WHERE journal = ? ORDER BY first", journal)


def _note_gap(lab: Database, journal: str, first: int, last: int) -> None:
    if first <= last:
        lab.query("INSERT INTO gaps VALUES (?, ?, ?)", journal, first, last)


def _store_record(lab: Database, journal: str, number: int, event_id: str, packed: Any) -> None:
    try:
        event = events.unpack(packed)
    except EventError as error:
        raise StationError(
            f"Record {number} of the box cannot be read ({error}). It stays on the box. "
            "If the firmware is newer than this program, upgrade twistbench."
        ) from None
    stored = lab.query("SELECT packed FROM events WHERE id = ?", event_id)
    if not stored:
        lab.insert_event(event_id, event)
    elif json.loads(stored[0][0]) != packed:
        raise StationError(
            f"Record {number} of the box differs from the lab's copy of event {event_id}. "
            "Neither was changed."
        )
    lab.query("INSERT INTO records VALUES (?, ?, ?)", journal, number, event_id)
    if event["kind"] == "plan":
        name = new_campaign_name(lab, event["label"])
        lab.query(
            "INSERT OR IGNORE INTO campaigns VALUES (?, ?, '{}', 0, ?)",
            event["campaign"],
            name,
            journal,
        )
