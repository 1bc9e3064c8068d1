"""What all the pages of one lab share."""

import hashlib
import time
from functools import cached_property

from vlab.errors import InputError, Refused
from vlab.labs.bench.instruments import Instrument
from vlab.labs.session.view import LabView
from vlab.messages import tr
from vlab.web.exchange import Reply, address
from vlab.web.pictures import Picture, as_fields, picture, size_for
from vlab.web.visit import Visit


class Lab:
    """One request in one lab."""

    def __init__(self, visit: Visit) -> None:
        self.visit, self.request = visit, visit.request
        self._shelf, name, *_ = self.request.path
        self.session = visit.place.open(self._shelf, name)
        self.view: LabView = self.session.view()

    @cached_property
    def numbers(self) -> str:
        """Stands in each form for the numbers that it was shown with."""
        return hashlib.sha256(repr((self.view.label, self.view.givens)).encode()).hexdigest()[:12]

    @property
    def asked(self) -> tuple[str, ...]:
        return (self.request["q"],) if self.request["q"] in self.view.questions else ()

    def address(self, *path: str, **query: object) -> str:
        return address(self._shelf, self.view.id, *path, **query)

    def page(self, template: str, tab: str, status: int = 200, **values: object) -> Reply:
        usual = {"lab": self.view, "here": self, "tab": tab, "current": next(iter(self.asked), "")}
        return self.visit.page(template, status, **usual | values)

    def picture(self, view: Instrument, asked: tuple[str, ...], is_wide: bool = False) -> Picture:
        """A lock or a fault only takes the view's place, so that it keeps nobody from answering."""
        if view.lock:
            return Picture(note=view.lock)
        bench = self.session.bench
        settings = as_fields({one.id: bench.settings[one.id] for one in view.controls})
        film = self.address("film", view=view.id, q="".join(asked), wide=is_wide or None, **settings)
        try:
            return picture(bench, view, asked, size_for(self.request, is_wide), film)
        except InputError as error:
            return Picture(note=self.visit.place.explain(error))

    def main_picture(self, asked: tuple[str, ...]) -> Picture | None:
        if not self.session.has_pictures:
            return None
        try:
            self.session.restore_settings()
            main = self.session.bench.views[0]
        except InputError as error:  # the bench itself cannot be made
            return Picture(note=self.visit.place.explain(error))
        return self.picture(main, asked)

    def require_same_numbers(self) -> None:
        if self.request["numbers"] != self.numbers:
            raise Refused(tr("That page had other numbers, so nothing was done. These are your numbers now."))

    def answer(self, name: str, text: str) -> str:
        """Mark an answer, unless this very form has just sent it. It gives the address to go on to."""
        state = self.view.questions[name]
        is_echo = state.last and state.last.text == text and self.request["tries"] != str(len(state.attempts))
        if not is_echo:
            self.session.answer(name, text, waited=max(time.time() - self.request.received, 0))
            self.view = self.session.view()
        following = next(iter(self.view.open_after(name)), None) if self.view.is_done_with(name) else name
        return self.address(q=following, marked=name) + "#question"
