"""The colour of every ink, in one table.

Hues that red-green colour blindness confuses (amber and red, blue and violet) differ in lightness, and
links, traces and vectors differ in stroke as well.
"""

from enum import Enum

from vlab.drawing.scene import Ink


class Palette(Enum):
    """A background and a depth of colour. The value is the column of the table."""

    DARK = 0
    LIGHT = 1
    DARK_16 = 2
    LIGHT_16 = 3
    PRINT = 4


_COLOURS = {
    Ink.TEXT: ("#eeeeee", "#1c1c1c", "bright_white", "black", "#111111"),
    Ink.GROUND: ("#9e9e9e", "#626262", "white", "bright_black", "#444444"),
    Ink.DRIVE: ("#ffc000", "#b87700", "bright_yellow", "red", "#c98200"),
    Ink.LINK: ("#5fafff", "#004fa8", "bright_blue", "blue", "#00549f"),
    Ink.OUTPUT: ("#00d7af", "#008760", "bright_green", "green", "#008a5c"),
    Ink.OTHER: ("#af87ff", "#5f00d7", "magenta", "bright_blue", "#6a3fc0"),
    Ink.TRACE: ("#9a6ee0", "#9a6ee0", "magenta", "magenta", "#a47be0"),
    Ink.CONSTRUCTION: ("#767676", "#858585", "bright_black", "bright_black", "#858585"),
    Ink.TARGET: ("#d7d7a0", "#555500", "yellow", "cyan", "#5f5f00"),
    Ink.VELOCITY: ("#5fe4ff", "#008ca8", "bright_cyan", "cyan", "#009db8"),
    Ink.ACCELERATION: ("#ff87d7", "#8f1f77", "bright_magenta", "magenta", "#8f1f77"),
    Ink.FORCE: ("#ff7a30", "#a82800", "bright_red", "bright_red", "#b02800"),
    Ink.ERROR: ("#ff5f6e", "#e0004a", "red", "bright_red", "#e0004a"),
    Ink.GIVEN: ("#d7d787", "#5f5f00", "yellow", "cyan", "#5f5f00"),
    Ink.ASKED: ("#ff5fff", "#af00af", "bright_magenta", "magenta", "#b0008e"),
    Ink.HIGHLIGHT: ("#ff5fff", "#af00af", "bright_magenta", "magenta", "#b0008e"),
}


def colour(ink: Ink, palette: Palette) -> str:
    """`#rrggbb`, or in the 16-colour palettes a name that Rich knows."""
    return _COLOURS[ink][palette.value]
