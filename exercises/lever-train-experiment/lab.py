"""The protractor, the keys and the rules for drawing a variant."""

from vlab.authoring import InputError, Variant, tr

SHORTEST, LONGEST = 280.0, 520.0
"""Of the rocker, in mm."""


def read(v: Variant) -> dict[str, float]:
    if v.mechanism.range is None:
        raise InputError(tr("with these numbers the crank turns fully, so it has no limit to ask for"))
    lower, upper = v.mechanism.range
    return {"upper": upper, "swing": upper - lower}


def key(v: Variant) -> dict[str, float]:
    usual = read(v)
    return {"lower": usual["upper"] - usual["swing"], "rocker": _rocker_for_swing(v) / 1000}


def _excess(v: Variant, rocker: float) -> float:
    return read(v.at({"ef": rocker}))["swing"] - v.givens.wanted


def _rocker_for_swing(v: Variant) -> float:
    """In mm, by the secant method."""
    (before, then), (rocker, now) = ((length, _excess(v, length)) for length in (SHORTEST, LONGEST))
    while abs(now) > 1e-6:
        before, then, rocker = rocker, now, rocker - now * (rocker - before) / (now - then)
        now = _excess(v, rocker)
    return rocker


def accept(v: Variant) -> bool:
    """Keep a wanted swing that lies well within what the bench can be set to."""
    return _excess(v, SHORTEST + 40) < 0 < _excess(v, LONGEST - 10)
