"""Reports and the endurance graph.

`iec60172` turns an Analysis into a `document`, which holds all that is said; `pdf`, `html` and
`graph` only lay it out. So a new standard is one more builder, and a new format one more renderer.
"""

from .files import check_report_path, graph_svg, write_report

__all__ = ["check_report_path", "graph_svg", "write_report"]
