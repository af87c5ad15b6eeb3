"""High voltage: switching it, measuring it, and judging what was measured."""
