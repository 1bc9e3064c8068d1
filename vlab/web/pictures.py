"""A bench's figures, plots and tables as they stand on a page, and its controls as a form sends them."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from markupsafe import Markup

from vlab.drawing.chart import Chart
from vlab.drawing.descriptions import described
from vlab.drawing.scene import Film, Frame
from vlab.drawing.svg.films import film_data
from vlab.drawing.svg.pictures import chart_svg, frame_svg
from vlab.errors import InputError, Refused
from vlab.labs.bench.instruments import Instrument, Instruments, allowed
from vlab.labs.bench.table import Table
from vlab.labs.pages.typeset import formula
from vlab.labs.session.measured_data import typed_setting
from vlab.labs.texts.documents import Block
from vlab.messages import tr
from vlab.quantities.units import unit
from vlab.web.exchange import NotFound, Reply, Request
from vlab.web.rendering import typeset

NARROW, BESIDE, WIDE = (340, 280), (640, 370), (900, 430)
"""In pixels: on a phone, beside something else, and across a page."""
CONTROL = "c."
"""Before a control's id, it names the control's field."""


@dataclass(frozen=True)
class Picture:
    svg: Markup | None = None
    table: Table | None = None
    note: str = ""
    readout: tuple[str, ...] = ()
    film: str = ""
    """The address of its frames, if it moves."""
    motion: Mapping[str, object] = field(default_factory=dict)


def size_for(request: Request, is_wide: bool = False) -> tuple[int, int]:
    return NARROW if request.is_narrow else WIDE if is_wide else BESIDE


def still(shown: Frame | Chart | Table, size: tuple[int, int], title: str = "", note: str = "") -> Picture:
    if isinstance(shown, Table):
        return Picture(table=shown, note=note)
    name = f"{title or tr('Figure')}. {described(shown)}"
    if isinstance(shown, Chart):
        plot = chart_svg(replace(shown, title=""), *size, name)  # as text, a long title can wrap
        return Picture(Markup(plot), note=note, readout=(shown.title,) * bool(shown.title))
    svg = Markup(frame_svg(replace(shown, readout=()), *size, name)) if shown.scenes else None
    return Picture(svg, note=note, readout=tuple(shown.readout))


def blocks(request: Request, document: list[Block]) -> list[Markup | Picture]:
    return [typeset(one) if isinstance(one, str) else still(one, size_for(request)) for one in document]


def picture(
    bench: Instruments, view: Instrument, asked: tuple[str, ...], size: tuple[int, int], film: str
) -> Picture:
    """An open view at rest. `film` is where its frames can be had."""
    shown = _published(bench, view, asked)
    with bench.guard():
        if not isinstance(shown, Film):
            return still(shown, size, view.title, view.note)
        at_rest = still(shown.frame(shown.home), size, view.title, view.note)
    if shown.start == shown.stop:
        return at_rest
    motion = {name: getattr(shown, name) for name in ("start", "stop", "home", "swings", "seconds", "step")}
    words = {"unit": "°" if shown.unit == "deg" else f" {unit(shown.unit).symbol}"}
    return replace(at_rest, film=film, motion=motion | words)


def film_reply(bench: Instruments, view: Instrument, asked: tuple[str, ...], size: tuple[int, int]) -> Reply:
    if not isinstance(shown := _published(bench, view, asked), Film):
        raise NotFound
    with bench.guard():
        data = film_data(shown, *size, formula)
    return Reply(json.dumps(data, separators=(",", ":")).encode(), media="application/json")


def _published(bench: Instruments, view: Instrument, asked: tuple[str, ...]) -> Film | Chart | Table:
    """An SVG can be measured exactly, so while an answer is open its figure is of other numbers."""
    exposure, is_sketch = bench.published(view.id, asked if view.is_figure else ())
    shown = exposure.show()
    if is_sketch and isinstance(shown, Film):
        frame = shown.frame
        return replace(shown, frame=lambda at: replace(frame(at), readout=[tr("Not to scale.")]))
    return shown


def chosen_view(bench: Instruments, view_id: str) -> Instrument:
    """The view of that id, or with none the first. One that only a solution shows cannot be asked for."""
    main, *others = bench.views
    for view in (main, *(one for one in others if one.listed)):
        if view_id in ("", view.id):
            return view
    raise NotFound


def take_settings(bench: Instruments, request: Request) -> dict[str, float]:
    """Set the controls that the request names, and give those settings.

    What a student typed is taken as it is or refused, since it may be handed in.
    """
    taken = {}
    for name, control in bench.controls.items():
        if (text := request.fields.get(CONTROL + name)) is None:
            continue
        if request.is_post and not control.options:
            try:
                taken[name] = allowed(control, typed_setting(replace(control, id=tr("it")), text))
            except InputError as error:
                raise Refused(f"{control.label}: {error}.") from None
        else:
            with suppress(ValueError):
                taken |= {name: allowed(control, float(text))} if math.isfinite(float(text)) else {}
    bench.settings.update(taken)
    return taken


def as_fields(settings: Mapping[str, float]) -> dict[str, object]:
    return {CONTROL + name: f"{value:.12g}" for name, value in settings.items()}
