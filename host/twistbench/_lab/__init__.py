"""A lab's data: one SQLite file of events, and the campaigns that follow from them.

To write: `schedule` (plans), `hand` (entry by hand), `corrections`, `ovens`, `journals` (a sync).
To read: `history` (one campaign in full), `status` (all of them, quickly), `review` (the
analysis), `audit`, `boxes`, `due_dates`. To move: `transfer`.
"""
