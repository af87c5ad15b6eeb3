"""A campaign's events in the order that the box had them, and the state that they lead to."""

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from twistbench_core import events
from twistbench_core.campaign import Campaign
from twistbench_core.events import EventError

from .._analysis import Material
from .._errors import InputError
from .database import Database
from .journals import is_simulated

if TYPE_CHECKING:
    from twistbench_core.events import Event


@dataclass
class Entry:
    id: str
    event: "Event"
    journals: list[str]
    # Why the event does not fit the campaign; it is then kept, but has no effect.
    refusal: str = ""


@dataclass
class History:
    name: str
    material: Material
    # The box that runs the campaign, once it has been sent to one.
    journal: str | None
    campaign: Campaign
    entries: list[Entry] = field(default_factory=list)

    @property
    def simulated(self) -> bool:
        return any(map(is_simulated, self.journals))

    @property
    def journals(self) -> list[str]:
        return sorted({journal for entry in self.entries for journal in entry.journals})

    def events(self, kind: str) -> list["Event"]:
        return [e.event for e in self.entries if e.event["kind"] == kind and not e.refusal]

    def missing_from(self, journal: str | None) -> list[Entry]:
        return [e for e in self.entries if journal not in e.journals and not e.refusal]

    def now_utc(self, wall_utc: int) -> int:
        """A simulated box may have been wound forward."""
        latest_utc = max(entry.event["utc"] for entry in self.entries)
        return max(wall_utc, latest_utc) if self.simulated else wall_utc


def campaign_names(lab: Database) -> list[str]:
    return [row[0] for row in lab.query("SELECT name FROM campaigns ORDER BY rowid")]


def find_name(lab: Database, name: str) -> str | None:
    return next((n for n in campaign_names(lab) if n.casefold() == name.casefold()), None)


def load_all(lab: Database) -> list[History]:
    return [load(lab, name) for name in campaign_names(lab)]


def load(lab: Database, name: str) -> History:
    stored_name = find_name(lab, name)
    if stored_name is None:
        known = ", ".join(campaign_names(lab)) or "none"
        raise InputError(f"The lab in {lab.folder} has no campaign '{name}'. It has: {known}.")
    [(campaign_id, material, journal)] = lab.query(
        "SELECT id, material, journal FROM campaigns WHERE name = ?", stored_name
    )
    entries = _entries(lab, campaign_id)
    plan = next(entry for entry in entries if entry.event["kind"] == "plan")
    campaign = Campaign(plan.event)
    for entry in entries:
        if entry is not plan:
            try:
                campaign.apply(entry.event)
            except EventError as error:
                entry.refusal = str(error)
    return History(stored_name, Material(**json.loads(material)), journal, campaign, entries)


def _entries(lab: Database, campaign_id: str) -> list[Entry]:
    """An event takes its place when a box first journals it. Until then it comes last."""
    rows = lab.query(
        """SELECT events.id, packed, group_concat(journal) FROM events
           LEFT JOIN records ON event = events.id WHERE campaign = ? GROUP BY events.id
           ORDER BY min(records.rowid) NULLS LAST, events.rowid""",
        campaign_id,
    )
    return [
        Entry(event_id, events.unpack(json.loads(packed)), journals.split(",") if journals else [])
        for event_id, packed, journals in rows
    ]
