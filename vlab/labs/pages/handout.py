"""The handout: all that a student needs to do a lab on paper. It never looks at an answer."""

from collections.abc import Sequence

from markupsafe import Markup

from vlab.labs.pages.exhibits import Exhibit, exhibit, view_exhibit
from vlab.labs.pages.rendering import render
from vlab.labs.pages.typeset import prose
from vlab.labs.session.session import LabSession


def handout_page(session: LabSession, student: str = "", notes: Sequence[str] = (), course: str = "") -> str:
    """The page as HTML, with `notes` under its heading. Without a `student` it has a line for the name."""
    blocks: list[Markup | Exhibit] = [
        prose(block) if isinstance(block, str) else exhibit(block)
        for block in session.statement(on_paper=True)
    ]
    figure: list[Exhibit] = []
    data: list[Exhibit] = []
    for index, view in enumerate(session.bench.views if session.has_pictures else ()):
        if (index == 0 or view.handout) and not view.lock:
            shown = view_exhibit(session.bench, view, None if index else session.main_figure())
            if shown in blocks:
                blocks[blocks.index(shown)] = shown  # the same picture, now with its caption
            elif shown not in figure + data:
                (data if index else figure).append(shown)
    if session.notebook:
        data.append(exhibit(session.notebook.paper_table()))
    heading = {"lab": session.view(on_paper=True), "student": student, "notes": notes, "course": course}
    return render("handout.html", blocks=[*figure, *blocks], data=data, **heading)
