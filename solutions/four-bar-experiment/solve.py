"""Sensitivities from the probe's readings, and a hidden error from the two arms of a V."""

from vlab.hand import Table, interpolate, mistake

ERROR, TRIM = 0.001, 0.002


def by_part(readings_1: Table) -> dict[str, float]:
    misses = dict(zip(readings_1.words("part"), readings_1["miss"], strict=True))
    return {part: misses[part] / ERROR for part in ("crank", "coupler", "rocker", "ground")}


def least(by_part: dict[str, float]) -> str:
    return min(by_part, key=by_part.__getitem__)


def sensitivity(by_part: dict[str, float]) -> float:
    return sum(by_part.values())


def tolerance(allowed: float, sensitivity: float) -> float:
    return allowed / sensitivity


def ends(readings_2: Table) -> tuple[float, float]:
    longer, shorter = (interpolate(readings_2["error"], readings_2["miss"], trim) for trim in (TRIM, -TRIM))
    return longer, shorter


def faulty(ends: tuple[float, float]) -> float:
    return TRIM * (ends[0] - ends[1]) / (ends[0] + ends[1])


@mistake("correction_for_error", replaces=faulty)
def the_trim(faulty: float) -> float:
    return -faulty
