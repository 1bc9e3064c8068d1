"""What a student has in hand on the lab screen: the current question and the text being typed."""

from vlab.labs.session.session import LabSession
from vlab.labs.session.view import QuestionView
from vlab.quantities.reading import Unreadable
from vlab.tui.toolkit.field import Field


class Work:
    """The lab screen's own state. `lab` is the session's view as it was last drawn."""

    def __init__(self, session: LabSession, start_at: str | None = None) -> None:
        self.session, self.lab = session, session.view()
        self.names = list(self.lab.questions)
        self.current: str | None = start_at or next(iter(self.lab.open_questions), None)
        """None stands for the summary."""
        self.just_marked: str | None = None
        """The question that was left for this one, whose verdict is still to be read."""
        self.busy = False
        self.is_slow = False
        """Whether the act in hand has taken long enough for the screen to say so."""
        self.pressed: float | None = None
        """When the key in hand came, on Textual's clock. It may have waited for an earlier verdict."""
        self.unsaved: dict[str, str] = {}
        drafts = session.drafts()
        self.fields = {
            name: _field(state, drafts.get(name, "")) for name, state in self.lab.questions.items()
        }
        session.restore_settings()

    @property
    def open_question(self) -> str | None:
        """The current question, if it can be answered."""
        return self.current if self.current and self.lab.questions[self.current].takes_answers else None

    @property
    def is_writing(self) -> bool:
        return self.open_question is not None and self.fields[self.open_question].is_prose

    @property
    def finished(self) -> bool:
        return not self.lab.open_questions

    def go_to(self, name: str | None) -> None:
        self.current, self.just_marked = name, None

    def move(self, steps: int) -> None:
        stops = [*self.names, *([None] if self.finished or self.current is None else [])]
        self.go_to(stops[(stops.index(self.current) + steps) % len(stops)])

    def move_on(self, name: str) -> bool:
        """Leave a question that has just been marked, unless there is more to do at it."""
        if is_done := self.lab.is_done_with(name):
            self.current, self.just_marked = next(iter(self.lab.open_after(name)), None), name
        return is_done

    def chosen_option(self, name: str) -> str | None:
        """The option that the text typed at a choice stands for."""
        try:
            return str(self.session.read(name, self.fields[name].text).answer)
        except Unreadable:
            return None


def _field(state: QuestionView, draft: str) -> Field:
    is_prose = state.question.kind == "text"
    text = draft or (state.answer if is_prose else "")
    return Field(text, len(text), is_prose=is_prose)
