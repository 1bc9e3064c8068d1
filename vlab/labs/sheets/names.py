"""What a sheet may call a question: its id, its symbol, or the words of its prompt."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache

from vlab.labs.format.exercise import Exercise
from vlab.labs.sheets.ids import id_key, match_id
from vlab.labs.sheets.lines import is_answer_word, is_unit
from vlab.quantities.spelling import fold

GREEK_NAMES = "alpha beta gamma delta epsilon eps theta lambda mu rho phi psi omega Delta Omega"
GREEK = dict(zip(GREEK_NAMES.split(), "αβγδεεθλμρφψωΔΩ", strict=True))
LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсху∆'’", "ABEKMHOPCTXaeopcxyΔ′′")
WITH_UNIT = re.compile(r"(.+?)(?: ?[(\[](?:in |в )?([^()\[\]]{1,20})[)\]]|(?:,| in) (?:in )?([^,]{1,12}))")
LEAD_WORDS = {"so", "thus", "hence", "therefore", "then", "the", "answer", "значит", "итак", "тогда", "ответ"}
LEAST_PROMPT = 12
GIVEN = "given "
"""Before an id, it says that the name is a given's. No question's id has a space."""


class Names:
    def __init__(self, exercise: Exercise) -> None:
        self._questions = exercise.questions
        symbols = {GIVEN + name: given.symbol for name, given in exercise.spec.givens.items()}
        symbols |= {name: question.symbol for name, question in self._questions.items()}
        pairs = [*symbols.items(), *((name, one) for name, q in self._questions.items() for one in q.also)]
        self._symbols = _unique((_symbol_key(symbol), name) for name, symbol in pairs)
        self._folded = _unique((fold(_symbol_key(symbol)), name) for name, symbol in pairs)
        self._prompts = {name: _words_key(question.prompt) for name, question in self._questions.items()}
        self._givens = {id_key(name) for name in exercise.spec.givens}

    def find(self, name: str) -> tuple[str | None, str]:
        """The question or given that a name stands for, and the unit that it names, as in "length (cm)"."""
        if name in self._questions:
            return name, ""
        split = WITH_UNIT.fullmatch(name)
        if split and is_unit(symbol := split[2] or split[3]) and (found := self._find(split[1])):
            return found, symbol
        return self._find(name), ""

    def after_prompt(self, line: str) -> tuple[str, str] | None:
        """The question whose very words a line begins with, and the rest of the line."""
        key = _words_key(line)
        fitting = [one for one, prompt in self._prompts.items() if len(prompt) >= LEAST_PROMPT]
        fitting = [one for one in fitting if key.startswith(self._prompts[one])]
        if len(fitting) != 1:
            return None
        length = len(self._prompts[fitting[0]])
        end = bisect_left(range(len(line) + 1), length, key=lambda end: len(_words_key(line[:end])))
        rest = re.fullmatch(r"[^\w:=?]{0,4}(?:[?:=] ?)++(.*)|\W*", line[end:])
        return (fitting[0], rest[1] or "") if rest else None

    def ending(self, name: str) -> str | None:
        """The question whose symbol stands after a few words of any language, as in "Длина BC"."""
        found = re.fullmatch(r"(?:[^\W\d_]+,? ){1,6}(\S+)", name)
        question = self._by_symbol(found[1]) if found else None
        return question if question in self._questions else None

    def _find(self, name: str) -> str | None:
        if found := match_id(name, self._questions) or self._by_symbol(name):
            return found
        if id_key(name) in self._givens:
            return GIVEN + name
        key = _words_key(name)
        fitting = [
            question
            for question, prompt in self._prompts.items()
            if key == prompt or (min(len(key), len(prompt)) >= LEAST_PROMPT and key.startswith(prompt))
        ] or [
            one
            for one, prompt in self._prompts.items()
            if len(key) >= LEAST_PROMPT and prompt.startswith(key)
        ]
        return fitting[0] if len(fitting) == 1 else self._by_last_word(name)

    def _by_symbol(self, name: str) -> str | None:
        key = _symbol_key(name)
        # A lone letter in the other case is another quantity: m is not M.
        return self._symbols.get(key) or (self._folded.get(fold(key)) if len(key) > 1 else None)

    def _by_last_word(self, name: str) -> str | None:
        """The question of "Distance BC" or "So ω", whose other words fit it too."""
        words, _, last = name.rpartition(" ")
        last = last.strip("()[]")
        found = (match_id(last, self._questions) or self._by_symbol(last)) if words else None
        if found is None or found not in self._questions:
            return found
        known = LEAD_WORDS | set(
            re.findall(r"\w+", f"{self._questions[found].prompt} {found}".lower().replace("_", " "))
        )
        return (
            found
            if is_answer_word(words) or known.issuperset(re.findall(r"[^\W_]+", words.lower()))
            else None
        )


names_of = lru_cache(maxsize=64)(Names)


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for key, name in pairs:
        found[key] = None if key in found or not key else name
    return found


def _symbol_key(symbol: str) -> str:
    """A symbol in one spelling: ω₂, ω_2, omega2 and \\omega_{2} are alike."""
    plain = unicodedata.normalize("NFKC", symbol).translate(LOOK_ALIKES)
    return re.sub(r"[_{}$\\ ]", "", re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), plain))


def _words_key(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))
