"""Textual's driver for Unix terminals, with input that no byte can crash and frugal output."""

import codecs
import os
import re
import select
import threading
import time
from contextlib import suppress
from typing import Any

from textual import events
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message

from vlab.tui.toolkit.painter import Painter

OLD_MOUSE_REPORT = re.compile(rb"(?<=\x1b\[M).{1,3}", re.DOTALL)
LONGEST_TAIL = 5
TICK_SECONDS, ESCAPE_SECONDS = 0.1, 1.0
KEYPAD = {
    "decimal": ".",
    "separator": ",",
    "divide": "/",
    "multiply": "*",
    "subtract": "-",
    "add": "+",
    "equal": "=",
}
KEYPAD_UNKNOWN_TO_TEXTUAL = {"\x1bOl": ",", "\x1bOX": "="}


class Input:
    """Turns a terminal's bytes into Textual's events."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="ignore")
        self._parser, self._tail = XTermParser(), b""

    def events(self, data: bytes) -> list[Message]:
        """The events that these bytes complete. With none, those that were only waiting for more."""
        found: list[Message] = []
        try:
            text = self._text(data)
            found.extend(self._parser.feed(text) if text else ())
            found.extend(self._parser.tick())
        except Exception:  # a malformed sequence ends the parser, and must not end the screen
            self._parser = XTermParser()
        return [_with_its_character(event) for event in found]

    def _text(self, data: bytes) -> str:
        # GNU screen reports the mouse with three raw bytes, which would run into the next key as UTF-8.
        seen = OLD_MOUSE_REPORT.sub(lambda report: b"!" * len(report[0]), self._tail + data)
        text, self._tail = self._decoder.decode(seen[len(self._tail) :]), seen[-LONGEST_TAIL:]
        for sequence, character in KEYPAD_UNKNOWN_TO_TEXTUAL.items():
            text = text.replace(sequence, character)
        return text


class SturdyDriver(LinuxDriver):
    def __init__(self, app: App[None], painter: Painter, **options: Any) -> None:
        super().__init__(app, **options)
        self._painter, painter.write = painter, self._write_now
        self._alarm = os.pipe()
        """Wakes the thread that reads keys, when it is to end."""

    def write(self, data: str) -> None:
        self._painter.pass_on(data)

    def send_message(self, message: Message) -> None:
        self._app.post_message(message)  # Textual would start a task for each key

    def _write_now(self, text: str) -> None:
        """Write on the app's own thread: waking another for each key costs as much as drawing it."""
        if self._file:
            with suppress(OSError):  # the terminal has gone, and its signal will follow
                self._file.write(text)
                self._file.flush()

    def disable_input(self) -> None:
        if not self.exit_event.is_set():
            os.write(self._alarm[1], b"!")
        super().disable_input()

    def run_input_thread(self) -> None:
        """Read the keys. It sleeps between them, since a class of idle screens that poll fills a core."""
        reader, listened_until = Input(), 0.0
        # When a terminal is closed, the app may end without setting the event.
        while not self.exit_event.is_set() and threading.main_thread().is_alive():
            patience = TICK_SECONDS if time.monotonic() < listened_until else None
            ready, data = select.select([self.fileno, self._alarm[0]], [], [], patience)[0], b""
            if self._alarm[0] in ready:
                os.read(self._alarm[0], 1)
                self.exit_event.wait(TICK_SECONDS)  # it is about to be set
                listened_until = time.monotonic() + ESCAPE_SECONDS
            elif ready and not (data := os.read(self.fileno, 4096)):
                self.exit_event.wait(TICK_SECONDS)  # the terminal has gone, and its signal will follow
            if b"\x1b" in data or (data and patience):  # only time tells Esc from the start of a longer code
                listened_until = time.monotonic() + ESCAPE_SECONDS
            for event in reader.events(data):
                self.process_message(event)


def _with_its_character(event: Message) -> Message:
    """Some terminals send a keypad key as its code alone."""
    if isinstance(event, events.Key) and event.key in KEYPAD:
        character = event.character if event.is_printable else KEYPAD[event.key]
        return events.Key(character or "", character)
    return event
