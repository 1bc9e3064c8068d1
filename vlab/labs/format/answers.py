"""Typed text to an answer of a question's kind, and back."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from vlab.labs.format.spec import Question
from vlab.messages import sentence, tr
from vlab.quantities.arithmetic import Doubt
from vlab.quantities.formatting import format_quantity
from vlab.quantities.reading import Unreadable, read, read_one_each
from vlab.quantities.remarks import Asked, read_remarked, without_remark
from vlab.quantities.spelling import fold, visible
from vlab.quantities.units import scan_unit, unit

Answer: TypeAlias = float | str | Mapping[str, float]
"""A number in SI units, an option's id, a written text, or a design's numbers by field."""

MAX_LENGTH, MAX_TEXT = 500, 2000
"""Characters in an answer, and in a written one."""
DESIGN_DIGITS = 6
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii")
# Cyrillic letters that can mean one option only; the rest are a look-alike to one and a place to another.
CYRILLIC_LETTERS = {"а": "a", "б": "b", "с": "c", "г": "d"}


@dataclass(frozen=True)
class Understood:
    answer: Answer
    shown: str
    was_in_doubt: bool = False
    """Whether a rule had to choose among several readings."""


def longest(question: Question) -> int:
    return MAX_TEXT if question.kind == "text" else MAX_LENGTH


def is_blank(text: str) -> bool:
    return not visible(text).strip()


def understand(question: Question, text: str, scale: Callable[[], float] | None = None) -> Understood:
    """The one answer that a text stands for. Raises Unreadable.

    It is given no key, so the way that a text is read tells nothing of one. `scale` gives the quantity's
    usual size in SI units.
    """
    try:
        return _understand(question, text, scale)
    except Unreadable as error:
        raise Unreadable(sentence(str(error))) from error


def _understand(question: Question, text: str, scale: Callable[[], float] | None) -> Understood:
    if len(text) > (most := longest(question)):
        raise Unreadable(tr("an answer has at most {max_length} characters", max_length=most))
    if question.kind == "text":
        return Understood(" ".join(visible(text).split()), "")
    if question.kind == "integer":
        return _understand_integer(question, text)
    if question.options or question.fields:
        understood = _understand_choice if question.options else _understand_design
        try:
            return understood(question, text)
        except Unreadable:
            if (shorter := without_remark(text)) == text or _names_more(question, text[len(shorter) :]):
                raise
            return understood(question, shorter)
    factor = unit(question.unit).factor
    size = (lambda: scale() / factor) if scale and question.kind == "number" else None
    reading, value = read_remarked(
        text, Asked(question.unit, size, question.sense, question.kind == "direction")
    )
    return Understood(reading.value * factor, reading.shown, len(read(value, question.unit)) > 1)


def _understand_design(question: Question, text: str) -> Understood:
    readings = read_one_each(text, question.fields)
    design = {name: readings[name].value * unit(symbol).factor for name, symbol in question.fields.items()}
    return Understood(design, spell(question, design))


def _names_more(question: Question, remark: str) -> bool:
    """Whether a remark names an option, or a unit for a design's numbers."""
    words = re.findall(r"\w+", remark.casefold())
    if question.fields:
        return any(word != "in" and len(word) > 1 and scan_unit(word, 0)[0] for word in words)
    letters = set(question.letters.values()) - {"a", "i"}
    return not letters.isdisjoint(words) or any(
        _squeezed(remark.strip(" ,;-")) in _spellings(question, o) for o in question.options
    )


def spell(question: Question, answer: Answer, digits: int = 4) -> str:
    """Text that reads back as this answer."""
    if isinstance(answer, str):
        return question.letters[answer] if question.options else answer
    if isinstance(answer, Mapping):
        return "; ".join(
            f"{name} = {_spell_field(answer[name], symbol)}" for name, symbol in question.fields.items()
        )
    if question.kind == "integer":
        return str(round(in_unit(answer, question.unit)))
    return format_quantity(in_unit(answer, question.unit), question.unit, digits)


