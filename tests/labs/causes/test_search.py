"""The search for causes. Each wrong number here is worked out by hand, apart from the labs' methods."""

import csv
import random
import re
from math import atan, atan2, cos, degrees, hypot, pi, radians, sin
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.courses import PRIVATE_LAB, add_private_lab
from support.labs import variant

from vlab.labs.causes import lanes, search
from vlab.labs.causes.finding import find_causes
from vlab.labs.causes.tracing import Trace
from vlab.labs.format.answers import spell
from vlab.labs.format.catalog import Catalog
from vlab.labs.format.exercise import Exercise
from vlab.labs.marking.verdicts import mark_all
from vlab.labs.variants.dealing import numbered_variant

LABS = {lab: one for lab, one in Catalog.load().exercises.items() if not one.spec.is_experiment}
# The rocker's variant 0.
R, D, PHI, CRANK = 0.04, 0.07, radians(30), 100 * pi / 30
X, Y = R * cos(PHI), D + R * sin(PHI)
BC, PSI = hypot(X, Y), atan2(Y, X)


def causes(task, name, text, **earlier):
    marks = mark_all(task, {**earlier, name: text})
    return find_causes(task, name, text, marks[name], marks)


def own_lab(folder, method):
    lab = add_private_lab(folder)
    (folder / "solutions" / "levers").mkdir(parents=True)
    (folder / "solutions" / "levers" / "solve.py").write_text(method)
    (lab / "lab.py").write_text(PRIVATE_LAB["lab.py"])
    return numbered_variant(Exercise.load(lab), 0).with_numbers({"a": "317", "b": "743"})


@pytest.mark.parametrize(
    ("name", "value", "kind", "words"),
    [
        ("slide_speed", CRANK * R * cos(PSI - PHI), "trig", "along the lever: check sine against cosine."),
        ("length", 1000 * hypot(R * cos(30), D + R * sin(30)), "angle-mode", "degrees against radians"),
        ("length", 1000 * hypot(X, D - R * sin(PHI)), "sign", "sign"),
        ("length", 1e6 * BC**2, "power", "square root"),
        ("omega", CRANK * R * cos(PSI - PHI) / D, "wrong-value", "what you put in for BC"),
        ("omega", CRANK * R * cos(PSI - PHI) / (1000 * BC), "unit", "unit"),
        ("lever_angle", degrees(atan(Y / X)) + 180, "quadrant", "quadrant"),
        ("length", 69.44, "typo", "digits"),
        ("coriolis", CRANK**2 * R**2 * sin(PSI - PHI) * cos(PSI - PHI) / BC, "factor", "lost its 2"),
    ],
)
def test_a_slip_is_named_with_its_step(name, value, kind, words):
    first, *_ = causes(variant("rocker"), name, f"{value:.4g}")
    assert first.kind == kind and words in first.text


def test_a_slip_is_found_on_top_of_the_students_own_wrong_answer():
    typed = f"{CRANK * R * cos(radians(61.3) - PHI):.4g}"
    assert [one.kind for one in causes(variant("rocker"), "slide_speed", typed, lever_angle="61.3")][:1] == [
        "trig"
    ]
    assert "trig" not in [one.kind for one in causes(variant("rocker"), "slide_speed", typed)]


def test_few_digits_are_weak_evidence():
    value = 1000 * hypot(X, D - R * sin(PHI))
    assert causes(variant("rocker"), "length", f"{value:.4g}")
    assert not causes(variant("rocker"), "length", f"{value:.1g}")


def test_the_examples_get_fitting_causes():
    lines = (
        (Path(__file__).parents[2] / "data" / "wrong-answers" / "examples.tsv")
        .read_text("utf-8")
        .splitlines()
    )
    rows, fitting, unfitting = list(csv.DictReader(lines[1:], delimiter="\t")), 0, 0
    for row in rows:
        earlier = dict(pair.split("=") for pair in row["earlier"].split(";") if pair)
        found = causes(variant(row["lab"], int(row["variant"])), row["question"], row["typed"], **earlier)
        assert len(found) <= 2
        fits = any(one.kind in row["kind"].split("|") for one in found)
        fitting, unfitting = fitting + fits, unfitting + (bool(found) and not fits)
    assert fitting >= 0.75 * len(rows) and unfitting <= 0.08 * len(rows)


