"""The files that a builder takes away."""
