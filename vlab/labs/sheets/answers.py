"""Which line of a sheet answers which question. A line in doubt is named, and is not marked."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from vlab.files.suggest import did_you_mean
from vlab.labs.format.answers import understand
from vlab.labs.format.exercise import Exercise
from vlab.labs.sheets.ids import match_id
from vlab.labs.sheets.lines import LIKE_AN_ANSWER, WORDS, SheetLine, is_answer_word, is_unit, not_an_answer
from vlab.labs.sheets.names import GIVEN, names_of
from vlab.labs.sheets.prose import without_prose
from vlab.labs.sheets.reading import Sheet, conflict, different
from vlab.messages import tr
from vlab.quantities.reading import Unreadable

NEXT_NAME = re.compile(r"[;,] +(?=([^\W\d][\w′']{0,60}) ?[=≈])")
ROW_NUMBER = re.compile(r"(?:Q|№ ?)?(\d\d?)[.)]?", re.IGNORECASE)
NUMERIC = re.compile(r"(?:[^\W\d][\w′]{0,30} ?[=≈] ?)?[-+−–(√▯]*[.,]?[\d▯]")
WITHOUT_UNIT = re.compile(r"[^a-df-zа-я°%]*\d\)?", re.IGNORECASE)
LEAST_DESCRIBED = 3
NO_UNIT = ("", "-", "–", "—")


@dataclass
class Answers:
    texts: dict[str, str] = field(default_factory=dict)
    """By question, in the lab's order. None is blank."""
    notes: list[str] = field(default_factory=list)
    """What could not be used."""
    named: int = 0
    """How many questions the sheet names, answered or not."""
    strangers: int = 0
    """How many of its names are neither a question's nor a given's."""


def answers_for(sheet: Sheet, exercise: Exercise) -> Answers:
    sheet, written = without_prose(sheet, exercise)
    found = _Sorter(exercise).sort(sheet)
    texts, found.named = found.texts | written, found.named + len(written.keys() - found.texts.keys())
    found.texts = {name: texts[name] for name in exercise.questions if texts.get(name)}
    return found


