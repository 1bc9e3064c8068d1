"""A lab's main figure on the home screen: variant 0, which is in print, and never a student's own."""

from vlab.labs.format.exercise import Exercise
from vlab.labs.session.progress import untouched
from vlab.labs.variants.dealing import numbered_variant
from vlab.labs.variants.memo import Memo
from vlab.tui.bench.playhead import Playhead
from vlab.tui.bench.viewer import Content, Viewer
from vlab.tui.toolkit.lines import Span


class Preview(Viewer):
    def __init__(self, playing: bool) -> None:
        super().__init__(Playhead(playing), transport=False)
        self._exercise = ""

    def follow(self, exercise: Exercise) -> None:
        def make() -> Content:
            bench = untouched(numbered_variant(exercise, 0, Memo(None))).bench
            return Span("") if bench.views[0].lock else bench.expose(bench.views[0].id).show()

        if exercise.id != self._exercise:
            self._exercise, self.guard = exercise.id, exercise.blaming
            self.build(make, slow=True)
        self.resume()
