"""The lab report: a student's work as it stands, with no more of the key than they may see."""

from collections.abc import Iterator, Sequence

from vlab.labs.pages.exhibits import Exhibit, exhibit, view_exhibit
from vlab.labs.pages.rendering import render
from vlab.labs.pages.typeset import prose
from vlab.labs.session.notebook import Notebook
from vlab.labs.session.session import LabSession
from vlab.messages import tr


def report_page(session: LabSession, student: str = "", notes: Sequence[str] = (), course: str = "") -> str:
    """The page as HTML, with `notes` under its heading. Its plots and tables follow the student's answers."""
    session = session.anew()  # its controls are turned below
    session.find_causes()
    heading = {"lab": session.view(), "student": student, "notes": notes, "course": course}
    if session.notebook:
        return render("experiment.html", **_experiment(session, session.notebook), **heading)
    views = session.bench.views if session.has_pictures else []
    figures = [view_exhibit(session.bench, main) for main in views[:1] if not main.lock]
    handed_in = {view.id: session.answer_as_settings(view.hands_in) for view in views}
    for settings in handed_in.values():
        session.bench.settings.update(settings)
    results = [
        view_exhibit(session.bench, view)
        for view in views[1:]
        if view.listed and not view.lock and (not view.is_figure or view.handout or handed_in[view.id])
    ]
    return render("report.html", figures=figures, keys=session.right_answers(), results=results, **heading)


def _experiment(session: LabSession, notebook: Notebook) -> dict[str, object]:
    questions = session.view().questions
    conclusions = {name: state for name, state in questions.items() if state.question.is_judged}
    is_on_paper = not (notebook.readings or notebook.is_locked) and any(
        one.attempts for one in conclusions.values()
    )
    blocks = [*([session.main_figure()] if session.has_pictures else []), *session.set_up()]
    return {
        "set_up": [
            prose(block) if isinstance(block, str) else exhibit(block, tr("The machine")) for block in blocks
        ],
        "predictions": {name: one for name, one in questions.items() if one.question.kind == "prediction"},
        "results": list(_measurements(notebook, is_on_paper)),
        "conclusions": conclusions,
        "keys": session.right_answers(),
        "texts": {name: one for name, one in questions.items() if one.question.kind == "text"},
    }


def _measurements(notebook: Notebook, is_on_paper: bool) -> Iterator[Exhibit]:
    readings = notebook.on_paper() if is_on_paper else notebook.readings
    if readings:
        yield exhibit(notebook.paper_table() if is_on_paper else notebook.table())
    for place in range(len(notebook.procedure)):
        if (plot := notebook.plot(place, readings=readings)).chart:
            fit = plot.equation and tr("The line is {equation}.", equation=plot.equation)
            title = tr("Step {number}", number=place + 1)
            yield exhibit(plot.chart, title, f"{notebook.procedure[place].text} {fit}")
