"""From a table or a campaign to a result, by any of the methods.

The standards' arithmetic is in the core. This package adds what needs scipy, and imports scipy
only on the paths that use it.
"""

from .analyse import analyse_table
from .options import Options

__all__ = ["Options", "analyse_table"]
