"""Turns the sheets into ngspice decks and runs them."""
