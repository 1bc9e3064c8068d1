"""The gallery of classic mechanisms."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from textual.widget import Widget

from vlab.drawing.scene import Film
from vlab.drawing.subjects.linkage import linkage_film
from vlab.labs.bench.sandbox import moving_points
from vlab.mechanics.gallery import gallery
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.messages import tr
from vlab.tui.bench.playhead import Playhead
from vlab.tui.bench.viewer import Viewer
from vlab.tui.sandbox.page import SandboxPage
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Menu
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut


class GalleryPage(Page):
    DEFAULT_CSS = """
    GalleryPage #list { width: 34; }
    GalleryPage.wide #list { width: 40; }
    GalleryPage #about { height: 3; padding: 0 2; }
    """

    def __init__(self, local: bool) -> None:
        super().__init__()
        self._local = local
        self._mechanisms = {path: Mechanism.load(path) for path in gallery().values()}
        self.menu = Menu(list(self._mechanisms), self._open)
        self._shown: Path | None = None
        self._list = Panel(self._draw_list, id="list", classes="framed active")
        self._about = Panel(self._draw_about, id="about")
        self._viewer = Viewer(Playhead(), transport=False)

    def body(self) -> Iterable[Widget]:
        return self._list, Stack(self._viewer, self._about)

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        return tr("Sandbox"), ()

    def actions(self) -> Actions:
        return {**self.menu.actions(), **self._viewer.actions()}

    def labels(self) -> Mapping[Shortcut, str]:
        return {shortcuts.ENTER: tr("Open"), shortcuts.TASK_POSE: "", **self._viewer.labels()}

    def update(self) -> None:
        mechanism = self._mechanisms[self.menu.chosen]

        def film() -> Film:
            return linkage_film(mechanism, traces=moving_points(mechanism))

        if self._shown != self.menu.chosen:
            self._shown = self.menu.chosen
            self._viewer.caption(mechanism.name)
            self._viewer.build(film, slow=True)
        self._viewer.resume()
        self._list.redraw()
        self._about.redraw()
        super().update()

    def _open(self, path: Path) -> None:
        self.app.push_screen(SandboxPage(path, self._local))

    def _draw_list(self, lines: Lines) -> None:
        self._list.caption(tr("Gallery"))
        for index, mechanism in enumerate(self._mechanisms.values()):
            self.menu.row(lines, index, Span(mechanism.name))
        if self._local and lines.height - len(lines) > 2:
            lines.blank(lines.height - len(lines) - 2)
            lines.row(Span(tr("For a linkage of your own:"), Tone.MUTED))
            lines.row(Span("vlab view FILE", Tone.ACCENT))

    def _draw_about(self, lines: Lines) -> None:
        lines.text(self._mechanisms[self.menu.chosen].description, Tone.MUTED)
