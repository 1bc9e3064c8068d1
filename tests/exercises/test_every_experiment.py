"""What holds for each built-in experiment. `.ci/run` also runs `vlab verify` over 200 variants."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from support.commands import vlab, vlab_json
from support.experiments import CATALOG, EXPERIMENTS, LABS, follow_the_procedure, predict
from support.labs import variant

from vlab.drawing.svg.pictures import frame_svg
from vlab.labs.authoring.checks import verify
from vlab.labs.pages.handout import handout_page
from vlab.labs.pages.report import report_page
from vlab.labs.session.progress import untouched

PINNED = Path(__file__).parents[1] / "data" / "experiment-variants.json"

each_experiment = pytest.mark.parametrize("lab", EXPERIMENTS)


def test_each_lab_is_followed_by_its_experiment():
    assert list(CATALOG.exercises) == [name for lab in LABS for name in (lab, f"{lab}-experiment")]


@each_experiment
def test_the_self_check_passes(lab):
    result = verify(CATALOG.get(lab), 3)
    assert (result.failures, [note for note in result.notes if "constant key" not in note]) == ([], [])


@each_experiment
def test_it_has_all_four_moves(lab):
    spec = CATALOG.get(lab).spec
    kinds = [question.kind for question in spec.questions.values()]
    assert (kinds[0], kinds[-1]) == ("prediction", "text")
    assert all(len(question.hints) == 2 for question in spec.questions.values() if question.is_judged)
    assert 15 <= spec.minutes <= 25


@each_experiment
def test_its_variants_and_their_noise_never_change(lab):
    numbers, values = json.loads(PINNED.read_text(encoding="utf-8"))[lab]
    assert (variant(lab, 1).numbers, variant(lab, 1).apparatus.procedure()[0].values) == (numbers, values)


@each_experiment
def test_the_printed_answers_earn_full_marks(lab):
    answers = vlab_json("solve", lab, "--variant", 1)["answers"]
    typed = [f"--answer={name}={answer['text']}" for name, answer in answers.items()]
    checked = vlab_json("check", lab, "--variant", 1, *typed)
    assert checked["score"] == checked["max_score"]
    assert {one["verdict"] for one in checked["questions"].values()} == {"correct"}


@each_experiment
def test_only_the_readings_depend_on_what_is_hidden(lab):
    own, spec = variant(lab, 1), CATALOG.get(lab).spec
    others = (variant(lab, number).numbers for number in (2, 3))
    hidden = [name for name, given in spec.givens.items() if given.hidden]
    twin = next(
        replace(own, numbers={**own.numbers, **{name: other[name] for name in hidden}})
        for other in others
        if any(other[name] != own.numbers[name] for name in hidden)
    )

    def all_but_readings(one):
        session = untouched(one)
        predict(session)
        bench, pictures = session.bench, []
        for place in range(len(spec.procedure)):
            session.notebook.set_up(place)
            asked = [(), *((name,) for name in spec.questions)]
            pictures += [frame_svg(bench.expose("setup", names).at_rest(), 300, 200) for names in asked]
        handout = handout_page(untouched(one)).partition("From the bench")
        return (
            pictures,
            session.view(),
            report_page(session),
            handout[0],
            handout[2].partition("</figure>")[2],
        )

    assert all_but_readings(own) == all_but_readings(twin)
    assert own.apparatus.procedure(exact=True) != twin.apparatus.procedure(exact=True)


@each_experiment
def test_the_solution_is_worked_from_the_notebook(lab):
    session = untouched(variant(lab, 2))
    predict(session)
    follow_the_procedure(session)
    session.give_up(session.view().open_questions)
    text = "\n".join(block for block in session.solution() if isinstance(block, str))
    assert "readings in your notebook" in text
    assert "nan" not in text.split()


@each_experiment
def test_its_pages_print_in_ascii(lab):
    for command in ("show", "solve"):
        text = vlab(command, lab, "--ascii").stdout
        assert (text.isascii(), len(text) > 500) == (True, True)


def mean_reading(lab, instrument, *controls):
    readings = vlab_json("measure", lab, "--repeat", 400, *(f"--control={one}" for one in controls))[
        "readings"
    ]
    return sum(one["values"][instrument]["value"] for one in readings) / len(readings)


def test_the_accelerometer_has_the_studys_right_value():
    assert mean_reading("cam-experiment", "acceleration", "speed=20", "angle=45") == pytest.approx(
        -5.657, abs=0.01
    )


def test_the_callipers_agree_with_a_table_of_base_tangent_lengths():
    # Tables give 7.6604 modules over 3 of 20 teeth.
    assert mean_reading("gears-experiment", "width", "gear=middle", "span=3") == pytest.approx(
        5 * 7.6604, abs=0.001
    )
