"""One sync: pull the box's records, set its clock, send what it lacks, and compare results.

It can be broken off anywhere and run again.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from twistbench_core import events, protocol
from twistbench_core.findings import Finding, breach, note

from .._analysis import findings_as_json
from .._errors import InputError, StationError
from .._lab import history, journals
from .._lab.database import Database
from .._lab.history import Entry, History
from .._lab.times import date_text
from .connection import Connection, RefusedError

# Told the stage, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]

_CLOCK_TOLERANCE_S = 2
# More than any mistake of time zone, so one of the two clocks is broken.
_SUSPECT_CLOCK_S = 26 * 3600
_TI_AGREEMENT = 0.01
_MOST_RESTARTS = 20


@dataclass(frozen=True)
class SyncOptions:
    only: Sequence[str] = ()
    take_over: Sequence[str] = ()
    force_clock: bool = False


@dataclass
class SyncResult:
    box: str
    firmware: str
    pulled: int = 0
    sent: int = 0
    clock_set: bool = False
    agreed: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"findings": findings_as_json(self.findings)}


def sync(
    lab: Database,
    box: Connection,
    clock: Callable[[], int],
    options: SyncOptions = SyncOptions(),
    progress: Progress = lambda stage, done, total: None,
) -> SyncResult:
    return _Sync(lab, box, options, progress).run(clock)


class _Sync:
    def __init__(
        self, lab: Database, box: Connection, options: SyncOptions, progress: Progress
    ) -> None:
        self._lab = lab
        self._box = box
        self._progress = progress
        self._force_clock = options.force_clock
        self._only = {history.load(lab, name).name for name in options.only}
        self._take_over = {history.load(lab, name).name for name in options.take_over}
        self._hello = box.ask("hello")
        self._check_protocol()
        self._journal: str = self._hello["journal"]
        self._result = SyncResult(self._journal, self._hello["firmware"])

    def run(self, clock: Callable[[], int]) -> SyncResult:
        self._check_journal()
        known_gaps = journals.gaps(self._lab, self._journal)
        self._pull()
        self._set_clock(clock)
        self._pull()
        # Closed campaigns go first, since they make room on the box.
        for each in sorted(history.load_all(self._lab), key=lambda h: not h.campaign.closed):
            if self._belongs_here(each):
                self._send(each.name)
        for each in history.load_all(self._lab):
            if each.journal == self._journal and not each.missing_from(self._journal):
                self._compare(each.name)
        self._box.ask(
            "release", self._journal, journals.releasable_through(self._lab, self._journal)
        )
        self._report_trouble(known_gaps)
        return self._result

    def _check_protocol(self) -> None:
        version = self._hello.get("protocol") if isinstance(self._hello, dict) else None
        if version != protocol.VERSION:
            raise StationError(
                f"The box speaks protocol {version} and this program {protocol.VERSION}. "
                "Nothing was changed. Upgrade the older of the two."
            )

    def _check_journal(self) -> None:
        simulated = journals.is_simulated(self._journal)
        if any(journals.is_simulated(j) != simulated for j in journals.known_journals(self._lab)):
            raise InputError(
                f"The lab in {self._lab.folder} holds {'real' if simulated else 'simulated'} "
                f"records, and this box is {'simulated' if simulated else 'real'}. "
                "Use another --lab."
            )
        pulled = journals.pulled_through(self._lab, self._journal)
        if self._hello["last"] < pulled:
            raise StationError(
                f"The lab has {pulled} records of box {self._journal}, but its journal ends at "
                f"{self._hello['last']}: an old copy of its files was put back. Nothing was "
                "changed. Delete the box's journal, then sync with --take-over."
            )

    def _pull(self) -> None:
        while True:
            after = journals.pulled_through(self._lab, self._journal)
            through, records = self._box.ask("pull", after)
            journals.store_records(self._lab, self._journal, through, records)
            self._result.pulled += sum(not origin for _, origin, _ in records)
            self._progress("Pulling records", through, max(through, self._hello["last"]))
            if through <= after:
                return

    def _set_clock(self, clock: Callable[[], int]) -> None:
        hello = self._box.ask("hello")
        pc_utc, box_utc = clock(), hello["utc"]
        if box_utc is not None and abs(box_utc - pc_utc) <= _CLOCK_TOLERANCE_S:
            return
        # A stopped clock says nothing, but the PC's must not be behind the last record.
        apart_s = hello["latest_utc"] - pc_utc if box_utc is None else abs(box_utc - pc_utc)
        if hello["campaigns"] and apart_s > _SUSPECT_CLOCK_S and not self._force_clock:
            message = (
                f"The box's clock was left alone: it has reached "
                f"{date_text(box_utc or hello['latest_utc'])}, and this PC says "
                f"{date_text(pc_utc)}. If the PC is right, sync with --force-clock."
            )
            self._result.findings.append(note("clocks-differ", message))
            return
        self._box.ask("clock", pc_utc)
        self._result.clock_set = True

    def _belongs_here(self, each: History) -> bool:
        if each.journal == self._journal:
            return True
        if each.campaign.closed:
            return False
        if each.name in self._take_over:
            return True
        if each.journal is None:
            return not self._only or each.name in self._only
        message = (
            f"'{each.name}' runs on box {each.journal} and was not sent. If that box is wiped or "
            "gone, sync with --take-over and the campaign's name."
        )
        self._result.findings.append(note("other-box", message))
        return False

    def _send(self, name: str) -> None:
        for _ in range(_MOST_RESTARTS):
            each = history.load(self._lab, name)
            try:
                self._put(each, each.missing_from(self._journal))
            except RefusedError as refusal:
                if refusal.reason == protocol.MOVED:
                    continue  # A reply was lost, or the technician stamped meanwhile.
                message = f"'{name}' is not up to date on the box: {refusal.reason}."
                self._result.findings.append(breach("not-sent", message))
            finally:
                self._pull()
            return
        raise StationError(f"The box keeps changing while '{name}' is sent. Sync again.")

    def _put(self, each: History, entries: list[Entry]) -> None:
        after = journals.pulled_through(self._lab, self._journal)
        if not entries:
            self._assign(each)
        for done, entry in enumerate(entries):
            self._box.ask("put", self._journal, after + done, entry.id, events.pack(entry.event))
            if not done:
                self._assign(each)
            self._result.sent += 1
            self._progress(f"Sending {each.name}", done + 1, len(entries))

    def _assign(self, each: History) -> None:
        if each.journal != self._journal:
            self._lab.query(
                "UPDATE campaigns SET journal = ? WHERE id = ?", self._journal, each.campaign.id
            )

    def _compare(self, name: str) -> None:
        """The box works out its results from its own journal; they have to equal the lab's."""
        campaign = history.load(self._lab, name).campaign
        if campaign.closed:
            return
        try:
            theirs = self._box.ask("results", campaign.id)
        except RefusedError:
            theirs = {}
        if theirs.get("last", 0) > journals.pulled_through(self._lab, self._journal):
            self._pull()
            campaign = history.load(self._lab, name).campaign
        ours, their_ti = campaign.endurance().ti, theirs.get("ti")
        same_ti = ours == their_ti or (
            ours is not None and their_ti and math.isclose(ours, their_ti, abs_tol=_TI_AGREEMENT)
        )
        if same_ti and theirs.get("checksum") == campaign.checksum():
            self._result.agreed.append(name)
        else:
            message = (
                f"The box and the lab disagree on '{name}'. Neither was overwritten. Compare "
                "`twistbench status` with the box's Holders screen before the next proof."
            )
            self._result.findings.append(breach("disagreement", message))

    def _report_trouble(self, known_gaps: list[tuple[int, int]]) -> None:
        for first, last in journals.gaps(self._lab, self._journal):
            if (first, last) not in known_gaps:
                message = (
                    f"Records {first} to {last} are damaged, or were freed after a sync with "
                    "another lab or a later copy of this one. Look for that copy."
                )
                self._result.findings.append(breach("records-missing", message))
        if self._hello["last_error"]:
            message = (
                f"The firmware had an error, which is worth reporting: {self._hello['last_error']}"
            )
            self._result.findings.append(note("firmware-error", message))
