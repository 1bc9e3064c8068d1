"""The screen of a lab, whose bench has views to look at and settings to hand in."""

from collections.abc import Callable, Mapping
from functools import partial

from vlab.labs.bench.table import Table
from vlab.messages import tr
from vlab.tui.bench.pane import BenchPane
from vlab.tui.bench.playhead import Playhead
from vlab.tui.student.lab.screen import QUESTIONS, LabScreen
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.menu import Option
from vlab.tui.toolkit.shortcuts import Actions, Shortcut


class LabPage(LabScreen[BenchPane]):
    def make_bench(self, playhead: Playhead) -> BenchPane:
        return BenchPane(self.session.bench, playhead, self.keep_setting)

    def bench_labels(self) -> Mapping[Shortcut, str]:
        return {**self.bench.labels(), shortcuts.ENTER: tr("Hand in")}

    def bench_actions(self) -> Actions:
        view, shown = self.bench.view, self.bench.viewer.content
        actions: dict[Shortcut, Callable[[], object]] = {}
        if view.hands_in in self.work.lab.open_questions and not view.lock:
            actions[shortcuts.ENTER] = partial(self._hand_in, view.hands_in)
        if isinstance(shown, Table):
            settings = "".join(f" {one.id}={self.session.bench.settings[one.id]:g}" for one in view.controls)
            actions[shortcuts.SAVE] = partial(self.save, shown, view.id, settings)
        return {**actions, **self.bench.actions()}

    def _hand_in(self, name: str) -> None:
        def hand_in() -> None:
            self.tab = QUESTIONS
            self.answering.hand_in(name)

        if (left := self.work.lab.questions[name].attempts_left) is None:
            hand_in()
        else:
            text = tr(
                "{answer}\nThis uses an attempt, of the {left} left.",
                answer=self.session.setting_as_answer(name),
                left=left,
            )
            self.ask(tr("Hand this in?"), text, Option(tr("Hand it in"), hand_in), Option(tr("Not yet")))
