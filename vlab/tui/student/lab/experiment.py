"""The screen of an experiment: a lab's, with a notebook for its bench."""

from collections.abc import Callable, Mapping
from functools import partial

from vlab.errors import Refused
from vlab.labs.session.notebook import Notebook
from vlab.messages import tr
from vlab.tui.bench.playhead import Playhead
from vlab.tui.student.lab.notebook import NotebookPane
from vlab.tui.student.lab.screen import QUESTIONS, WHILE_MARKING, LabScreen
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.shortcuts import Actions, Shortcut


class ExperimentPage(LabScreen[NotebookPane]):
    at_once = WHILE_MARKING  # the other tabs open only once the prediction is stored

    @property
    def notebook(self) -> Notebook:
        assert self.session.notebook is not None
        return self.session.notebook

    def make_bench(self, playhead: Playhead) -> NotebookPane:
        return NotebookPane(self.notebook, self.session.bench, playhead, self.keep_setting)

    @property
    def keys_wait(self) -> bool:
        return self.tab in (QUESTIONS, shortcuts.BENCH)

    def show_tab(self, tab: Shortcut) -> None:
        if tab is shortcuts.BENCH:
            if self.notebook.is_locked:
                raise Refused(tr("Predict first. The bench opens then."))
            self.bench.follow(self.work.current)
        super().show_tab(tab)

    def bench_actions(self) -> Actions:
        own = dict(self.bench.actions())
        first = {key: own.pop(key) for key in (shortcuts.MORE, shortcuts.NEXT) if key in own}
        actions: dict[Shortcut, Callable[[], object]] = {shortcuts.ENTER: self._measure, **first}
        if (chosen := self.bench.chosen) is not None:
            actions[shortcuts.STRIKE] = partial(
                self.answering.act, partial(self.notebook.strike, chosen), lambda: None
            )
        if self.notebook.readings:
            own[shortcuts.SAVE] = lambda: self.save(self.notebook.table(), "readings", "")
        return {**actions, **own, **self.bench.viewer.actions()}

    def bench_labels(self) -> Mapping[Shortcut, str]:
        return self.bench.labels()

    def _measure(self) -> None:
        known = {name for name, state in self.work.lab.questions.items() if state.outcome}

        def taken() -> None:
            self.bench.show_latest()
            self.work.just_marked = None
            states = (
                one for name, one in self.work.lab.questions.items() if one.outcome and name not in known
            )
            self.tell("\n".join(one.finding for one in states if one.finding), Tone.ACCENT)

        self.answering.act(partial(self.notebook.measure, self.notebook.setting), taken)
