"""Everything on the lab screen that is stored: answers, hints, giving up and drafts."""

import asyncio
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from textual import events
from textual.message import Message
from textual.timer import Timer

from vlab.errors import InputError, Refused
from vlab.labs.format.answers import is_blank
from vlab.messages import plural, tr
from vlab.tui.student.lab.work import Work
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Option
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.shortcuts import Actions

SLOW_SECONDS = 0.1
DRAFT_SECONDS = 0.3
SERVED_DRAFT_SECONDS = 3.0
"""A class shares one file, and a served lab outlives its connection long enough to store what is left."""


class Answering:
    """Sends the student's answers, hints and drafts to the session.

    Acts run one at a time off the screen's thread. Keys pressed meanwhile wait in `typed_ahead`.
    """

    def __init__(
        self, page: Page, work: Work, show_hint: Callable[[], None], show_solution: Callable[[], None]
    ) -> None:
        self._page, self._work, self._session = page, work, work.session
        self._show_hint, self._show_solution = show_hint, show_solution
        self.typed_ahead: deque[events.Key | events.Paste] = deque()
        self._timer: Timer | None = None

    def actions(self) -> Actions:
        if (name := self._work.open_question) is None:
            return {}
        actions = {shortcuts.ENTER: self.submit, shortcuts.HINT: self.hint, shortcuts.GIVE_UP: self.give_up}
        if not (question := self._work.lab.questions[name].question).is_judged:
            actions = {shortcuts.ENTER: self.submit}
        if question.options:
            actions |= {
                shortcuts.LESS: partial(self._step_option, -1),
                shortcuts.MORE: partial(self._step_option, 1),
            }
        return actions

    def edit(self, event: events.Key | events.Paste, name: str) -> bool:
        field = self._work.fields[name]
        before = field.text
        taken = field.edit(event)
        if field.text != before:
            self.keep(name, field.text)
        return taken

    def pick(self, letter: str) -> None:
        """Choose an option, or hand it in if it is chosen already."""
        if (name := self._work.open_question) is None or self._work.busy:
            return
        if self._work.fields[name].text == letter:
            self.submit()
        else:
            self._set(name, letter)

    def submit(self) -> None:
        name = self._work.open_question
        if name is None or self._work.busy or is_blank(text := self._work.fields[name].text):
            return

        def marked() -> None:
            last = self._work.lab.questions[name].last
            self._work.just_marked = None
            self._work.fields[name].set(text, selected=last is not None and last.mark.answer is not None)
            if self._work.current != name or not self._work.move_on(name):
                self._keep_for_later(name)
            if not self._work.lab.questions[name].solved:
                self.look_for_causes()

        self.flush()
        sent = self._work.pressed or Message().time

        def answer() -> None:
            self._session.answer(name, text, waited=Message().time - sent)

        self.act(answer, marked, partial(self._keep_for_later, name))

    def look_for_causes(self) -> None:
        """Add causes to the verdicts on the screen, once they are found. Keys and acts go on meanwhile."""

        def show(is_any: bool) -> None:
            if is_any and self._page.is_attached and not self._work.busy:
                self._work.lab = self._session.view()
                self._page.update()

        self._page.shell.in_background(self._session.find_causes, show, lambda _: None)

    def hand_in(self, name: str) -> None:
        """Answer a question with the bench's setting."""
        if not self._work.busy:
            self._work.go_to(name)
            self._set(name, self._session.setting_as_answer(name))
            self.submit()

    def hint(self) -> None:
        if (name := self._work.open_question) is None:
            return
        lab = self._session.view()
        if not (count := lab.questions[name].hint_count):
            raise Refused(tr("This question has no hints."))
        if len(lab.questions[name].question.hints) >= count:
            raise Refused(tr("This question has no more hints."))
        take = partial(self.act, partial(self._session.hint, name), self._show_hint)
        if lab.hint_cost and lab.credit:
            text = tr("A hint costs {hint_cost:.0%} of this question's points.", hint_cost=lab.hint_cost)
            self._page.ask(tr("Take a hint?"), text, Option(tr("Take the hint"), take), Option(tr("Not now")))
        else:
            take()

    def give_up(self) -> None:
        if (name := self._work.open_question) is None:
            return
        lab = self._session.view()
        if not lab.solutions_open:
            raise Refused(
                tr("The solutions to this lab are not open yet, so there is nothing to give up for.")
            )
        everything = lab.open_questions
        options = [
            Option(
                tr("Give up question {number}", number=lab.questions[name].number),
                partial(self._close, [name]),
            )
        ]
        if len(everything) > 1:
            options.append(
                Option(
                    plural(
                        "Give up all {count} open question",
                        "Give up all {count} open questions",
                        len(everything),
                    ),
                    partial(self._close, everything),
                )
            )
        text = tr("You will see the worked solution, and can earn no more marks there with these numbers.")
        # Enter is pressed so often that it must not be the key that gives up.
        self._page.ask(tr("Give up?"), text, Option(tr("Keep trying")), *options)

    def keep(self, name: str, text: str) -> None:
        """Store a draft or a bench setting in a moment."""
        self._work.unsaved[name] = text
        if self._timer is None:
            app = self._page.shell
            self._timer = app.set_timer(DRAFT_SECONDS if app.local else SERVED_DRAFT_SECONDS, self.flush)

    def flush(self) -> None:
        if self._timer:
            self._timer.stop()
        drafts, self._work.unsaved, self._timer = self._work.unsaved, {}, None

        if drafts:
            keep = partial(self._session.keep_drafts, drafts)
            self._page.shell.store(keep, failed=self._page.complain)

    def close(self) -> None:
        """Store what was typed, even ahead of a verdict, as the screen closes."""
        if self._work.current and self.typed_ahead:
            self._keep_for_later(self._work.current)
        self.flush()

    def _close(self, names: Sequence[str]) -> None:
        self.act(partial(self._session.give_up, names), self._show_solution)

    def act(
        self, act: Callable[[], object], done: Callable[[], None], failed: Callable[[], None] = lambda: None
    ) -> None:
        """Store something through the session, and then go on with the keys that came meanwhile."""
        if self._work.busy:
            return

        def say_so() -> None:
            self._work.is_slow = True
            if self._page.is_attached:
                self._page.update()

        def finish(error: InputError | None) -> None:
            waiting.cancel()
            self._work.busy, self._work.lab = False, self._session.view()
            if not self._page.is_attached:
                return
            if error:
                failed()
                self._page.complain(error)
            else:
                done()
            self._page.update()
            while self.typed_ahead and not self._work.busy:
                self._page.shell.press(self.typed_ahead.popleft())

        self._work.busy, self._work.is_slow = True, False
        waiting = asyncio.get_running_loop().call_later(SLOW_SECONDS, say_so)
        self._page.shell.store(act, lambda _: finish(None), finish)

    def _keep_for_later(self, name: str) -> None:
        """Move text that was typed ahead of a verdict to the next questions.

        It becomes their drafts, and spends no attempt on this one.
        """
        following, kept, others = self._work.lab.open_after(name), False, []
        if not following:
            self.typed_ahead = deque(e for e in self.typed_ahead if getattr(e, "key", "") != "enter")
            return
        for event in self.typed_ahead:
            if isinstance(event, events.Key) and event.key == "enter":
                following = following[1:] or following
            elif self.edit(event, following[0]):
                kept = True
            else:
                others.append(event)
        self.typed_ahead = deque(others)
        if kept:
            self._page.tell(tr("What you typed ahead waits, unmarked, in the next question."), Tone.WARNING)

    def _set(self, name: str, text: str) -> None:
        self._work.fields[name].set(text, selected=True)
        self.keep(name, text)

    def _step_option(self, steps: int) -> None:
        if name := self._work.open_question:
            question = self._work.lab.questions[name].question
            options, chosen = list(question.options), self._work.chosen_option(name)
            index = options.index(chosen) + steps if chosen else min(steps, 0)
            self._set(name, question.letters[options[index % len(options)]])
