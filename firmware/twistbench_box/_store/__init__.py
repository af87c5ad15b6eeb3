"""What the box remembers: the journal on flash, and the state derived from it."""
