"""What a report says: a result becomes a Document, in no particular format."""

from .build import build_document
from .endurance_plot import build_plot

__all__ = ["build_document", "build_plot"]
