"""Paper for the bench: a label for each holder, and a sheet to fill in."""

from flask import render_template

from .. import grid
from ..campaigns import open_campaign

# As many as fit one side with the heading.
_SHEET_ROWS = 21


def labels(campaign_id: str) -> str:
    with open_campaign(campaign_id) as (_, history, _):
        return render_template("campaign/labels.html", history=history)


def sheet(campaign_id: str) -> str:
    with open_campaign(campaign_id) as (_, history, _):
        grids = {holder: grid.rows_of(history, holder) for holder in history.campaign.holders}
    return render_template("campaign/sheet.html", history=history, grids=grids, rows=_SHEET_ROWS)
