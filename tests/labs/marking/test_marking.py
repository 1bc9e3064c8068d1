import csv
import itertools
import math
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.experiments import LABS
from support.labs import changed, variant

from vlab.errors import InputError
from vlab.labs.format.answers import spell
from vlab.labs.marking.verdicts import mark, mark_all
from vlab.labs.variants.variant import Variant

with (Path(__file__).parents[2] / "data" / "typed-answers.tsv").open(encoding="utf-8") as rows:
    TYPED = list(csv.reader(rows, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]

LENGTH = math.sqrt(9300)  # the law of cosines: 70² + 40² + 70·40


@pytest.fixture
def rocker():
    return variant("rocker")


@pytest.mark.parametrize(("lab", "question", "typed", "verdict"), TYPED)
def test_answers_as_people_type_them(lab, question, typed, verdict):
    assert mark(variant(lab), question, typed).verdict == verdict


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1.01, "correct"), (0.99, "correct"), (1.0101, "wrong"), (0.9899, "wrong")]
)
def test_one_per_cent_with_the_boundary_included(rocker, factor, verdict):
    assert mark(rocker, "length", repr(LENGTH * factor)).verdict == verdict


@pytest.mark.parametrize(
    ("typed", "verdict"), [("90.5", "correct"), ("-270.5", "correct"), ("450", "correct"), ("90.51", "wrong")]
)
def test_directions_compare_round_the_circle(typed, verdict):
    assert mark(changed("rocker", angle=90), "lever_angle", typed).verdict == verdict


@pytest.mark.parametrize(("typed", "verdict"), [("0", "correct"), ("-0.0001", "correct"), ("0.01", "wrong")])
def test_a_key_of_zero_can_be_hit(typed, verdict):
    assert mark(changed("rocker", angle=90), "slide_speed", typed).verdict == verdict


def test_a_question_can_have_its_own_tolerance(rocker):
    loose = Variant(rocker.exercise.with_tolerances({"length": 5, "lever_angle": 2}), rocker.numbers)
    verdicts = [
        mark(loose, *typed).verdict
        for typed in [("length", "101"), ("length", "102"), ("lever_angle", "70.9")]
    ]
    assert verdicts == ["correct", "wrong", "correct"]


def test_a_lone_number_with_two_readings_is_told_which_was_marked(rocker):
    assert "Read as 1.779 m/s²" in mark(rocker, "coriolis", "1,779").feedback
    thousands = mark(rocker, "coriolis", "1,779 mm/s²")
    assert thousands.verdict == "correct"
    assert "1779 mm/s²" in thousands.feedback


@pytest.mark.parametrize(
    ("question", "typed", "slip"),
    [
        ("slide_speed", "-0.2633", "sign"),
        ("slide_speed", "263.3", "unit"),
        ("length", "0.09644", "unit"),
        ("omega", "193.5", "radians"),
        ("omega", "3.378 / (2 * pi)", "unit"),
        ("lever_angle", "1.2034", "radians"),
        ("lever_angle", "-68.95", "sign"),
        ("length", "50", None),
    ],
)
def test_common_slips_are_named(rocker, question, typed, slip):
    marked = mark(rocker, question, typed)
    assert (marked.verdict, marked.slip, marked.points) == ("wrong", slip, 0)


def test_an_error_is_carried_for_half_marks(rocker):
    marks = mark_all(rocker, {"slide_speed": "0.3", "omega": "3.378", "coriolis": "2 * 3.378 * 0.3"})
    assert [(m.verdict, m.points) for m in (marks["slide_speed"], marks["coriolis"])] == [
        ("wrong", 0),
        ("carried", 0.5),
    ]


def test_an_error_is_carried_through_an_unanswered_question(rocker):
    epsilon = (2.7574 - 2 * 3.378 * 0.3) / 0.09644
    assert mark_all(rocker, {"slide_speed": "0.3", "epsilon": repr(epsilon)})["epsilon"].verdict == "carried"


def test_a_mistyped_answer_need_not_have_been_used(rocker):
    marks = mark_all(rocker, {"slide_speed": "0.3", "omega": "7", "coriolis": "2 * 3.378 * 0.3"})
    assert marks["coriolis"].verdict == "carried"


@pytest.mark.parametrize("zero", ["0", "1e-12"])
def test_nothing_is_carried_from_a_zero(rocker, zero):
    marks = mark_all(rocker, {"slide_speed": zero, "coriolis": f"2 * 3.378 * {zero}", "epsilon": "28.59"})
    assert (marks["coriolis"].points, marks["epsilon"].points) == (0, 0)


@pytest.mark.parametrize("same", ["0", "1"])
def test_a_sheet_of_one_number_earns_nothing(rocker, same):
    marks = mark_all(rocker, dict.fromkeys(rocker.exercise.questions, same))
    assert sum(m.points for m in marks.values()) == 0


def test_a_carried_mistake_is_still_named(rocker):
    marks = mark_all(rocker, {"coriolis": "0.8895", "epsilon": "19.37"})
    assert (marks["epsilon"].verdict, marks["epsilon"].mistake) == ("carried", "half_coriolis")


def test_a_new_mistake_on_top_of_an_old_error_is_named_and_earns_nothing(rocker):
    marked = mark_all(rocker, {"slide_speed": "0.3", "coriolis": "3.378 * 0.3"})["coriolis"]
    assert (marked.verdict, marked.mistake) == ("wrong", "half_coriolis")


