"""Rerun the reference cases in `cases/` on this installed copy, and keep a record of it."""
