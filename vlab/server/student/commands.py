"""The commands that work through pipes, each in a process of its own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from vlab.course.course import Course
from vlab.course.desk.desk import CourseDesk, discreetly
from vlab.course.desk.handouts import student_handout, student_report, student_sheet
from vlab.course.desk.marks import marks_text
from vlab.course.grading.submitting import submit
from vlab.errors import InputError, LabError, Refused, StorageError
from vlab.files.text import printable
from vlab.labs.format.experiment import no_instruments
from vlab.messages import tr
from vlab.server.access.ssh_keys import key_text, read_public_key
from vlab.server.jobs import Command, Reply, refusal
from vlab.server.usage import COMMANDS, usage

MAX_KEYS = 10
DECIMAL_COMMA = "--decimal-comma"


class Commands:
    """Runs one command for one student.

    Everything here is about one student, who is named by the login and by nothing that is sent.
    """

    def __init__(self, course: Course, job: Command) -> None:
        self._course, self._piped, self._received = course, job.piped, job.received
        self._desk = CourseDesk(course, job.student_id)
        self._student = self._desk.student
        self._name, *self._arguments = job.words

    def run(self) -> str:
        commands: dict[str, Callable[[], str]] = {
            "sheet": self._sheet,
            "submit": self._submit,
            "grades": self._grades,
            "handout": self._handout,
            "data": self._data,
            "measure": self._measure,
            "report": self._report,
            "add-key": self._add_key,
            "forget-keys": self._forget_keys,
            "help": lambda: f"{usage()}\n\n{self._labs()}\n",
        }
        return commands[self._name]()

    def _sheet(self) -> str:
        return student_sheet(self._course, self._student.id, self._lab())

    def _submit(self) -> str:
        self._allow_arguments(0)
        return submit(self._course, self._student.id, self._piped, self._received).text

    def _grades(self) -> str:
        return marks_text(self._desk, self._lab() if self._arguments else None)

    def _handout(self) -> str:
        return student_handout(self._course, self._student.id, self._lab())

    def _report(self) -> str:
        return student_report(self._course, self._student.id, self._lab())

    def _data(self) -> str:
        decimal_comma = DECIMAL_COMMA in self._arguments
        settings = self._take_settings()
        session = self._desk.open(self._lab(most_arguments=2))
        session.bench  # noqa: B018 - a fault in making it is no refusal
        with _as_refusal():
            found = session.table(next(iter(self._arguments[1:]), None), settings)
        return found.to_csv(decimal_comma=decimal_comma)

    def _measure(self) -> str:
        typed, lab = self._take_settings(), self._lab()
        if (notebook := self._desk.open(lab).notebook) is None:
            raise Refused(no_instruments(lab))
        if notebook.is_locked:
            raise Refused(
                tr("Predict first: in the lab, or by handing in a sheet with the prediction alone.")
            )
        with _as_refusal():
            setting = notebook.typed_setting(typed)
        reading = notebook.describe(notebook.measure(setting))
        return tr("Reading {number} at {reading}", number=len(notebook.readings), reading=reading) + "\n"

    def _take_settings(self) -> dict[str, str]:
        """Take the words CONTROL=VALUE, and the flags, out of the arguments."""
        settings = {name: text for name, sign, text in (w.partition("=") for w in self._arguments) if sign}
        self._arguments = [word for word in self._arguments if "=" not in word and not _is_option(word)]
        return settings

    def _add_key(self) -> str:
        self._allow_arguments(0)
        key, logins = read_public_key(self._piped), self._course.records
        with self._course.records.transaction():
            if len({*logins.public_keys(self._student.id), key_text(key)}) > MAX_KEYS:
                raise Refused(
                    tr(
                        "You have {max_keys} keys, which is the limit. The command forget-keys clears them.",
                        max_keys=MAX_KEYS,
                    )
                )
            logins.add_public_key(self._student.id, key_text(key))
        return (
            tr("The key {key} now lets you in as {id}.", key=key.get_fingerprint(), id=self._student.id)
            + "\n"
        )

    def _forget_keys(self) -> str:
        self._allow_arguments(0)
        self._course.records.forget_public_keys(self._student.id)
        return tr("Your keys are forgotten. Your password still works.") + "\n"

    def _lab(self, most_arguments: int = 1) -> str:
        self._allow_arguments(most_arguments)
        if not self._arguments:
            raise Refused(tr("Name a lab: {form}\n{labs}", form=self._form(), labs=self._labs()))
        return self._course.require_open(self._student.id, self._arguments[0]).exercise.id

    def _labs(self) -> str:
        return tr(
            "The labs are: {assignments}.",
            assignments=", ".join(self._course.settings.assignments) or tr("none yet"),
        )

    def _allow_arguments(self, most: int) -> None:
        if len(self._arguments) > most:
            raise Refused(
                tr(
                    "{word!r} is one word too many. Write: {form}",
                    word=self._arguments[most],
                    form=self._form(),
                )
            )

    def _form(self) -> str:
        return f"ssh ... {self._name} {COMMANDS[self._name][0]}".rstrip()


@contextmanager
def _as_refusal() -> Iterator[None]:
    """Tell the student of a fault in what they typed."""
    try:
        yield
    except (LabError, StorageError):
        raise
    except InputError as error:
        raise Refused(str(error)) from None


def _is_option(word: str) -> bool:
    """Whether a word is a flag. `--table` and `--control` are how `vlab data` takes the same things."""
    return word in (DECIMAL_COMMA, "--table", "--control")


def run_command(course: Course, job: Command) -> Reply:
    try:
        with discreetly():
            return Reply(Commands(course, job).run())
    except Refused as error:
        return refusal(printable(str(error)))
