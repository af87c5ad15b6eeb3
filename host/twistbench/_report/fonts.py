"""Fonts for the user's words, which may be in any script."""

from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontProperties, findfont, fontManager
from matplotlib.ft2font import FT2Font

# It comes with matplotlib, so graphs and PDFs look the same on every machine.
FAMILY = "DejaVu Sans"
FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


def cover(words: str) -> tuple[str, list[str]]:
    """The words and the families to draw them in. A character that no font has is replaced."""
    families = [FAMILY]
    missing = _missing(set(words), findfont(FontProperties(family=[FAMILY])))
    for entry in fontManager.ttflist:
        if not missing:
            break
        # The other bundled fonts hold symbols in the places of letters.
        if (entry.style, entry.weight) != ("normal", 400) or Path(entry.fname).parent == FOLDER:
            continue
        still_missing = _missing(missing, entry.fname)
        if still_missing != missing:
            families.append(entry.name)
            missing = still_missing
    return "".join("\ufffd" if char in missing else char for char in words), families


def _missing(characters: set[str], font_file: str) -> set[str]:
    try:
        font = FT2Font(font_file)
    except (OSError, RuntimeError):
        # matplotlib's list of fonts is a cache, and outlives their files.
        return characters
    return {char for char in characters if not font.get_char_index(ord(char))}
