import pytest
from support.experiments import LABS
from support.pages import Read
from support.screens import add_wheel

from vlab.labs.format.answers import spell
from vlab.labs.format.catalog import Catalog
from vlab.labs.format.exercise import Exercise
from vlab.labs.pages.report import report_page
from vlab.labs.session.progress import Progress, untouched
from vlab.labs.variants.dealing import numbered_variant

CATALOG = Catalog.load()


@pytest.fixture
def wheel(tmp_path):
    """Of radius 2 m, so that its rim is 12.57 m."""
    exercise = add_wheel(tmp_path)
    code = exercise.folder / "lab.py"
    code.write_text(code.read_text().replace('"Broken", broken', '"Broken", broken, listed=False'))
    return Progress(Catalog({"wheel": Exercise.load(exercise.folder)}, {}), None).open("wheel")


def test_it_shows_answers_as_typed_with_verdicts_hints_and_marks(wheel):
    wheel.answer("diameter", "<i>two</i>")
    wheel.answer("diameter", "2,0 м")
    wheel.hint("diameter")
    wheel.answer("diameter", "4")
    read = Read(report_page(wheel, "Made-up Student"))
    for words in (
        "Made-up Student",
        "unreadable <i>two</i>",
        "wrong 2,0 м That is only the radius.",
        "correct 4",
    ):
        assert words in read.text
    assert "It is twice the radius." in read.text and "Total 1 / 4" in read.text
    assert "i" not in read.tags


def test_keys_hints_and_plots_wait_until_they_are_open(wheel):
    wheel.answer("rim", "1")
    page = report_page(wheel)
    assert "12.57" not in page and "Rolled" not in page and "twice the radius" not in page
    wheel.give_up(["diameter"])
    page = report_page(wheel)
    assert "Given up. The answer is 4 m" in Read(page).text and "Rolled" in page and "12.57" not in page


def test_the_bench_is_set_to_the_design_handed_in_if_its_controls_reach(wheel):
    wheel.answer("spoke", "500")
    assert "Readings. Spoke: 1 m." in Read(report_page(wheel)).text
    wheel.answer("spoke", "2.5")
    assert "Readings. Spoke: 2.5 m." in Read(report_page(wheel)).text


@pytest.mark.parametrize("lab", LABS)
def test_every_lab_has_a_report_that_grows_as_it_is_solved(lab):
    variant = numbered_variant(CATALOG.get(lab), 0)
    session = untouched(variant)
    before = Read(report_page(session))
    for name, question in variant.exercise.questions.items():
        if question.kind != "design":
            session.answer(name, spell(question, variant.key[name], 6))
    after = Read(report_page(session))
    assert "The answer is" not in before.text
    assert after.tags.count("figure") > before.tags.count("figure") > 0