class _Sorter:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._questions, self._names = exercise, exercise.questions, names_of(exercise)
        self._order = dict(enumerate(self._questions, 1))
        self._lines: dict[str, list[SheetLine]] = {}
        self._found = Answers()

    def sort(self, sheet: Sheet) -> Answers:
        found, numbered, strangers, has_own_numbers = self._found, [], [], False
        found.notes += sheet.problems
        lines = map(self._recut, self._without_tables(sheet.lines))
        for line in self._with_fields(part for one in lines for part in self._parts(one)):
            name, symbol = self._names.find(line.name) if line.name else (None, "")
            if name in self._questions:
                has_own_numbers |= line.number is not None and self._order.get(line.number) != name
                self._lines.setdefault(name or "", []).append(self._with_unit(line, name or "", symbol))
            elif line.number is not None and (not line.name or is_answer_word(line.name)):
                numbered.append(line)
            elif name is None:
                strangers.append(line)
        self._take_described(strangers)
        found.named = len(self._lines)
        for line in numbered:
            self._take_numbered(line, has_own_numbers)
        for name in filter(self._lines.__contains__, self._questions):
            self._settle(name)
        return found

    def _recut(self, line: SheetLine) -> SheetLine:
        """The line cut where its answer begins, since a prompt or a design has signs of its own."""
        if self._is_prose(line):
            return line
        if " " in line.name and line.text and (found := self._names.after_prompt(line.whole)):
            return replace(line, name=found[0], text=found[1].strip())
        words, _, last = line.name.rpartition(" ")
        named = self._names.find(words.strip(" |-–—"))[0] if words else self._order.get(line.number or 0)
        if named in self._designs and match_id(last, self._questions[named].fields):
            return replace(line, name=named, text=f"{last} = {line.text}")
        if " " in line.name and WORDS.match(line.text) and ": " in line.text:
            return replace(line, text=line.text.rpartition(": ")[2])
        return line

    def _parts(self, line: SheetLine) -> Iterator[SheetLine]:
        """A line with several answers, as in "BC = 96.4; ψ = 69", is several lines."""
        if (
            "=" in line.text
            and not self._is_prose(line)
            and self._names.find(line.name)[0] not in self._designs
        ):
            for cut in NEXT_NAME.finditer(line.text):
                if self._names.find(cut[1])[0] in self._questions:
                    yield replace(line, text=line.text[: cut.start()])
                    rest = line.text[cut.end() + len(cut[1]) :].lstrip(" =≈")
                    yield from self._parts(SheetLine(line.place, cut[1], rest[:500]))
                    return
        yield line

    def _is_prose(self, line: SheetLine) -> bool:
        texts = [name for name, question in self._questions.items() if question.kind == "text"]
        return bool(texts and line.name) and self._names.find(line.name)[0] in texts

    @property
    def _designs(self) -> list[str]:
        return [name for name, question in self._questions.items() if question.fields]

    def _with_fields(self, lines: Iterable[SheetLine]) -> list[SheetLine]:
        """The lines, with a design's numbers joined to it where they stand under its name."""
        joined: list[SheetLine] = []
        fields: list[str] = []
        for line in lines:
            if (own := match_id(line.name, fields) if fields else None) and line.number is None:
                fields.remove(own)
                joined[-1] = replace(joined[-1], text=f"{joined[-1].text}; {own} = {line.text}".lstrip("; "))
                continue
            name = None if line.text else self._names.find(line.name)[0] or self._order.get(line.number or 0)
            fields = list(self._questions[name].fields) if name and name in self._questions else []
            joined.append(line)
        return joined

    def _without_tables(self, lines: Sequence[SheetLine]) -> Iterator[SheetLine]:
        """The lines, with each row of a table as a name and a text."""
        header: tuple[str, ...] = ()
        for line in lines:
            if not line.cells:
                yield line
            elif len(self._questions_in(header)) > 1 and len(line.cells) == len(header):
                yield from (SheetLine(line.place, *pair) for pair in zip(header, line.cells, strict=True))
            elif self._is_header(line.cells):
                header = line.cells
            else:
                yield self._row(line, header)

    def _questions_in(self, cells: Iterable[str]) -> set[str | None]:
        return {self._names.find(cell)[0] for cell in cells} & self._questions.keys()

    def _is_header(self, cells: Sequence[str]) -> bool:
        if any(re.match(r"[-+−]?\d", cell) for cell in cells):
            return False
        named = len(self._questions_in(cells))
        return named > 2 or (named == 2 and len(cells) == 2 and min(map(len, cells)) > 1) or not named

    def _row(self, line: SheetLine, header: tuple[str, ...]) -> SheetLine:
        cells = {place: cell.rstrip(" :") for place, cell in enumerate(line.cells) if cell not in NO_UNIT}
        counted = ROW_NUMBER.fullmatch(cells.get(0, ""))
        if counted:
            del cells[0]
        names = {place: found for place, cell in cells.items() if (found := self._names.find(cell)[0])}
        first = min(names, key=lambda place: (names[place].startswith(GIVEN), place), default=None)
        stated = [
            place
            for place, heading in enumerate(header)
            if is_answer_word(re.split(r"[,(]", heading)[0].strip())
        ]
        if len(stated) != 1 or len(header) != len(line.cells):
            others = [
                place
                for place in cells
                if place != first and (first is None or names.get(place) != names[first])
            ]
            worded = [place for place in others if not is_unit(cells[place]) or len(cells[place]) == 1]
            stated = [place for place in others if NUMERIC.match(cells[place])] or (
                worded[-1:] if first is not None and self._is_choice(names[first]) else []
            )
        text = "; ".join(cells.get(place, "") for place in stated)
        units = [
            cell for place, cell in cells.items() if place not in stated and place != first and is_unit(cell)
        ]
        # A cell that is both the question's symbol and a unit, as s is, is its symbol.
        units = [cell for cell in units if first is None or self._names.find(cell)[0] != names[first]]
        if units and WITHOUT_UNIT.fullmatch(text):
            text = f"{text} {units[-1]}"
        words = next((cell for place, cell in cells.items() if place not in stated and not is_unit(cell)), "")
        name = cells[first] if first is not None else "" if counted else words
        return SheetLine(
            line.place, name, text, int(counted[1]) if counted else None, sign="=" if name else ""
        )

    def _is_choice(self, name: str) -> bool:
        return name in self._questions and self._questions[name].kind in (
            "choice",
            "integer",
            "prediction",
            "text",
        )

    def _with_unit(self, line: SheetLine, name: str, symbol: str) -> SheetLine:
        is_bare = symbol and self._questions[name].is_measured and WITHOUT_UNIT.fullmatch(line.text)
        return replace(line, text=f"{line.text} {symbol}") if is_bare else line

    def _take_described(self, lines: list[SheetLine]) -> None:
        """Take symbols that stand after unknown words, where a sheet's answers are written that way."""
        ends = [(line, self._names.ending(line.name)) for line in lines]
        unanswered = {name for _, name in ends if name and name not in self._lines}
        for line, name in ends:
            is_sure = len(unanswered) >= LEAST_DESCRIBED or self._order.get(line.number or 0) == name
            if name and name in unanswered and is_sure:
                self._lines.setdefault(name, []).append(line)
            else:
                self._note_stranger(line)

    def _note_stranger(self, line: SheetLine) -> None:
        found = self._found
        if not line.text and match_id(line.name, [self._exercise.title]):
            return
        if not line.sign or len(line.name) > 60:
            if line.text or not (line.sign or line.number):
                found.notes.append(not_an_answer(line.place, f"{line.name} {line.text}".strip()))
            return
        found.strangers += line.sign == "="
        if line.text.strip("_ "):
            suggestion = did_you_mean(line.name, self._questions)
            found.notes.append(
                tr("there is no question '{typed}'{suggestion}", typed=line.name, suggestion=suggestion)
            )

    def _take_numbered(self, line: SheetLine, has_own_numbers: bool) -> None:
        name = self._order.get(line.number or 0)
        if not line.text:
            return
        if name is None or has_own_numbers:
            self._found.notes.append(
                tr(
                    "{place}: its number is no sure sign of a question; write the id before it",
                    place=line.place,
                )
            )
        elif LIKE_AN_ANSWER.match(line.text) or self._is_readable(name, line.text):
            self._lines.setdefault(name, []).append(line)
        else:
            self._found.notes.append(not_an_answer(line.place, line.text))

    def _settle(self, name: str) -> None:
        """Take a question's one answer. A line with its id stands over working that uses its symbol."""
        given = different(self._lines[name])
        if len(given) > 1:
            by_id = [line for line in given if match_id(line.name, [name])]
            given = by_id or [line for line in given if self._is_readable(name, line.text)] or given
        if len(given) > 1:
            self._found.notes.append(tr("{given}; neither is marked, so keep one", given=conflict(given)))
        elif given:
            self._found.texts[name] = given[0].text

    def _is_readable(self, name: str, text: str) -> bool:
        try:
            understand(self._questions[name], text)
        except Unreadable:
            return False
        return True
