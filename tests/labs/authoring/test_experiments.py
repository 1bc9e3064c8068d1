"""An instructor's own experiment, with no Python."""

import pytest
from support.commands import vlab, vlab_json

from vlab.labs.authoring.checks import verify
from vlab.labs.authoring.scaffold import write_lab
from vlab.labs.format.exercise import Exercise


@pytest.fixture
def edited(tmp_path):
    def edit(*changes):
        path, *_ = write_lab(tmp_path, "own-experiment")
        text = path.read_text(encoding="utf-8")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        path.write_text(text, encoding="utf-8")
        return path.parent

    return edit


def test_the_example_is_fair_as_it_is(edited):
    result = verify(Exercise.load(edited()), 40)
    assert (result.failures, result.notes) == ([], [])
    assert result.fairness.startswith("the procedure passes on 100.0%")


@pytest.mark.parametrize(
    ("changes", "finding"),
    [
        (("noise = 0.004", "noise = 0.04"), "write tolerance = "),
        (("range = [30, 80]", "range = [50, 52]"), "widen the hidden givens"),
        (("hidden = true", ""), "no given is hidden"),
        (('"-$slope_1"', '"$crank"'), "which no student has"),
        (('"-$slope_1"', '"$slope_1"'), "one of them is wrong"),
        (('estimate = "-$slope_1"', ""), "say how the readings give it"),
        (('measure = "piston.slide_velocity"', ""), "give it a measure"),
        (
            (
                "[controls.speed]",
                '[stated.half]\nlabel = "h"\nsymbol = "h"\nvalue = "$crank / 2"\n[controls.speed]',
            ),
            "gives it away",
        ),
    ],
)
def test_an_unfair_experiment_fails_with_advice(edited, changes, finding):
    assert finding in " ".join(verify(Exercise.load(edited(*changes)), 40).failures)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (("[10, 20, 30, 40]", "[10, 50]"), "50.0 is not a setting of speed, which runs from 5 to 40"),
        (("[10, 20, 30, 40]", "10"), "exactly one control"),
        (("value = 10\n", "value = 1\n"), "controls.speed: its value"),
        (('key = "twice"', 'key = "twise"'), "twice"),
        (('kind = "text"', 'kind = "text"\npoints = 1'), "does not score a text"),
        (('"radius", "stroke"]', '"radios"]'), "no question 'radios'"),
    ],
)
def test_a_slip_in_the_file_is_named(edited, changes, cause):
    result = vlab("show", edited(*changes))
    assert (result.exit_code, cause in result.output) == (2, True)


def test_an_instrument_can_read_over_a_turn(edited):
    folder = edited(
        '"piston.slide_velocity"',
        '"piston.slide_position"\nover = "range"',
        'unit = "m/s"',
        'unit = "mm"',
        "noise = 0.004",
        "",
    )
    assert vlab_json("measure", folder)["readings"][0]["values"]["velocity"] == {"value": 100, "unit": "mm"}


def test_a_prediction_can_be_a_rough_number(edited):
    options = 'options = { same = "stay the same", twice = "double", four = "grow four times" }'
    folder = edited(options, 'unit = "m/s"', 'key = "twice"', 'key = "20 * $crank"')
    assert verify(Exercise.load(folder), 3).failures == []
    marks = [vlab_json("check", folder, f"--answer=doubling={text}")["score"] for text in ("7,5", "no idea")]
    assert marks == [1, 0]
