"""Data that leaves a lab and comes back: one campaign (`export`), or all of it (`backup`)."""
