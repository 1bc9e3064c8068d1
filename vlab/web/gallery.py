"""The gallery of mechanisms, each with the sandbox's views."""

from functools import cache

from vlab.drawing.subjects.linkage import linkage_film
from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.sandbox import Views, moving_points
from vlab.labs.bench.table import Table
from vlab.mechanics.gallery import gallery
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.web.exchange import NotFound, Reply, address, download, go_to
from vlab.web.pictures import (
    NARROW,
    Picture,
    as_fields,
    chosen_view,
    film_reply,
    picture,
    size_for,
    still,
    take_settings,
)
from vlab.web.visit import Visit


@cache
def _views(name: str) -> Views:
    return Views(Mechanism.load(gallery()[name]))


@cache
def _thumbnail(name: str) -> Picture:
    mechanism = _views(name).mechanism
    film = linkage_film(mechanism, traces=moving_points(mechanism))
    return still(film.frame(film.home), NARROW, mechanism.name)


def listing(visit: Visit) -> Reply:
    items = [(name, _views(name).mechanism, _thumbnail(name)) for name in gallery()]
    return visit.page("studying/gallery.html", items=items)


def mechanism(visit: Visit, name: str, part: str = "") -> Reply:
    if name not in gallery():
        raise NotFound
    request, views = visit.request, _views(name)
    bench = Instruments(views.bench(0, traces=True))
    bench.refit(views.bench(take_settings(bench, request).get("subject", 0), traces=True))
    take_settings(bench, request)
    view = chosen_view(bench, request["view"])
    size, fields = size_for(request, not view.controls), {"view": view.id, **as_fields(bench.settings)}
    if request.is_post:
        return go_to(address("gallery", name, **fields))
    if part == "film":
        return film_reply(bench, view, (), size)
    if part == "data" and isinstance(table := bench.expose(view.id).show(), Table):
        return download(table.to_csv(decimal_comma=bool(request["comma"])), f"{name}.csv")
    if part:
        raise NotFound
    return visit.page(
        "studying/mechanism.html",
        name=name,
        title=views.mechanism.name,
        views=bench.views,
        view=view,
        fields=fields,
        settings=bench.settings,
        shown=picture(bench, view, (), size, address("gallery", name, "film", **fields)),
    )
