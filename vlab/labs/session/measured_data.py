"""A bench's tables away from the screen, for a spreadsheet or a script."""

from collections.abc import Collection, Mapping

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.labs.bench.readings import readings_table
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import BenchState, Control, TableView
from vlab.labs.variants.variant import Variant
from vlab.messages import tr
from vlab.quantities.reading import to_number


def bench_table(
    variant: Variant,
    name: str | None = None,
    typed: Mapping[str, str] | None = None,
    revealed: Collection[str] = (),
) -> Table:
    """The table of that name, or the first open one, with the controls set as `typed`.

    An experiment has one: the readings of its procedure.
    """
    if (spec := variant.exercise.spec).is_experiment:
        return readings_table(spec, variant.apparatus.procedure(), "")
    bench, lab = variant.bench, variant.exercise.id
    controls = {control.id: control for control in bench.controls}
    settings = dict(bench.initial_state.settings)
    for control, text in (typed or {}).items():
        if control not in controls:
            raise InputError(
                tr(
                    "{lab} has no control {control!r}; it has {controls}",
                    lab=lab,
                    control=control,
                    controls=", ".join(controls) or "none",
                )
            )
        settings[control] = typed_setting(controls[control], text)
    state = BenchState(settings, frozenset(revealed))

    tables = {view.id: view for view in bench.views if isinstance(view, TableView)}
    if not tables:
        raise InputError(tr("the bench of {lab} has no table", lab=lab))
    name = name or next((view.id for view in tables.values() if view.is_open(state)), next(iter(tables)))
    if name not in tables:
        advice = did_you_mean(name, tables) or tr("; it has {tables}", tables=", ".join(tables))
        raise InputError(tr("{lab} has no table {name!r}{advice}", lab=lab, name=name, advice=advice))
    if not tables[name].is_open(state):
        raise InputError(
            tr(
                "the table {name} opens once these are answered: {after}",
                name=name,
                after=", ".join(tables[name].after),
            )
        )
    with variant.exercise.blaming():
        return tables[name].show(state)


def typed_setting(control: Control, text: str) -> float:
    """Raises InputError for what is no number, or is beyond the control's range."""
    if text in control.names:
        return control.options[control.names.index(text)]
    value = to_number(text, control.unit)
    if control.options and value not in control.options:
        raise InputError(
            tr(
                "{id} is one of {options}",
                id=control.id,
                options=", ".join(f"{option:g}" for option in control.options),
            )
        )
    if not control.options and not control.low <= value <= control.high:
        raise InputError(
            tr(
                "{id} runs from {low:g} to {high:g} {unit}",
                id=control.id,
                low=control.low,
                high=control.high,
                unit=control.unit,
            ).strip()
        )
    return value
