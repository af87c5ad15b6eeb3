"""Oven logs: a logger's file (`reader`, `timestamps`), its readings in the lab (`store`), and
what a group went through (`exposure`). `intake` leads from the first to the last.
"""
