"""What a student reads comes from the catalogue, and nothing but the words depends on it."""

import re
from gettext import NullTranslations

import messages as tool
import pytest
from babel.messages.pofile import read_po
from support.courses import PRIVATE_LAB, make_course
from support.experiments import LABS
from support.labs import texts, variant
from support.screens import WHEEL, on_screen, sitting_at, wheel_desk

from vlab.labs.format.answers import spell
from vlab.labs.format.catalog import Catalog
from vlab.labs.session.progress import untouched
from vlab.labs.variants.dealing import numbered_variant
from vlab.messages import use_catalogue
from vlab.server.jobs import Command
from vlab.server.student.commands import run_command

GREEK = str.maketrans("abcdefghijklmnopqrstuvwxyz", "αβψδεφγηιξκλμνοπθρστυϝωχϋζ")
NAMES = "vlab FILE ctrl shift enter space pgup pgdn home acceleration reaction"
"""Of commands, keys and the measures that a lab's file names."""
TOUR = """? end escape enter f5 f5 '2kg enter ctrl+u '2 enter '4 enter '-12.57 enter f6 down enter escape
'a enter 'b enter '1 enter f2 f3 tab ctrl+e escape tab escape '2 enter f4 escape escape
r escape s enter tab tab tab tab tab tab"""


@pytest.fixture(scope="module")
def extracted():
    return tool.extract()


class Greeked(NullTranslations):
    """English in Greek letters, so that a Latin word has come another way."""

    def __init__(self, known):
        super().__init__()
        self.known = known

    def gettext(self, message):
        assert message in self.known
        return re.sub(r"({.*?})|[^{]+", lambda found: found[1] or found[0].lower().translate(GREEK), message)

    def ngettext(self, one, many, count):
        return self.gettext(one)


@pytest.fixture
def greeked(extracted):
    use_catalogue(Greeked(extracted))
    yield
    use_catalogue(NullTranslations())


def words(*found):
    return set(re.findall(r"[a-z]{4,}", " ".join(found).lower()))


def test_the_template_is_up_to_date(extracted):
    with tool.TEMPLATE.open("rb") as template:
        stored = {message.id for message in read_po(template)}
    assert stored == {message.id for message in extracted}, "run python tools/messages.py"


@pytest.mark.parametrize("lab", LABS)
def test_a_lab_has_the_same_numbers_keys_and_marks_in_any_language(lab, request):
    english = variant(lab, 2)
    answers = {name: spell(q, english.answer(name), 6) for name, q in english.exercise.questions.items()}
    request.getfixturevalue("greeked")
    chosen = numbered_variant(Catalog.load().get(lab), 2)
    session = untouched(chosen)
    assert (chosen.numbers, chosen.key) == (english.numbers, english.key)
    assert {session.answer(name, text).verdict for name, text in answers.items()} == {"correct"}

    names = [*chosen.mechanism.links] if chosen.has_mechanism else []
    names += [question.symbol for question in chosen.exercise.questions.values()]
    for view in session.bench.views:
        shown = session.bench.expose(view.id).at_rest()
        labels = [text for control in view.controls for text in (control.label, *control.names)]
        said = [shown.title, *shown.headings, *texts(shown.rows)] if hasattr(shown, "rows") else texts(shown)
        assert words(view.title, view.note, *labels, *said) <= words(*names), view.id


@on_screen
async def test_every_word_on_a_students_screens_is_from_the_catalogue_or_the_lab(tmp_path, greeked):
    seen = []
    async with sitting_at(wheel_desk(tmp_path), size=(140, 40)) as student:
        for step in TOUR.split():
            await student.press(step)
            seen.append(student.sees)
    assert words(*seen) - words(NAMES, *WHEEL.values(), *gallery_texts()) == set()


def gallery_texts():
    return [path.read_text() for path in (tool.ROOT / "vlab/mechanics/gallery").glob("*.toml")]


def test_every_word_of_the_ssh_commands_is_from_the_catalogue_or_the_lab(tmp_path, greeked):
    rules = '[labs.levers]\nattempts = 2\ndeadline = "2020-05-01"\nlate_penalty = "50%"'
    course = make_course(tmp_path / "course", rules=rules, private=True)
    sheet = b"exercise = levers\nratio = 7\nratios = 1\nnonsense"
    jobs = [("submit", sheet), ("submit", sheet), ("submit", b"%PDF-1"), ("grades", b""), ("sheet", b"")]
    jobs += [(f"{name} levers", b"") for name in ("sheet", "handout", "report", "data")]
    replies = [run_command(course, Command("s001", tuple(line.split()), piped)).text for line, piped in jobs]
    said = re.sub(r"(?s)<style.*?</style>|<[^>]*>|&\w+;", " ", " ".join(replies))
    own = [*PRIVATE_LAB.values(), sheet.decode(), course.settings.title, course.student("s001").name]
    assert words(said) - words("vlab sheet student", *own) == set()
