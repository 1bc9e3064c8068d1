"""An experiment as its student meets it: the procedure, the readings, and their plots."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from vlab.drawing.chart import Chart
from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.plots import readings_chart
from vlab.labs.bench.readings import Reading, in_series, is_done, of_stage, reading_text, readings_table
from vlab.labs.bench.table import Table
from vlab.labs.format.experiment import Axes, Gauge, Knob, Setting, Stage, read_setting
from vlab.labs.format.spec import Spec
from vlab.labs.texts.experiments import stage_text
from vlab.labs.work.worksheet import Worksheet
from vlab.messages import plural, tr


class Plot(Struct, frozen=True):
    """One step's readings. There is no `chart` while it has no point, or if its control is not a number."""

    chart: Chart | None
    equation: str


class Notebook:
    """Takes readings and shows them. Nothing that it returns holds a hidden given."""

    def __init__(self, worksheet: Worksheet, bench: Instruments) -> None:
        self._sheet, self._bench = worksheet, bench

    @property
    def _spec(self) -> Spec:
        return self._sheet.variant.exercise.spec

    @property
    def procedure(self) -> Sequence[Stage]:
        return self._spec.procedure

    @property
    def controls(self) -> Mapping[str, Knob]:
        return self._spec.controls

    @property
    def instruments(self) -> Mapping[str, Gauge]:
        return self._spec.instruments

    @property
    def readings(self) -> list[Reading]:
        return list(self._sheet.standing.readings.values())

    @property
    def is_locked(self) -> bool:
        """Whether a prediction has still to be made."""
        return bool(self._sheet.standing.open_predictions)

    @property
    def setting(self) -> Setting:
        """The controls as they stand on the bench."""
        settings = self._bench.settings
        return {n: k.from_number(settings[n]) if n in settings else k.value for n, k in self.controls.items()}

    def count(self, place: int) -> int:
        return len(of_stage(self._spec, self.procedure[place], self.readings))

    def series(self, place: int) -> list[int]:
        """The places of the readings that differ from the present setting only in a step's own control."""
        varied, setting = self.procedure[place].varied, self.setting
        return [at for at, one in enumerate(self.readings) if in_series([one], setting, varied)]

    def is_done(self, place: int) -> bool:
        return is_done(self._spec, self.procedure[place], self.readings)

    def steps_for(self, question: str | None) -> list[int]:
        """The steps that a question needs, and before them any that test a prediction and are still to do."""
        needed = [place for place, stage in enumerate(self.procedure) if question in stage.questions]
        testing = (
            place
            for place, stage in enumerate(self.procedure)
            if {*stage.questions} & {*self._spec.predictions}
        )
        return sorted(
            {*needed, *(one for one in testing if one < max(needed, default=0) and not self.is_done(one))}
        )

    def result(self, place: int) -> str:
        """What a step has given, or how much of it is still to do."""
        count, needed = self.count(place), len(self.procedure[place].visits(self.controls))
        if self.is_done(place):
            return self.plot(place).equation or plural("{count} reading", "{count} readings", count)
        if count >= needed:
            return tr("Measure: step {number}, at more of its settings", number=place + 1)
        return tr("Measure: step {number}, {count} of {needed}", number=place + 1, count=count, needed=needed)

    def instruction(self, place: int) -> str:
        return stage_text(self._spec, self.procedure[place])

    def set_up(self, place: int) -> None:
        """Set the controls for the first reading that a step still lacks, or else for its last."""
        visits, taken = self.procedure[place].visits(self.controls), [one.setting for one in self.readings]
        setting = next((one for one in visits if taken.count(one) < visits.count(one)), visits[-1])
        self._bench.settings.update({name: self.controls[name].number(one) for name, one in setting.items()})

    def measure(self, setting: Setting | None = None) -> Reading:
        """Take a reading at a setting, or with the controls as they stand."""
        return self._sheet.measure(setting or self.setting)

    def typed_setting(self, typed: Mapping[str, str]) -> Setting:
        return read_setting(self.controls, typed)

    def strike(self, place: int) -> None:
        self._sheet.strike(place)

    def describe(self, reading: Reading) -> str:
        return reading_text(self._spec, reading)

    def table(self) -> Table:
        return readings_table(self._spec, self.readings, tr("Your readings"))

    def on_paper(self) -> list[Reading]:
        """The readings of the procedure, for one who has no bench. They may show a prediction's outcome."""
        return self._sheet.variant.apparatus.procedure()

    def paper_table(self) -> Table:
        return readings_table(self._spec, self.on_paper(), tr("Readings at the settings of the procedure"))

    def plot(
        self,
        place: int,
        setting: Setting | None = None,
        axes: Axes | None = None,
        fitted: bool | None = None,
        chosen: Reading | None = None,
        readings: Sequence[Reading] | None = None,
    ) -> Plot:
        """A step's plot of the readings whose other controls stand as in `setting`.

        What is not given is as the procedure has it, and the readings are the notebook's.
        """
        spec, stage = self._spec, self.procedure[place]
        own = in_series(
            self.readings if readings is None else readings,
            setting or stage.visits(spec.controls)[0],
            stage.varied,
        )
        how = axes or stage.axes, stage.fit if fitted is None else fitted
        chart, equation = readings_chart(spec, own, stage, *how, chosen)
        return Plot(chart, equation)
