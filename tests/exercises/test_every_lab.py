"""What holds for each built-in lab. `.ci/run` also runs `vlab verify` over 200 variants."""

import json
from pathlib import Path

import pytest
from support.commands import vlab, vlab_json
from support.experiments import CATALOG, LABS
from support.labs import variant

from vlab.labs.authoring.checks import verify
from vlab.labs.variants.dealing import seeded_variant

DATA = Path(__file__).parents[1] / "data"
PINNED = {
    lab: variants
    for name in ("release-1/variants.json", "variants-since-1.json")
    for lab, variants in json.loads((DATA / name).read_text()).items()
}

each_lab = pytest.mark.parametrize("lab", LABS)


def test_the_course_has_fifteen_labs():
    assert (len(LABS), CATALOG.broken) == (15, {})


@each_lab
def test_the_self_check_passes(lab):
    result = verify(CATALOG.get(lab), 3)
    assert (result.failures, [note for note in result.notes if "constant key" not in note]) == ([], [])


@each_lab
def test_it_is_a_whole_lab(lab):
    spec = CATALOG.get(lab).spec
    assert len(spec.questions) >= 6
    assert all(question.hints for question in spec.questions.values())
    assert spec.mistakes
    assert spec.summary


@each_lab
def test_variants_are_those_that_were_released(lab):
    for seed, numbers in PINNED[lab].items():
        drawn = variant(lab, int(seed)) if seed.isdigit() else seeded_variant(CATALOG.get(lab), seed)
        assert {name: drawn.numbers[name] for name in numbers} == numbers


@each_lab
def test_the_printed_answers_earn_full_marks(lab):
    answers = vlab_json("solve", lab, "--variant", 1)["answers"]
    typed = [f"--answer={name}={answer['text']}" for name, answer in answers.items()]
    checked = vlab_json("check", lab, "--variant", 1, *typed)
    assert checked["score"] == checked["max_score"]


@each_lab
def test_its_pages_print_in_ascii(lab):
    for command in ("show", "solve"):
        text = vlab(command, lab, "--ascii").stdout
        assert (text.isascii(), len(text) > 500) == (True, True)


@pytest.mark.parametrize("lab", sorted({*LABS} - {"four-bar"}))  # its table opens later
def test_its_table_can_be_saved(lab):
    heading, *rows = vlab("data", lab).stdout.splitlines()
    assert ("," in heading, len(rows) > 1) == (True, True)
