"""A simulated bench for the unmodified firmware. Nothing in it knows the firmware's logic."""
