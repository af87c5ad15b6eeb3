"""What each holder needs next, and when."""

from .campaign import Campaign
from .holder import Holder

SCREEN = "screen"
LOAD = "load"
AGEING = "ageing"
UNLOAD = "unload"
COOLING = "cooling"
PROOF = "proof"
DONE = "done"

# A holder that is overdue in an oven is the most urgent: its failure times blur by the hour.
_URGENCY = {UNLOAD: 0, PROOF: 1, LOAD: 2, SCREEN: 3, COOLING: 4, AGEING: 4, DONE: 5}


class Task:
    """A holder's next step. `utc` is when a wait ends or ended, or 0 if there is none."""

    def __init__(self, campaign: Campaign, holder: Holder, now_utc: int) -> None:
        self.campaign = campaign
        self.holder = holder
        self.step, self.utc = _next_step(campaign, holder, now_utc)

    @property
    def is_due(self) -> bool:
        return self.step not in (AGEING, COOLING, DONE)


def agenda(campaigns: list[Campaign], now_utc: int) -> list[Task]:
    """One task for each holder, the most urgent first."""
    tasks = [Task(c, holder, now_utc) for c in campaigns for holder in c.holders]
    # MicroPython would call a `key` twice for every comparison.
    order = sorted(
        (_URGENCY[t.step], t.utc, t.campaign.label, t.holder.index, n) for n, t in enumerate(tasks)
    )
    return [tasks[rank[-1]] for rank in order]


def _next_step(campaign: Campaign, holder: Holder, now_utc: int) -> tuple[str, int]:
    if campaign.closed or holder.excluded:
        return DONE, 0
    if holder.in_oven:
        return (UNLOAD if now_utc >= holder.due_utc else AGEING), holder.due_utc
    if not holder.stamps:
        if len(holder.withdrawn()) == holder.size:
            return DONE, 0
        unscreened = holder.untested() and campaign.plan["screening_volts"]
        return (SCREEN if unscreened or not holder.survivors() else LOAD), 0
    if holder.untested():
        cool_utc = holder.stamps[-1] + campaign.plan["cooling_minutes"] * 60
        return (PROOF if now_utc >= cool_utc else COOLING), cool_utc
    if not holder.survivors():
        return DONE, 0
    # Clause 8: a group may stop once its time is known.
    known = campaign.group(holder.temperature_c).hours(campaign.plan["group_time"])
    return (DONE if known else LOAD), 0