def test_early_rounding_is_told_apart(rocker):
    marks = mark_all(rocker, {"slide_speed": "0.2658", "omega": "3.41", "coriolis": "2 * 0.2658 * 3.41"})
    assert (marks["omega"].verdict, marks["coriolis"].slip) == ("correct", "rounding")


@pytest.mark.parametrize("typed", ["-10.15", "28.59", "19.37", "581.3", "5"])
def test_feedback_keeps_the_key_back(rocker, typed):
    assert "10.1" not in mark(rocker, "epsilon", typed).feedback


def test_an_unknown_question_is_an_error(rocker):
    with pytest.raises(InputError, match="did you mean 'omega'"):
        mark_all(rocker, {"omga": "1"})


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False).map(repr) | st.text(), min_size=8, max_size=8)
)
def test_any_sheet_is_marked_without_a_crash(texts):
    rocker = variant("rocker")
    marks = mark_all(rocker, dict(zip(rocker.exercise.questions, texts, strict=True)))
    assert all(m.points in (0, 0.5, 1) and m.feedback for m in marks.values())


def test_a_count_is_carried_only_from_all_of_the_students_counts():
    lab = variant("structure", 11)  # 7 links, 9 pins and 1 slider

    def mobility(links, pins, sliders, typed):
        counts = {"links": links, "pins": pins, "sliders": sliders, "mobility": typed}
        marked = mark_all(lab, {name: str(count) for name, count in counts.items()})["mobility"]
        return marked.verdict, marked.slip

    assert mobility(8, 8, 2, 3 * 8 - 2 * 10) == ("carried", None)
    assert mobility(8, 8, 2, 3 * 7 - 2 * 9)[0] == "wrong"
    assert mobility(7, 9, 0, 3 * 7 - 2 * 9) == ("wrong", "zero")


def test_a_carried_answer_is_not_also_blamed_on_a_mistake_of_its_own_step():
    typed = {"length": "0.2389", "omega": "1.906", "slide_acceleration": "-3.815"}
    marked = mark_all(variant("rocker", 11), typed)["slide_acceleration"]
    assert (marked.verdict, marked.mistakes) == ("carried", ())


DOUBTFUL = st.sampled_from(["1,000", "2,500", "sin(1)", "3*10-1", "7", "pi", "(1,000-1)/999", "2 + 3 %"])


@given(st.sampled_from(LABS), st.lists(DOUBTFUL, min_size=1, max_size=3), st.sampled_from("+-*"))
def test_how_an_answer_is_read_does_not_depend_on_the_key(lab, terms, sign):
    true = variant(lab)
    false = Variant(true.exercise, true.numbers)
    vars(false)["key"] = {name: key if isinstance(key, str) else 1000 * key for name, key in true.key.items()}
    for name in true.key:
        assert mark(true, name, sign.join(terms)).answer == mark(false, name, sign.join(terms)).answer


@pytest.mark.parametrize("number", range(6))
def test_the_absurd_sheet_earns_nothing(number):
    absurd = {"length": "1e9", "lever_angle": "57.296", "slide_speed": "1e6", "omega": "1000"}
    absurd |= {"coriolis": "2e9", "slide_acceleration": "1e12", "epsilon": "-2000"}
    marks = mark_all(variant("rocker", number), absurd)
    assert (sum(one.points for one in marks.values()), marks["coriolis"].slip) == (0, "absurd")


@pytest.mark.parametrize(
    "lab", [lab for lab in LABS if lab != "four-bar"]
)  # no answer of it follows from another
@pytest.mark.parametrize("factor", [3.3e7, 333, 0.0033])
def test_nothing_is_carried_from_an_absurd_size_in_any_lab(lab, factor):
    chosen = variant(lab, 1)
    questions, working, tried = chosen.exercise.questions, chosen.working, 0
    for first, then in itertools.combinations(chosen.key, 2):
        is_sized = questions[first].kind == "number" or (questions[first].kind == "integer" and factor > 1)
        if is_sized and questions[then].kind != "choice" and first in working.method.sources[then]:
            usual = [abs(chosen.key[first]), chosen.scale(first) if questions[first].is_measured else 1]
            absurd = factor * (max(usual) if factor > 1 else min(usual))
            with suppress(ArithmeticError, ValueError, TypeError, LookupError, StopIteration):
                values = {first: absurd, then: working.altered({first: absurd})[then]}
                marks = mark_all(chosen, {name: spell(questions[name], v, 9) for name, v in values.items()})
                tried += not (marks[first].slip or marks[first].mistakes)
                assert marks[then].verdict != "carried" or marks[first].slip or marks[first].mistakes
    assert tried or (lab, factor < 1) == ("structure", True)


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ({"slide_speed": "263.3", "coriolis": "2 * 3.378 * 263.3"}, "carried"),  # a slipped unit
        ({"slide_speed": "263.3", "coriolis": "1779", "epsilon": "(2.7574 - 1779) / 0.09644"}, "carried"),
        ({"slide_speed": "5", "coriolis": "2 * 3.378 * 5"}, "carried"),
        ({"slide_speed": "500", "coriolis": "2 * 3.378 * 500"}, "wrong"),
        ({"slide_speed": "500", "coriolis": "3.378 * 500", "epsilon": "(2.7574 - 1689) / 0.09644"}, "wrong"),
    ],
)
def test_an_odd_size_is_carried_where_a_slip_explains_it(rocker, typed, verdict):
    assert mark_all(rocker, typed)[list(typed)[-1]].verdict == verdict
