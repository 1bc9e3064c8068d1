"""The line that an answer is typed in.

Textual's Input takes letters at once but Backspace through a binding, a moment later, so keys that arrive in
one burst can change places. An answer must be exactly what was typed.
"""

from dataclasses import dataclass
from functools import partial

from rich.cells import cell_len
from textual import events

from vlab.labs.format.answers import MAX_LENGTH, MAX_TEXT
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.shortcuts import typed_text


@dataclass
class Field:
    """A line of text to type in.

    While `selected`, as after a wrong answer, typing replaces the text and an arrow keeps it.
    """

    text: str = ""
    cursor: int = 0
    selected: bool = False
    is_prose: bool = False
    """Prose may be longer, and its rows break between words."""

    @property
    def longest(self) -> int:
        return MAX_TEXT if self.is_prose else MAX_LENGTH

    def set(self, text: str, selected: bool = False) -> None:
        self.text, self.cursor, self.selected = text, len(text), selected and bool(text) and not self.is_prose

    def edit(self, event: events.Key | events.Paste) -> bool:
        """Apply a keystroke or a paste, and say whether it meant anything here."""
        if isinstance(event, events.Paste):
            self._insert(" ".join(event.text[: 2 * self.longest].strip().splitlines()))
            return True
        if typed := typed_text(event):
            self._insert(typed)
            return True
        at, end = self.cursor, len(self.text)
        moves = {"left": at - 1, "right": at + 1, "home": 0, "end": end}
        word = self.text[:at].rstrip().rfind(" ") + 1
        cuts = {
            "backspace": (max(at - 1, 0), at),
            "delete": (at, at + 1),
            "ctrl+u": (0, end),
            "ctrl+w": (word, at),
        }
        if event.key in moves:
            self._move(moves[event.key])
        elif event.key in cuts:
            start, stop = cuts[event.key]
            self.text = self.text[:start] + self.text[stop:]
            self._move(start)
        return event.key in moves or event.key in cuts

    def draw(self, lines: Lines, placeholder: str, name: Span | None = None) -> None:
        """Draw the field after its `name`. Long text runs on to more rows, so that all can be checked."""
        tone = Tone.SELECTED if self.selected else Tone.STRONG
        row = [*([name, Span(" ")] if name and name.text else []), Span("› ", Tone.KEY)]
        used = lines.measure(*row)
        for index, letter in enumerate(self.text + " "):
            letter = lines.look.spell(letter)
            word = (
                self.text[index:].partition(" ")[0]
                if self.is_prose and self.text[index - 1 : index] == " "
                else ""
            )
            if used + max(cell_len(letter), lines.measure(word) % lines.width) > lines.width:
                lines.row(*row, paper=Paper.FIELD)
                row, used = [Span("  ")], 2
            shade = Tone.CURSOR if index == self.cursor else tone if index < len(self.text) else Tone.TEXT
            row.append(Span(letter, shade, partial(self._move, index)))
            used += cell_len(letter)
        lines.row(*row, Span("" if self.text else placeholder, Tone.MUTED), paper=Paper.FIELD)

    def _move(self, index: int) -> None:
        self.cursor, self.selected = min(max(index, 0), len(self.text)), False

    def _insert(self, text: str) -> None:
        if self.selected:
            self.set("")
        text = text[: max(self.longest - len(self.text), 0)]
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor += len(text)
