"""The temperature index of insulation, for scripts and notebooks.

The names here and the `twistbench` command are supported. Every module is private.
"""

from typing import TYPE_CHECKING, Any

from twistbench_core import VERSION as __version__  # noqa: N811

from ._errors import InputError

if TYPE_CHECKING:
    from ._api import analyze, forecast, graph_svg, rte, rti, write_report

__all__ = [
    "InputError",
    "__version__",
    "analyze",
    "forecast",
    "graph_svg",
    "rte",
    "rti",
    "write_report",
]


def __getattr__(name: str) -> Any:
    # On first use, so that each command pays only for its own imports.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import _api

    return getattr(_api, name)


def __dir__() -> list[str]:
    return __all__
