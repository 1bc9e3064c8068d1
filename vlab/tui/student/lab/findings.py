"""What an experiment has shown so far, beside its questions."""

from vlab.labs.session.view import LabView
from vlab.messages import tr
from vlab.tui.student.lab.work import Work
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.page import Page


def draw_findings(lines: Lines, page: Page, work: Work, name: str) -> None:
    """The steps of the procedure that a question needs: each one's line or readings, or that it is to do."""
    notebook, question = work.session.notebook, work.lab.questions[name].question
    if notebook is None or notebook.is_locked:
        return
    if question.kind == "text":
        draw_outcomes(lines, work.lab)
    for place in notebook.steps_for(name):
        if notebook.is_done(place):
            lead = Span(tr("Step {number}", number=place + 1) + ": ", Tone.MUTED)
            lines.text(notebook.result(place), Tone.ACCENT, lead)
        else:
            lines.row(*page.shortcut_spans(shortcuts.BENCH, notebook.result(place), Tone.WARNING))


def draw_outcomes(lines: Lines, lab: LabView) -> None:
    """Each prediction that has been put to the test, beside its outcome."""
    for state in (state for state in lab.questions.values() if state.finding):
        lines.text(state.finding, Tone.ACCENT)
