"""The sandbox screen, which follows its file as it is saved."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from textual.widget import Widget

from vlab.errors import InputError
from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.sandbox import Views
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import Control
from vlab.mechanics.linkage.mechanism import Assemblies, Mechanism
from vlab.messages import tr
from vlab.tui.bench.pane import BenchPane, ViewPanel, offer_to_save
from vlab.tui.bench.playhead import Playhead
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

WATCH_SECONDS = 0.4
BESIDE_THE_LINKAGE = ("polygons", "plot")


def load(path: Path) -> tuple[Assemblies, Mechanism]:
    """Read and solve a mechanism file.

    Everything that can go wrong with a file goes wrong here, and not while it is drawn.
    """
    try:
        mechanism = Mechanism.load(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    return mechanism.assemblies(), traced(mechanism)


def traced(mechanism: Mechanism) -> Mechanism:
    mechanism.solve(mechanism.sweep(2))
    return mechanism


class SandboxPage(Page):
    """The screen for any linkage. Unless `local`, it neither watches the file nor saves tables."""

    DEFAULT_CSS = """
    SandboxPage > #body { layout: vertical; }
    SandboxPage #linkage { width: 40%; }
    SandboxPage #fault { max-height: 8; }
    """

    def __init__(self, path: Path, local: bool) -> None:
        super().__init__()
        self._path, self._local = path, local
        self._stamp = self._file_stamp()
        self._assemblies, mechanism = load(path)
        self.assembly = self._assemblies.current
        self.views = Views(mechanism)
        self.fault = ""
        self._traces = True
        self._instruments = Instruments(self.views.bench(0, self._traces))
        self._instruments.settings.update(subject=0.0, quantity=0.0, group=0.0)
        playhead = Playhead()
        self.bench = BenchPane(self._instruments, playhead, self._control_changed)
        self._linkage = ViewPanel(self._instruments, playhead, id="linkage")
        self._linkage.home_word = self.bench.viewer.home_word = tr("start")
        self._linkage.moved = self._follow_linkage
        self._fault = Panel(self._draw_fault, id="fault", classes="framed fitted")
        self._fault.frame_tone = Tone.BAD

    def body(self) -> Iterable[Widget]:
        return Stack(self.bench, self._linkage, classes="across"), self._fault

    def on_mount(self) -> None:
        if self._local:
            self.set_interval(WATCH_SECONDS, self.check_file)

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        number, ways = self.assembly + 1, len(self._assemblies)
        is_complete = self._assemblies.complete
        assembly = (
            tr("assembly {number} of {ways}", number=number, ways=ways)
            if is_complete
            else tr("assembly {number} of {ways} found", number=number, ways=ways)
        )
        return self.views.mechanism.name, [Span(assembly, Tone.MUTED)]

    def actions(self) -> Actions:
        actions: dict[Shortcut, Callable[[], object]] = dict(self.bench.actions())
        if self._linkage.display:
            actions |= self._linkage.actions()
        pose = actions.pop(shortcuts.TASK_POSE, None)
        if self._local and isinstance(table := self.bench.viewer.content, Table):
            actions[shortcuts.SAVE] = partial(offer_to_save, self, table, self._path.stem)
        if len(self._assemblies) > 1:
            actions[shortcuts.ASSEMBLY] = self._next_assembly
        return {
            **actions,
            shortcuts.TRACES: self._switch_traces,
            **({shortcuts.TASK_POSE: pose} if pose else {}),
        }

    def labels(self) -> Mapping[Shortcut, str]:
        playing = self._linkage.labels() if self._linkage.display else {}
        return {**self.bench.labels(), **playing, shortcuts.TASK_POSE: tr("Start angle")}

    def update(self) -> None:
        self._fault.display = bool(self.fault)
        self._fault.redraw()
        self._linkage.display = beside = self.wide and self.bench.view.id in BESIDE_THE_LINKAGE
        self.bench.viewer.lead = self._linkage if beside else None
        if beside:
            self._linkage.follow(self.bench.views[0])
        self.bench.update()
        super().update()

    def check_file(self) -> None:
        stamp = self._file_stamp()
        if stamp == self._stamp:
            return
        self._stamp = stamp

        def loaded(found: tuple[Assemblies, Mechanism]) -> None:
            if stamp == self._stamp:
                self._assemblies, self.fault = found[0], ""
                self._show(found[1], found[0].current)

        def failed(error: InputError) -> None:
            if stamp == self._stamp:
                self.fault = str(error)
                self.update()

        self.shell.in_background(partial(load, self._path), loaded, failed)

    def _file_stamp(self) -> tuple[int, int] | None:
        try:
            status = self._path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size

    def _show(self, mechanism: Mechanism, assembly: int) -> None:
        self.views, self.assembly = Views(mechanism), assembly
        self._set_bench()
        self.update()

    def _set_bench(self) -> None:
        self._instruments.refit(self.views.bench(self._instruments.settings["subject"], self._traces))

    def _next_assembly(self) -> None:
        # Counted first, so that one which cannot be traced does not bar the way to the rest.
        self.assembly = (self.assembly + 1) % len(self._assemblies)
        self._show(traced(self._assemblies[self.assembly]), self.assembly)

    def _switch_traces(self) -> None:
        self._traces = not self._traces
        self._set_bench()

    def _control_changed(self, control: Control) -> None:
        if control.id == "subject":
            self._set_bench()

    def _follow_linkage(self) -> None:
        self.bench.viewer.redraw()

    def _draw_fault(self, lines: Lines) -> None:
        self._fault.caption(tr("The file has a fault; this is its last good picture"))
        lines.text(self.fault)
