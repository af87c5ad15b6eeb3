"""Reports and the endurance graph.

`content` turns a result into a `document`, which holds all that is said; `pdf`, `html`, `xlsx`
and `graph` only lay it out. So a new format is one more renderer.
"""

from .files import check_report_path, graph_svg, write_report

__all__ = ["check_report_path", "graph_svg", "write_report"]
