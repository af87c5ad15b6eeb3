"""The host app. Its supported interface is the `twistbench` command."""

from twistbench_core import VERSION as __version__  # noqa: N811

__all__ = ["__version__"]
