"""The one table of keys. It drives what a key does, the footer and the help screen."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from textual import events

from vlab.messages import phrase

# What the same key gives on a Russian or Ukrainian layout.
_LATIN = str.maketrans("йцукенгшщзфывапролдячсмитьіБЮ", "qwertyuiopasdfghjklzxcvbnms<>")
_NAMES = {
    "escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn", " ": "Space",
    "up": "↑", "down": "↓", "left": "←", "right": "→",
}  # fmt: skip
_IN_WORDS = {"up": "Up", "down": "Down", "left": "Left", "right": "Right"}


@dataclass(frozen=True)
class Shortcut:
    """An action and the keys for it. `letters` work only where no text is being typed."""

    label: str
    help: str
    keys: tuple[str, ...] = ()
    letters: str = ""
    in_footer: bool = True
    pair: tuple[str, str] | None = None
    """What the footer calls this key and its opposite together, in Unicode and in ASCII."""

    def answers_to(self, pressed: str, typing: bool) -> bool:
        return pressed in self.keys or (not typing and len(pressed) == 1 and pressed in self.letters)

    def names(self, typing: bool = False, ascii_only: bool = False) -> list[str]:
        """The keys as a person calls them, the handiest first."""
        keys = [*self.keys, *("" if typing else self.letters)]
        if self.letters and not typing and keys[0].startswith("ctrl"):
            keys.insert(0, keys.pop(len(self.keys)))
        names = _NAMES | _IN_WORDS if ascii_only else _NAMES
        return [
            "+".join(names.get(part, part.title()) for part in key.split("+"))
            if len(key) > 1
            else names.get(key, key)
            for key in keys
        ]


Actions: TypeAlias = Mapping[Shortcut, Callable[[], object]]

ENTER = Shortcut(
    phrase("Choose"), phrase("Mark the answer, hand in the bench's setting, or take a reading"), ("enter",)
)
UP = Shortcut("Up", phrase("The line, question or control above"), ("up",), in_footer=False)
DOWN = Shortcut(
    "Down", phrase("The line, question or control below"), ("down",), in_footer=False, pair=("↑ ↓", "Up/Down")
)
NEXT = Shortcut(phrase("Next"), phrase("The next question or view"), ("tab",))
PREVIOUS = Shortcut(
    phrase("Previous"), phrase("The previous question or view"), ("shift+tab",), in_footer=False
)
LESS = Shortcut(
    phrase("Less"), phrase("Turn a control down, or choose the option before"), ("left",), in_footer=False
)
MORE = Shortcut(
    phrase("More"),
    phrase("Turn a control up, or choose the option after"),
    ("right",),
    in_footer=False,
    pair=("← →", "Left/Right"),
)
FINE_LESS = Shortcut(
    phrase("Fine"), phrase("Turn a control down finely"), ("shift+left",), "-", in_footer=False
)
FINE_MORE = Shortcut(
    phrase("Fine"),
    phrase("Turn a control up finely"),
    ("shift+right",),
    "+=",
    in_footer=False,
    pair=("- +", "- +"),
)
PAGE_UP = Shortcut(phrase("Scroll"), phrase("Scroll up"), ("pageup",), in_footer=False)
PAGE_DOWN = Shortcut(phrase("Scroll"), phrase("Scroll down"), ("pagedown",), in_footer=False)
FIRST = Shortcut(phrase("Start"), phrase("To the start"), ("home",), in_footer=False)
LAST = Shortcut(phrase("End"), phrase("To the end"), ("end",), in_footer=False)
BACK = Shortcut(phrase("Back"), phrase("Go back; nothing is lost"), ("escape",))

STATEMENT = Shortcut(phrase("Statement"), phrase("Read the statement"), ("f2", "ctrl+t"), in_footer=False)
BENCH = Shortcut(
    phrase("Bench"), phrase("The bench: figures, plots and tables"), ("f3", "ctrl+b"), in_footer=False
)
SOLUTION = Shortcut(
    phrase("Solution"),
    phrase("The solution to the questions that are closed"),
    ("f4", "ctrl+o"),
    in_footer=False,
)
HINT = Shortcut(phrase("Hint"), phrase("Take a hint"), ("f5", "ctrl+y"))
GIVE_UP = Shortcut(
    phrase("Give up"), phrase("Give up a question, or all, for the solution"), ("f6", "ctrl+g")
)
NEW_NUMBERS = Shortcut(phrase("New numbers"), phrase("The same lab with new numbers"), ("f7", "ctrl+n"), "n")
SAVE = Shortcut(phrase("Save CSV"), phrase("Save the table as CSV"), ("ctrl+e",), "e")
STRIKE = Shortcut(
    phrase("Strike"), phrase("Strike out or restore a reading; PgUp and PgDn choose it"), letters="x"
)
AXES = Shortcut(phrase("Axes"), phrase("Other axes: squared, inverse, logarithmic, differences"), letters="a")
FIT = Shortcut(phrase("Fit"), phrase("Show or hide the line through the readings"), letters="f")
TABLE = Shortcut(phrase("Table"), phrase("The step's readings, all readings, or the plot again"), letters="t")

PLAY = Shortcut(phrase("Play"), phrase("Play or pause"), ("f8", "ctrl+p"), " ")
STEP_BACK = Shortcut(phrase("Step"), phrase("One step back"), ("<", "ctrl+r"), in_footer=False)
STEP_ON = Shortcut(phrase("Step"), phrase("One step on"), (">", "ctrl+f"), in_footer=False)
TASK_POSE = Shortcut(
    phrase("Task's pose"), phrase("Stop at the pose that the task asks about"), ("f9", "ctrl+k")
)

SANDBOX = Shortcut(phrase("Sandbox"), phrase("The sandbox and its gallery of mechanisms"), letters="s")
REVIEW = Shortcut(phrase("Review"), phrase("Your recurring mistakes, and practice on them"), letters="r")
ASSEMBLY = Shortcut(phrase("Assembly"), phrase("The linkage's next assembly"), letters="a")
TRACES = Shortcut(phrase("Traces"), phrase("Show or hide the points' paths"), letters="t")

THEME = Shortcut(phrase("Theme"), phrase("Light or dark"), ("ctrl+l",), in_footer=False)
ASCII = Shortcut(
    phrase("ASCII"),
    phrase("Plain ASCII, if drawings show as boxes or ???"),
    ("ctrl+a", "f12"),
    in_footer=False,
)
HELP = Shortcut(phrase("Help"), phrase("This list of keys"), ("?", "f1"))
QUIT = Shortcut(phrase("Quit"), phrase("Quit; nothing is lost"), ("ctrl+c", "ctrl+q"), "q", in_footer=False)

GROUPS: Mapping[str, tuple[Shortcut, ...]] = {
    phrase("In a lab"): (ENTER, STATEMENT, BENCH, SOLUTION, HINT, GIVE_UP, NEW_NUMBERS),
    phrase("Moving about"): (NEXT, PREVIOUS, UP, DOWN, PAGE_UP, PAGE_DOWN, FIRST, LAST, BACK),
    phrase("The figure"): (PLAY, STEP_BACK, STEP_ON, TASK_POSE),
    phrase("The bench"): (LESS, MORE, FINE_LESS, FINE_MORE, SAVE),
    phrase("An experiment's notebook"): (STRIKE, AXES, FIT, TABLE),
    phrase("Home and sandbox"): (SANDBOX, REVIEW, ASSEMBLY, TRACES),
    phrase("Everywhere"): (THEME, ASCII, HELP, QUIT),
}


def typed_text(event: events.Key) -> str:
    return event.character or "" if event.is_printable and "ctrl+" not in event.key else ""


def find(keys: Iterable[Shortcut], event: events.Key, typing: bool) -> Shortcut | None:
    """Which of the keys was pressed, whatever the layout and Caps Lock."""
    pressed = typed_text(event) or event.key
    if not typing or len(pressed) > 1:
        pressed = pressed.translate(_LATIN).lower().translate(_LATIN)
    return next((key for key in keys if key.answers_to(pressed, typing)), None)
