"""The two ways that a command can fail. Each message names the cause and the place."""


class InputError(Exception):
    """The user's file, option or name is wrong: exit status 2."""


class StationError(Exception):
    """The box, the link or the lab's storage failed: exit status 1."""
