"""What an experiment has shown so far, beside its questions."""

from vlab.labs.session.view import LabView
from vlab.messages import plural, tr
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
        count, needed = notebook.count(place), len(notebook.procedure[place].visits(notebook.controls))
        if not notebook.is_done(place):
            todo = tr(
                "Measure: step {number}, {count} of {needed}",
                number=place + 1,
                count=count,
                needed=needed,
            )
            lines.row(*page.shortcut_spans(shortcuts.BENCH, todo, Tone.WARNING))
        else:
            found = notebook.plot(place).equation or plural("{count} reading", "{count} readings", count)
            lines.text(found, Tone.ACCENT, Span(tr("Step {number}", number=place + 1) + ": ", Tone.MUTED))


def draw_outcomes(lines: Lines, lab: LabView) -> None:
    """Each prediction that has been put to the test, beside its outcome."""
    for state in (state for state in lab.questions.values() if state.outcome and state.answer):
        lines.text(outcome_text(state.number, state.answer, state.outcome), Tone.ACCENT)


def outcome_text(number: int, predicted: str, outcome: str) -> str:
    if predicted == outcome:
        return tr("Prediction {number} came true: {outcome}.", number=number, outcome=outcome)
    return tr(
        "Prediction {number} was {predicted}. Outcome: {outcome}.",
        number=number,
        predicted=predicted,
        outcome=outcome,
    )
