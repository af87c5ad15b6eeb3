"""The box's display as pixels, and those pixels read back as text."""

from twistbench_box import font
from twistbench_box.boards import DISPLAY_PAGES, DISPLAY_WIDTH

_CHARACTERS = {
    bytes(font.render(character)[: font.CELL_WIDTH]): character
    for character in [*map(chr, range(ord(" "), ord("~") + 1)), "°"]
}
_INVERT = bytes(255 - value for value in range(256))


class Display:
    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.pages = [bytes(DISPLAY_WIDTH)] * DISPLAY_PAGES
        self.lines = [""] * DISPLAY_PAGES

    def write_page(self, page: int, columns: bytes) -> None:
        self.pages[page] = columns
        if self.is_inverted(page):
            columns = columns.translate(_INVERT)
        lefts = range(0, font.COLUMNS * font.CELL_WIDTH, font.CELL_WIDTH)
        cells = (columns[left : left + font.CELL_WIDTH] for left in lefts)
        self.lines[page] = "".join(_CHARACTERS.get(cell, "\ufffd") for cell in cells).rstrip()

    def is_inverted(self, page: int) -> bool:
        return self.pages[page][0] == 0xFF

    @property
    def text(self) -> str:
        """All of it on one line, as it would be read aloud."""
        return " ".join(" ".join(self.lines).split())

    @property
    def selected(self) -> str:
        return next((self.lines[p] for p in range(1, DISPLAY_PAGES) if self.is_inverted(p)), "")
