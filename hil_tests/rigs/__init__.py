"""Each rig runs the unmodified firmware against the one simulated bench."""
