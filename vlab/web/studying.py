"""A student's pages: which one an address leads to, and those that are about no one lab."""

from collections.abc import Callable

from vlab.errors import InputError, Refused
from vlab.labs.session.desk import STAGE_WORDS, next_step
from vlab.labs.session.review import habits, searched
from vlab.messages import tr
from vlab.web import bench, gallery, questions
from vlab.web.exchange import NotFound, Reply
from vlab.web.lab import Lab
from vlab.web.visit import OWN, Visit

IN_A_LAB: dict[str, Callable[[Lab], Reply]] = {
    "": questions.questions,
    "reading": questions.reading,
    "statement": questions.statement,
    "solution": questions.solution,
    "bench": bench.bench,
    "film": bench.film,
    "data": bench.data,
    **dict.fromkeys(("report", "handout", "sheet"), questions.paper),
}


def respond(visit: Visit) -> Reply:
    try:
        return _route(visit)
    except NotFound:
        return visit.page("problem.html", 404, notice=tr("There is no such page."))
    except InputError as error:
        return visit.page("problem.html", _status(error), notice=visit.place.explain(error))


def _route(visit: Visit) -> Reply:
    plain = {(): _home, ("review",): _review, ("marks",): _marks, ("sheets",): _sheets}
    match visit.request.path:
        case path if path in plain:
            return plain[path](visit)
        case ("gallery",):
            return gallery.listing(visit)
        case ("gallery", name, *part) if len(part) < 2:
            return gallery.mechanism(visit, name, *part)
        case (shelf, _, *part) if shelf in (OWN, visit.place.practice) and "/".join(part) in IN_A_LAB:
            return IN_A_LAB["/".join(part)](Lab(visit))
    raise NotFound


def _status(error: InputError) -> int:
    return 403 if isinstance(error, Refused) else 404 if type(error) is InputError else 500


def _home(visit: Visit) -> Reply:
    desk = visit.place.desk
    entries = desk.entries()
    return visit.page(
        "studying/home.html",
        entries=entries,
        listed={entry.exercise.id for entry in entries},
        step=next_step(entries, desk.preference("lab")),
        stages=STAGE_WORDS,
        warnings=desk.warnings,
    )


def _review(visit: Visit) -> Reply:
    desk = visit.place.desk
    return visit.page("studying/review.html", habits=habits(desk.history(), searched(desk.standings())))


def _marks(visit: Visit) -> Reply:
    if not (text := visit.place.marks()):
        raise NotFound
    return visit.page("studying/marks.html", text=text)


def _sheets(visit: Visit) -> Reply:
    request, receipt, notice = visit.request, "", ""
    if request.is_post:
        try:
            if not request.upload:
                raise Refused(tr("Choose a file first. This one is empty or missing."))
            receipt = visit.place.hand_in(request.upload, request.received)
        except InputError as error:
            notice = visit.place.explain(error)
    entries = [entry for entry in visit.place.desk.entries() if not entry.locked]
    return visit.page(
        "studying/sheets.html", 422 if notice else 200, receipt=receipt, notice=notice, entries=entries
    )
