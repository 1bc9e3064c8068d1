"""A lab's questions, and its texts."""

import json
from contextlib import suppress

from vlab.errors import InputError, Refused
from vlab.labs.format.answers import is_blank
from vlab.messages import tr
from vlab.quantities.reading import Unreadable
from vlab.web.exchange import NotFound, Reply, address, download, go_to
from vlab.web.lab import Lab
from vlab.web.pictures import blocks


def questions(lab: Lab) -> Reply:
    if not lab.request.is_post:
        return _shown(lab)
    try:
        return go_to(_act(lab))
    except InputError as error:
        lab.view = lab.session.view()
        return _shown(lab, lab.visit.place.explain(error), 409 if isinstance(error, Refused) else 503)


def _act(lab: Lab) -> str:
    request, session, act = lab.request, lab.session, lab.request["act"]
    if act == "practise":
        lab.visit.place.desk.practise(lab.view.id)
        return address(lab.visit.place.practice, lab.view.id, q=request["q"])
    lab.require_same_numbers()
    if not lab.asked:
        raise NotFound
    (name,), text = lab.asked, _typed(lab)
    if not act:
        if is_blank(text):
            raise Refused(tr("There is no answer yet."))
        return lab.answer(name, text)
    session.keep_drafts({name: text})
    if act == "hint":
        if request["hints"] == str(len(lab.view.questions[name].question.hints)):
            session.hint(name)
        return lab.address(q=name, hinted=1) + "#question"
    if act not in ("give-up", "give-up-all"):
        raise NotFound
    session.give_up([name] if act == "give-up" else lab.view.open_questions)
    return lab.address("solution", q=name)


def _typed(lab: Lab) -> str:
    return " ".join(filter(None, lab.request["answer"].splitlines()))


def _shown(lab: Lab, notice: str = "", status: int = 200) -> Reply:
    session, request = lab.session, lab.request
    with suppress(InputError):  # the verdict stands without its cause
        if session.find_causes():
            lab.view = session.view()
    view, notebook = lab.view, session.notebook
    name = next(iter(lab.asked or view.open_questions), "")
    state = view.questions.get(name)
    typed = _typed(lab) if request.is_post else session.drafts().get(name, "")
    if state and state.last and not typed:
        typed = state.last.text
    steps = notebook.steps_for(name) if notebook and state and not notebook.is_locked else []
    return lab.page(
        "studying/questions.html",
        "",
        status,
        current=name,
        state=state,
        marked=view.questions.get(request["marked"]),
        typed=typed,
        chosen=_option(lab, name, typed) if state and state.question.options else "",
        notice=notice,
        figure=lab.main_picture((name,) if name else ()),
        method=blocks(request, session.method(name)) if state else [],
        notebook=notebook,
        steps=steps,
        can_practise=not view.open_questions and _can_practise(lab),
    )


def _can_practise(lab: Lab) -> bool:
    return any(one.can_practise for one in lab.visit.place.desk.entries() if one.exercise.id == lab.view.id)


def _option(lab: Lab, name: str, typed: str) -> str:
    try:
        return str(lab.session.read(name, typed).answer)
    except Unreadable:
        return ""


def reading(lab: Lab) -> Reply:
    """Keep what is typed as a draft, and say how it would be read."""
    if not (lab.request.is_post and lab.asked):
        raise NotFound
    lab.require_same_numbers()
    (name,), text, shown = lab.asked, _typed(lab), ""
    state = lab.view.questions[name]
    if state.takes_answers and lab.request["tries"] == str(len(state.attempts)):
        lab.session.keep_drafts({name: text})
    if not (is_blank(text) or state.question.options or state.question.kind == "text"):
        try:
            shown = f"= {lab.session.read(name, text).shown}"
        except Unreadable as error:
            shown = str(error)
    return Reply(json.dumps({"reading": shown}).encode(), media="application/json")


def statement(lab: Lab) -> Reply:
    session = lab.session
    has_figure = session.has_pictures and (main := session.bench.views[0]).is_figure and not main.lock
    document = [*([session.main_figure()] if has_figure else []), *session.statement()]
    return lab.page("studying/document.html", "statement", document=blocks(lab.request, document), wait="")


def solution(lab: Lab) -> Reply:
    is_any = any(state.is_explained for state in lab.view.questions.values())
    wait = lab.session.why_no_solution() or tr(
        "Each part of the solution opens once you solve its question, or give it up."
    )
    document = blocks(lab.request, lab.session.solution()) if is_any else []
    return lab.page("studying/document.html", "solution", document=document, wait=wait * (not is_any))


def paper(lab: Lab) -> Reply:
    kind = lab.request.path[2]
    text = lab.visit.place.paper(kind, lab.session)
    return download(text, f"{lab.view.id}.txt") if kind == "sheet" else Reply(text.encode(), is_document=True)
