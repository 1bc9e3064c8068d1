"""Written answers on a sheet. They run over several lines, and may hold any sign."""

import re

from vlab.labs.format.exercise import Exercise
from vlab.labs.sheets.ids import id_key, match_id
from vlab.labs.sheets.lines import HEADINGS, QUOTING_OR_BULLET
from vlab.labs.sheets.reading import Sheet, parse_sheet
from vlab.quantities.spelling import visible

NAMED = re.compile(r"(?:(\d\d?)[.)] ?)?(?:([^\W\d][\w -]{0,60}?) ?[=:] ?)?(.*)")


def without_prose(sheet: Sheet, exercise: Exercise) -> tuple[Sheet, dict[str, str]]:
    """The rest of a sheet, and its written answers.

    One starts at its id or its number, and ends at a comment, a letter's signature or another question's id.
    """
    names = list(exercise.questions)
    texts = [name for name, question in exercise.questions.items() if question.kind == "text"]
    written: dict[str, list[str]] = {}
    answered: set[str | None] = set()
    rest, current = [], None
    for raw in sheet.text.splitlines() if texts else ():
        line = QUOTING_OR_BULLET.sub("", visible(raw), count=1)
        number, word, text = _parts(line)
        name = match_id(word, names) if word else None
        if (
            name is None
            and number
            and names[number - 1 : number]
            and names[number - 1] in texts
            and not current
        ):
            name, text = names[number - 1], line.partition(" ")[2]
        if name in texts:
            current, line = name, text
        elif (
            line.startswith("#")
            or line == "--"
            or id_key(word) in HEADINGS
            or (name and name not in answered)
        ):
            current = None  # the id of a question that has had its line is a part of the sentence
        answered |= {name} if text else set()
        if current:
            written.setdefault(current, []).append(line)
        rest.append("#" if current else raw)
    if not written:
        return sheet, {}
    return parse_sheet("\n".join(rest), ""), {
        name: visible(" ".join(lines)) for name, lines in written.items()
    }


def _parts(line: str) -> tuple[int, str, str]:
    """A line's number or 0, its name, and its text."""
    found = NAMED.match(line)
    return (int(found[1] or 0), found[2] or "", found[3]) if found else (0, "", line)
