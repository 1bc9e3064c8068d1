"""An experiment's instruments: true values in, noisy readings out. A reading can be replayed."""

import hashlib
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from statistics import NormalDist

from vlab.errors import InputError, LabError, Refused
from vlab.labs.bench.readings import Reading
from vlab.labs.format.experiment import Gauge, Setting
from vlab.labs.format.spec import Spec
from vlab.messages import tr
from vlab.quantities.units import unit

OVER: Mapping[str, Callable[[Sequence[float]], float]] = {
    "most": max,
    "least": min,
    "range": lambda values: max(values) - min(values),
    "mean": lambda values: math.fsum(values) / len(values),
    "peak": lambda values: max(map(abs, values)),
}


class Apparatus:
    """The instruments on one student's machine. `true_values` gives what they measure, in SI units."""

    def __init__(self, spec: Spec, seed: str, true_values: Callable[[Setting], Mapping[str, float]]) -> None:
        self._spec, self._seed, self._true_values = spec, seed, true_values
        self._known: dict[str, Mapping[str, float | None]] = {}

    def exact(self, setting: Setting) -> Reading:
        """A reading with no noise and no rounding. Raises Refused where the machine cannot be set so."""
        if (name := _name_of(setting)) not in self._known:
            try:
                values = self._true_values(setting)
            except LabError:
                raise
            except InputError as error:  # its words may hold a hidden length
                raise Refused(tr("The machine does not work at this setting. Try another.")) from error
            self._known[name] = {
                one: float(values[one]) / unit(gauge.unit).factor if math.isfinite(values[one]) else None
                for one, gauge in self._spec.instruments.items()
            }
        return Reading(setting, self._known[name])

    def read(self, setting: Setting, count: int) -> Reading:
        """The reading at a setting that has had `count` before it."""
        throw, gauges = f"{self._seed}/{_name_of(setting)}/{count}", self._spec.instruments
        values = self.exact(setting).values.items()
        return Reading(setting, {n: _shown(gauges[n], value, f"{throw}/{n}") for n, value in values})

    def procedure(self, *, exact: bool = False) -> list[Reading]:
        """The readings of one who follows the procedure to the letter, which the handout prints."""
        counts, readings = Counter[str](), []
        for stage in self._spec.procedure:
            for setting in stage.visits(self._spec.controls):
                readings.append(
                    self.exact(setting) if exact else self.read(setting, counts[_name_of(setting)])
                )
                counts[_name_of(setting)] += 1
        return readings


def _name_of(setting: Setting) -> str:
    return repr(sorted((name, v if isinstance(v, str) else v + 0.0) for name, v in setting.items()))


def _shown(gauge: Gauge, value: float | None, throw: str) -> float | None:
    if value is None:
        return None
    share = (int.from_bytes(hashlib.sha256(throw.encode()).digest()[:6], "big") + 0.5) / 2**48
    spread = math.hypot(gauge.noise, value * gauge.noise_per_cent / 100)
    noisy = value + spread * NormalDist().inv_cdf(share)
    return round(round(noisy / gauge.resolution) * gauge.resolution, gauge.decimals) + 0.0