def describe(question: Question, answer: Answer, digits: int = 4) -> str:
    """The answer for a person to read: as `spell`, with an option's words."""
    spelt = spell(question, answer, digits)
    return f"{spelt}) {question.options[str(answer)]}" if question.options else spelt


def expectation(question: Question) -> str:
    """What to type, in a few words."""
    if question.kind == "text":
        return tr("a few sentences")
    if question.options:
        return tr("a letter, a to {last}", last=list(question.letters.values())[-1])
    if question.kind == "design":
        symbols = set(question.fields.values())
        if len(symbols) == 1:
            return _asked_in("; ".join(question.fields), unit(symbols.pop()).symbol)
        return "; ".join(_asked_in(name, symbol) for name, symbol in question.fields.items())
    if not question.unit:
        return tr("a whole number") if question.kind == "integer" else tr("a number")
    return (
        tr("in degrees") if question.unit == "deg" else tr("in {symbol}", symbol=unit(question.unit).symbol)
    )


def _asked_in(names: str, symbol: str) -> str:
    return tr("{names} in {unit}", names=names, unit=symbol) if symbol else names


def in_unit(value: float, symbol: str) -> float:
    return value / unit(symbol).factor


def _spell_field(value: float, symbol: str) -> str:
    return f"{in_unit(value, symbol):.{DESIGN_DIGITS}g} {symbol}".strip()


def _understand_integer(question: Question, text: str) -> Understood:
    numeral = re.match(
        r"(?:(?:class|класс?|клас) )?([iv]+)(?: (?:class|класс?)|(?=$|[,.]| \())",
        visible(text).casefold().replace("і", "i"),
    )
    if numeral and numeral[1] in ROMAN:
        text = str(ROMAN.index(numeral[1]) + 1) + visible(text)[numeral.end() :]
    likeliest, text = read_remarked(text, Asked(question.unit, is_count=True))
    grouped = (one for one in read(text, question.unit) if one.doubts == {Doubt.COMMA_GROUPS_DIGITS})
    for reading in (likeliest, *grouped):
        if math.isclose(reading.value, round(reading.value), abs_tol=1e-9):
            return Understood(round(reading.value) * unit(question.unit).factor, reading.shown)
    raise Unreadable(tr("this question asks for a whole number"))


def _understand_choice(question: Question, text: str) -> Understood:
    typed = visible(text).strip().casefold().strip("().\"' ")
    letters = question.letters
    if len(typed) == 1 and typed.isalpha():
        named = [option for option, letter in letters.items() if letter == CYRILLIC_LETTERS.get(typed, typed)]
    else:
        named = [option for option in letters if _squeezed(typed) in _spellings(question, option)]
    if len(named) == 1:
        return Understood(named[0], describe(question, named[0]))
    ways = tr("type {what}", what=expectation(question))
    if _is_numbered(question):
        ways = tr("{ways}, or its number, 1 to {count}", ways=ways, count=len(letters))
    if len(typed) == 1 and not typed.isascii():
        raise Unreadable(tr("that letter could mean more than one option; {ways}", ways=ways))
    raise Unreadable(tr("that is none of the options; {ways}", ways=ways))


def _is_numbered(question: Question) -> bool:
    """Whether an option's place can stand for it, as it can where no option is itself a number."""
    return not any(words[:1].isdigit() for words in question.options.values())


def _spellings(question: Question, option: str) -> set[str]:
    words = question.options[option]
    spellings = {option, words, describe(question, option)}
    if _is_numbered(question):
        spellings.add(str(list(question.options).index(option) + 1))
    else:
        spellings.add(words.split()[0])
    return {_squeezed(spelling) for spelling in spellings}


def _squeezed(text: str) -> str:
    folded = fold(text).casefold().replace(",", ".").replace("°", "").removesuffix("deg")
    return re.sub(r"[ _()]|-(?![\d.])", "", folded.replace("−", "-")).rstrip(".")
