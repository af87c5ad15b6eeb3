"""A lab's data: one SQLite file of events, and the campaigns that follow from them."""