def test_random_numbers_seldom_get_one():
    chance, found = random.Random(1), []
    for task in (variant(lab, 1) for lab in LABS):
        for name, question in task.exercise.questions.items():
            for _ in range(4 * question.is_measured):
                found.append(
                    bool(causes(task, name, spell(question, task.key[name] * 3 ** chance.uniform(-1, 1))))
                )
    assert sum(found) <= 0.06 * len(found)


@pytest.mark.parametrize("lab", LABS)
def test_the_lane_with_no_slip_is_the_hand_method_and_every_step_is_followed(lab):
    task = variant(lab, 1)
    names = [name for name, question in task.exercise.questions.items() if question.is_measured]
    trace = Trace(task, task.working, {}, {})
    for name in names:
        outcomes = trace.outcomes(name)
        assert outcomes[0] == pytest.approx(task.working[name], rel=1e-9)
        assert len(set(np.round(outcomes / outcomes[0], 3))) > 8, name
    assert len(trace.lanes.opened) < lanes.MAX_LANES


@pytest.mark.parametrize("lab", LABS)
def test_the_words_of_steps_hold_no_number(lab):
    titles = LABS[lab].spec.steps.values()
    assert titles and not [title for title in titles if re.search("[0-9]", title)]


@pytest.mark.parametrize("lab", ["rocker", "assur", "flywheel"])
def test_the_order_of_the_answers_changes_no_cause(lab):
    task = variant(lab, 1)

    def chances(names):
        proposer = search.Search(task).proposer
        found = {name: proposer.candidates(name, {}, ()) for name in names}
        return {
            name: sorted(
                zip(one.outcomes[one.chances > 0], one.chances[one.chances > 0].round(9), strict=True)
            )
            for name, one in found.items()
        }

    names = [name for name, question in task.exercise.questions.items() if question.is_measured]
    assert chances(names) == chances(names[::-1])


METHODS = {
    "math": "import math\ndef ratio(a, b):\n    return math.tan(math.atan2(a, b))\n",
    "numpy": "import numpy as np\ndef ratio(a, b):\n    return float(np.tan(np.arctan2(a, b)))\n",
    "matrix": "import numpy as np\ndef ratio(a, b):\n    return float(np.linalg.solve([[b]], [a])[0])\n",
    "long": "def ratio(a, b):\n    for _ in range(100_000):\n        a = a + 0\n    return a / b\n",
    "none": "",
}


@pytest.mark.parametrize("method", METHODS)
def test_an_instructors_lab_gets_causes_with_no_work(tmp_path, method):
    (cause, *_) = causes(own_lab(tmp_path, METHODS[method]), "ratio", f"{743 / 317:.4g}")
    assert cause.kind in ("inverted", "trig", "wrong-value") and "ratio: check" in cause.text


def test_a_fault_in_the_search_leaves_the_answer_without_a_cause(monkeypatch):
    monkeypatch.setattr(search.Search, "causes", lambda *_: 1 / 0)
    assert causes(variant("rocker"), "omega", "-3.378") == []


@pytest.mark.parametrize("lab", LABS)
@settings(max_examples=10)
@given(st.lists(st.just(1.0) | st.floats(-3, 3) | st.floats(-1e200, 1e200), min_size=12, max_size=12))
def test_no_sheet_breaks_the_search(lab, factors):
    """`find_causes` would hide a fault, so the search is called itself."""
    task = variant(lab, 1)
    asked = {name: one for name, one in task.exercise.questions.items() if not (one.options or one.fields)}
    values = {name: task.key[name] * factor for name, factor in zip(asked, factors, strict=False)}
    typed = {
        name: spell(asked[name], value if asked[name].is_measured else round(value))
        for name, value in values.items()
    }
    marks, searching = mark_all(task, typed), search.Search(task)
    own = {name: one.answer for name, one in marks.items() if one.answer is not None}
    for name in (name for name in own if marks[name].verdict == "wrong"):
        assert len(searching.causes(name, typed[name], marks[name], own)) <= 2
