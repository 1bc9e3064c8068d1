"""A lab's bench, and an experiment's notebook."""

from typing import get_args

from vlab.errors import InputError, Refused
from vlab.labs.bench.table import Table
from vlab.labs.format.experiment import Axes
from vlab.labs.session.notebook import Notebook
from vlab.labs.session.session import SETTING
from vlab.messages import phrase, tr
from vlab.web.exchange import NotFound, Reply, download, go_to
from vlab.web.lab import Lab
from vlab.web.pictures import as_fields, chosen_view, film_reply, size_for, still, take_settings

AXES: dict[Axes, str] = dict(
    zip(
        get_args(Axes),
        (phrase("plain"), phrase("against x²"), phrase("1/y"), phrase("logarithmic"), phrase("differences")),
        strict=True,
    )
)


def bench(lab: Lab) -> Reply:
    notebook = lab.session.notebook
    if notebook and notebook.is_locked:
        return lab.page(
            "studying/document.html", "bench", document=[], wait=tr("Predict first. The bench opens then.")
        )
    taken, notice, status = {}, "", 422  # the script then leaves the controls as they were typed
    try:
        taken, status = _set_up(lab), 409
        if lab.request.is_post:
            lab.require_same_numbers()
            lab.session.keep_drafts({SETTING + name: repr(float(value)) for name, value in taken.items()})
            return go_to(_act_in_notebook(lab, notebook) if notebook else _act(lab))
        status = 200
    except InputError as error:
        notice = lab.visit.place.explain(error)
    return _notebook(lab, notebook, bool(taken), notice, status) if notebook else _bench(lab, notice, status)


def film(lab: Lab) -> Reply:
    _set_up(lab)
    view = chosen_view(lab.session.bench, lab.request["view"])
    return film_reply(lab.session.bench, view, lab.asked, size_for(lab.request, bool(lab.request["wide"])))


def data(lab: Lab) -> Reply:
    _set_up(lab)
    bench = lab.session.bench
    view = chosen_view(bench, lab.request["view"])
    table = lab.session.notebook.table() if lab.session.notebook else bench.expose(view.id).show()
    if not isinstance(table, Table):
        raise NotFound
    return download(table.to_csv(decimal_comma=bool(lab.request["comma"])), f"{lab.view.id}-{view.id}.csv")


def _set_up(lab: Lab) -> dict[str, float]:
    """Set the controls as they were left, and then as the request says. A prediction comes before that."""
    lab.session.restore_settings()
    return {} if lab.session.must_predict else take_settings(lab.session.bench, lab.request)


def _act(lab: Lab) -> str:
    view = chosen_view(lab.session.bench, lab.request["view"])
    if lab.request["act"] == "hand-in" and view.hands_in and not view.lock:
        return lab.answer(view.hands_in, lab.session.setting_as_answer(view.hands_in))
    return lab.address("bench", view=view.id, q="".join(lab.asked))


def _bench(lab: Lab, notice: str, status: int) -> Reply:
    bench = lab.session.bench
    views = [view for view in bench.views if view.listed]
    wanted = next((view.id for view in views if (view.hands_in,) == lab.asked), "")
    view = chosen_view(bench, lab.request["view"] or wanted)
    shown = lab.picture(view, lab.asked, not view.controls)
    hands_in = lab.view.questions[view.hands_in] if view.hands_in and not view.lock else None
    return lab.page(
        "studying/bench.html",
        "bench",
        status,
        notice=notice,
        views=views,
        view=view,
        shown=shown,
        settings=bench.settings,
        hands_in=hands_in if hands_in and hands_in.is_open else None,
    )


def _place(lab: Lab, notebook: Notebook) -> int:
    """The step that the request names, or else the first unfinished one that its question needs."""
    places = range(len(notebook.procedure))
    if lab.request["step"] in (numbers := [str(place + 1) for place in places]):
        return numbers.index(lab.request["step"])
    needed = notebook.steps_for("".join(lab.asked)) or list(places)
    return next((place for place in needed if not notebook.is_done(place)), needed[0])


def _act_in_notebook(lab: Lab, notebook: Notebook) -> str:
    request, readings, place = lab.request, notebook.readings, _place(lab, notebook)
    act, _, number = request["act"].partition(" ")
    # A form that was sent twice no longer fits the notebook.
    if act == "measure" and request["readings"] == str(len(readings)):
        notebook.measure()
    elif act in ("strike", "restore"):
        if number not in (numbers := [str(at) for at in range(len(readings))]):
            raise Refused(tr("The notebook has no such reading."))
        if readings[numbers.index(number)].struck == (act == "restore"):
            notebook.strike(numbers.index(number))
    elif act == "next":
        notebook.set_up(place)
    return lab.address(
        "bench",
        step=place + 1,
        q="".join(lab.asked),
        axes=request["axes"],
        line=request["line"],
        taken=1 if act == "measure" else None,
        **as_fields(lab.session.bench.settings),
    )


def _notebook(lab: Lab, notebook: Notebook, is_set: bool, notice: str, status: int) -> Reply:
    request, bench, place = lab.request, lab.session.bench, _place(lab, notebook)
    if not is_set:
        notebook.set_up(place)
    stage, readings = notebook.procedure[place], notebook.readings
    axes = next((one for one in AXES if one == request["axes"]), stage.axes)
    is_fitted = {"yes": True, "no": False}.get(request["line"], stage.fit)
    has_plot = not notebook.controls[stage.varied].options
    plot = notebook.plot(place, notebook.setting, axes, is_fitted, next(reversed(readings), None))
    shown = lab.picture(bench.views[0], ())
    return lab.page(
        "studying/notebook.html",
        "bench",
        status,
        notice=notice,
        notebook=notebook,
        place=place,
        shown=shown,
        controls=bench.controls.values(),
        settings=bench.settings,
        has_plot=has_plot,
        plot=still(plot.chart, size_for(request), tr("Your readings")) if has_plot and plot.chart else None,
        equation=plot.equation,
        has_series=bool(notebook.series(place)),
        all_axes=AXES,
        axes=axes,
        is_fitted=is_fitted,
        columns=[column for column in notebook.table().columns if column.name != "struck"],
    )
