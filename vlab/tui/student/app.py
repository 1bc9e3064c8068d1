"""The student's app, on their own machine or over SSH."""

import io
import logging
from collections.abc import Callable
from functools import partial
from typing import IO, TYPE_CHECKING, cast

from rich.console import Console

from vlab.errors import InputError, LabError, StorageError
from vlab.labs.session.desk import Desk, apology
from vlab.messages import phrase
from vlab.tui.student.home import HomePage
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.help import HelpPage
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.shell import Shell

if TYPE_CHECKING:
    from vlab.labs.session.session import LabSession

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())  # or Python would print the causes on the student's terminal

HELP_NOTES = {
    phrase("Typing an answer"): phrase(
        "Type it as you would write it: 96.4, 96,4 mm, 1.2e-3 or 2*pi*100/60. A bare number is in "
        "the question's unit. The line below shows how it is read, and text that cannot be read costs no "
        "attempt. Ctrl+U clears the line. In an answer, single letters are text and not commands."
    ),
    phrase("The mouse"): phrase(
        "Click tabs, questions, options, sliders and the keys in the footer. To select text, "
        "most terminals want Shift held down."
    ),
}


class _CrashLog(io.TextIOBase):
    def write(self, text: str) -> int:
        log.error("%s", text)
        return len(text)


class LabApp(Shell):
    """The student's app. It starts on the home screen, unless it is given a `session` or another `page`."""

    def __init__(
        self,
        desk: Desk,
        *,
        session: "LabSession | None" = None,
        ascii_only: bool | None = None,
        local: bool = True,
        pace: Callable[[], float] | None = None,
        page: Page | None = None,
    ) -> None:
        if ascii_only is None and desk.preference("signs") == "ascii":
            ascii_only = True
        super().__init__(
            ascii_only=ascii_only, light=desk.preference("theme") == "light", local=local, pace=pace
        )
        self.desk = desk
        self._first_session, self._page_on_top = session, page
        if not local:
            # Textual prints a crash with its source and locals, which may hold keys.
            self.error_console = Console(file=cast(IO[str], _CrashLog()), width=120, markup=False)

    def get_default_screen(self) -> Page:
        return HomePage(self.desk, self.open_lab, self.practise)

    def show_help(self) -> None:
        self.push_screen(HelpPage(shortcuts.GROUPS, HELP_NOTES))

    def on_mount(self) -> None:
        if self._page_on_top:
            self.push_screen(self._page_on_top)
        if (session := self._first_session) and isinstance(home := self.screen, Page):
            home.perform(lambda: self.show_lab(session))
            if self.desk.warnings and isinstance(page := self.screen, Page) and page is not home:
                page.complain(InputError("\n".join(self.desk.warnings)))

    def remember(self, name: str, value: str) -> None:
        self.store(lambda: self.desk.prefer(name, value))

    def explain(self, error: InputError) -> str:
        if self.local or not isinstance(error, LabError | StorageError):
            return str(error)
        log.error("%s", error, exc_info=error)
        return apology(error)

    def open_lab(self, exercise_id: str) -> None:
        self.storer.submit(lambda: None).result()  # drafts on their way must be read back
        self.show_lab(self.desk.open(exercise_id))

    def practise(self, exercise_id: str, start_at: str | None = None) -> None:
        self.show_lab(self.desk.practise(exercise_id), start_at)

    def _can_practise(self, exercise_id: str) -> bool:
        return any(entry.can_practise for entry in self.desk.entries() if entry.exercise.id == exercise_id)

    def show_lab(self, session: "LabSession", start_at: str | None = None) -> None:
        from vlab.tui.student.lab.experiment import ExperimentPage
        from vlab.tui.student.lab.page import LabPage

        lab = session.view().id
        kind = ExperimentPage if session.notebook else LabPage
        page = kind(session, start_at, partial(self._can_practise, lab), partial(self.practise, lab))
        self.remember("lab", lab)
        if isinstance(self.screen, LabPage | ExperimentPage):
            self.pop_screen()
        self.push_screen(page)
